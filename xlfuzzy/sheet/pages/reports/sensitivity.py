"""What changing each limit would gain: the advice on what to loosen, and the sensitivity table."""

import itertools

from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.methods.table import describe_score
from xlfuzzy.model.details import Advice, Sensitivity
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import rounded_down, show
from xlfuzzy.model.words import ANY_PLAN, listing, short
from xlfuzzy.sheet.page import OutputValue
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports import findings

_TITLE = "If a limit moves"
_MOST_EFFECTS = 8
_NOISE = 0.002


def best_limits_to_change(result: Result) -> str | None:
    """Sentences on which limits to loosen, and what that gives. None if there is no advice."""
    if not result.advice:
        return None
    first, *others = result.advice
    edit = f"{first.direction.capitalize()} the limit of {short(first.name)}"
    if first.basis == "solved":
        return f"{edit} {_move(first)}. Solved again, {_effects(result, first)}."
    if first.basis == "estimate" and first.gain is None:
        return f"{edit} and solve again. It looks the most useful, but no gain can be promised."
    gain = show(first.gain or 0) + " or more" * first.may_be_more
    reach = f", for at least {show(first.amount)} units" if first.amount else ""
    rate = f"each unit improves {_gain_measure(result)} by {gain}{reach}"
    if first.basis == "estimate":
        return (
            f"{edit}: with every limit as satisfied as it is now, {rate}. Solving again strikes a "
            "new balance, so the gain may differ, and α may not rise."
        )
    text = f"{edit}: {rate}."
    if others:
        later = (
            f"{each.direction} {short(each.name)} ({show(each.gain or 0)}"
            f"{f' for {show(each.amount)} units' if each.amount else ''})"
            for each in others
        )
        text += f" Or {listing(later, 'or')}."
        if any((a.gain or 0) < (b.gain or 0) for a, b in itertools.pairwise(result.advice)):
            text += " They are ranked by the gain from moving each by 1%."
    return text


def what_to_loosen(model: Model, result: Result) -> str | None:
    """The advice on what to loosen first, or why there is none. None if no advice is needed."""
    if advice := best_limits_to_change(result):
        return advice
    is_fully_met = result.alpha == 1 and findings.weighs_satisfactions(result)
    if set(model.relation) <= {"="} or (is_fully_met and not findings.is_lone_objective(result)):
        return None
    if model.integer.any():
        return "With whole numbers, no gain per unit can be given. Loosen a limit and solve again."
    if result.sensitivity:
        estimates = f' The table "{_TITLE}" has estimates.' * bool(result.confidence)
        return f"No gain can be promised from loosening any one limit.{estimates}"
    return "This method gives no gain per unit. Loosen a limit that is used up, and solve again."


def sensitivity(sheet: PageBuilder, result: Result) -> None:
    """Add the sensitivity table, with the limits that are worth the most first."""
    sizes = {row.name: abs(row.value) for row in result.constraints}

    def rank(row: Sensitivity) -> tuple[float, float]:
        gain = max(row.gain_if_raised or 0, row.gain_if_lowered or 0, 0)
        return -gain * sizes[row.name], -gain

    if not (rows := sorted(result.objective_sensitivity or result.sensitivity, key=rank)):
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
        "a negative gain is a loss."
    )
    moves = {move for row in rows for move in (row.allowable_increase, row.allowable_decrease)}
    if result.confidence and moves == {0}:
        del columns[2::2]
    else:
        note += " The rate holds at least as far as the allowable move."
    own = result.objective_sensitivity_note if result.objective_sensitivity else None
    sheet.table(_TITLE, columns, f"{note} {own or result.sensitivity_note or ''}".strip())


def _move(advice: Advice) -> str:
    """How far a limit was moved, with every digit that must be typed."""
    text = f"by {advice.amount:,.12g}"
    if advice.limit is None:
        return text
    low, *_, high = advice.limit
    return f"{text}, to {f'{low:,.12g}' if low == high else FuzzyNumber(*advice.limit)}"


def _effects(result: Result, advice: Advice) -> str:
    """What a tried change does to each objective, to α, and to the score of a blend."""
    figures = [
        (short(findings.value_label(result, goal.name)), goal.value, value)
        for goal, value in zip(result.objectives, advice.objectives, strict=True)
        if goal.name != ANY_PLAN
    ][:_MOST_EFFECTS]
    figures.append(("α", result.alpha or 0, advice.alpha or 0))
    # Two searches for a confidence differ by a little, whatever was changed.
    if (
        result.confidence
        and result.status == "feasible"
        and abs(figures[-1][2] - figures[-1][1]) < _NOISE
    ):
        figures[-1] = "α", result.alpha or 0, result.alpha or 0
    if (score := describe_score(result)) != "α" and findings.weighs_satisfactions(result):
        scores = result.score or 0, advice.score or 0
        if scores != figures[-1][1:] and abs(scores[1] - scores[0]) > 1e-7:
            figures.append((score, *scores))
    return listing((f"{name} {_effect(*pair)}" for name, *pair in figures), most=len(figures))


def _effect(before: float, after: float) -> str:
    if abs(after - before) <= 1e-7 * max(abs(before), abs(after), 1e-2):
        return f"stays at {show(before)}"
    change = float(f"{after - before:.7g}")
    return f"{'rises' if change > 0 else 'falls'} by {show(abs(change))} to {show(after)}"


def _gain_measure(result: Result) -> str:
    """The name of the quantity that the gains are measured in."""
    how = f" {findings.as_judged(result)}"
    if findings.is_lone_objective(result) or result.objective_sensitivity:
        goal = result.objectives[0]
        if result.method != "jimenez":
            return short(goal.name) + how * bool(goal.fuzzy_value and not result.corners)
    if ranks := result.priorities:
        rank = next((each for each in ranks if each.satisfaction < 1 - 1e-9), ranks[-1]).priority
        return f"the satisfaction of {f'priority {rank}' if rank else 'those with no priority'}"
    if result.method == "jimenez":
        return f"the expected {short(result.objectives[0].name)}"
    if "objective" in describe_score(result):
        first = result.objectives[0]
        is_ranked = findings.headline(result) != (first.name, result.score)
        return short(first.name) + how * is_ranked
    return "α" if result.method in ("max-min", "crisp") else describe_score(result)


def _gain_cell(rate: float | None) -> OutputValue:
    return "no plan" if rate is None else rate


def _distance_cell(distance: float | None) -> OutputValue:
    return "unlimited" if distance is None else rounded_down(distance)
