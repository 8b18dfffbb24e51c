"""What changing each limit would gain: the advice on what to loosen, and the sensitivity table."""

import itertools
from typing import NamedTuple

from xlfuzzy.methods.table import describe_score
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.page import OutputValue
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports import findings

_TITLE = "If a limit moves"


class _LimitChange(NamedTuple):
    """A limit that is worth changing: which way, the gain per unit, and how far that holds."""

    name: str
    verb: str
    gain: float
    allowable: float | None


def best_limits_to_change(result: Result) -> str | None:
    """Sentences on which limits gain the most when changed. None if no single one gains."""
    if not (changes := _gainful_changes(result)):
        return None
    (name, verb, gain, allowable), *others = changes
    text = (
        f"{verb.capitalize()} the limit of {short(name)}: each unit improves "
        f"{_gain_measure(result)} by {show(gain)}"
        f"{f', for at least {show(allowable)} units' if allowable else ''}."
    )
    if others:
        later = (f"{each.verb} {short(each.name)} ({show(each.gain)})" for each in others)
        text += f" Then {listing(later, most=4)}."
        if any(a.gain < b.gain for a, b in itertools.pairwise(changes[:4])):
            text += " They are ranked by the gain from moving each by 1%."
    return text


def what_to_loosen(model: Model, result: Result) -> str | None:
    """The advice on what to loosen first, or why there is none. None if no advice is needed."""
    if advice := best_limits_to_change(result):
        return advice + " The whole numbers are held as they are." * bool(model.integer.any())
    is_fully_met = result.alpha == 1 and findings.weighs_satisfactions(result)
    if not result.constraints or (is_fully_met and not findings.is_lone_objective(result)):
        return None
    if model.integer.any():
        return "With whole numbers, no gain per unit can be given. Loosen a limit and solve again."
    if result.sensitivity:
        return f"No single limit: loosening just one does not improve {_gain_measure(result)}."
    return "This method gives no gain per unit. Loosen a limit that is used up, and solve again."


def sensitivity(sheet: PageBuilder, result: Result) -> None:
    """Add the sensitivity table, with the limits that are worth the most first."""
    places = {change.name: place for place, change in enumerate(_gainful_changes(result))}
    rows = sorted(result.sensitivity, key=lambda row: places.get(row.name, len(places)))
    if not rows:
        return
    columns = [
        PageColumn("Constraint", [row.name for row in rows]),
        PageColumn("Gain if raised", [_gain_cell(row.gain_if_raised) for row in rows]),
        PageColumn("Allowable increase", [_distance_cell(row.allowable_increase) for row in rows]),
        PageColumn("Gain if lowered", [_gain_cell(row.gain_if_lowered) for row in rows]),
        PageColumn("Allowable decrease", [_distance_cell(row.allowable_decrease) for row in rows]),
    ]
    note = (
        f"How much better {_gain_measure(result)} gets for each unit that this limit alone moves; "
        "a negative gain is a loss. The rate holds at least as far as the allowable move."
    )
    sheet.table(_TITLE, columns, f"{note} {result.sensitivity_note or ''}".strip())


def _gainful_changes(result: Result) -> list[_LimitChange]:
    """The changes of a limit that gain something, best first.

    Limits differ in their units, so they are ranked by the gain from a change of 1%.
    """
    sizes = {row.name: abs(row.value) for row in result.constraints}
    changes = [
        _LimitChange(row.name, verb, gain, allowable)
        for row in result.sensitivity
        for verb, gain, allowable in (
            ("raise", row.gain_if_raised, row.allowable_increase),
            ("lower", row.gain_if_lowered, row.allowable_decrease),
        )
        if gain and gain > 0 and (row.exact or allowable != 0 or row.name in result.prices)
    ]
    return sorted(changes, key=lambda change: (-change.gain * sizes[change.name], -change.gain))


def _gain_measure(result: Result) -> str:
    """The name of the quantity that the gains are measured in."""
    if findings.is_lone_objective(result):
        return short(result.objectives[0].name)
    if ranks := result.priorities:
        rank = next((each for each in ranks if each.satisfaction < 1 - 1e-9), ranks[-1]).priority
        return f"the satisfaction of {f'priority {rank}' if rank else 'those with no priority'}"
    if result.method == "jimenez":
        return f"the expected {short(result.objectives[0].name)}"
    if "objective" in describe_score(result):
        first = result.objectives[0]
        is_ranked = findings.headline(result) != (first.name, result.score)
        return short(first.name) + " as ranked" * is_ranked
    return "α" if result.method in ("max-min", "crisp") else describe_score(result)


def _gain_cell(rate: float | None) -> OutputValue:
    return "no plan" if rate is None else rate


def _distance_cell(distance: float | None) -> OutputValue:
    return "unlimited" if distance is None else distance
