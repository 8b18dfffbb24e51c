"""What a result means, in sentences that the report and the console share."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from xlfuzzy.fuzzy.number import most_likely
from xlfuzzy.methods.table import describe_score
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import ConstraintResult, Result
from xlfuzzy.model.rounding import show, show_fuzzy, show_share
from xlfuzzy.model.words import ANY_PLAN, listing, short

NOT_COMPARABLE = (
    "Each method maximises a score of its own, so scores are not comparable. Compare the plans, "
    "the objectives, and the least and mean satisfaction."
)
_EPSILON = 1e-6
_MOST_NAMED = 9
_MOST_CHARACTERS = 150


def what_to_do(model: Model, result: Result) -> str:
    """The plan in a sentence: the amounts that are not 0, or the largest of them."""
    types = dict(zip(model.variables, model.type, strict=True))
    amounts = {
        name: show_fuzzy(result.fuzzy_variables[name])
        if name in result.fuzzy_variables
        else show(amount)
        for name, amount in result.variables.items()
        if amount or any(result.fuzzy_variables.get(name, ()))
    }
    if not amounts:
        return "Nothing: every amount is 0."
    if all(types[name] == "binary" for name in amounts):
        text = f"Choose {listing(map(short, amounts), most=_MOST_NAMED)}."
        return text + " Leave the others." * (len(amounts) < len(types))
    if len(amounts) > _MOST_NAMED:
        largest = sorted(amounts, key=lambda name: -abs(result.variables[name]))[:3]
        return (
            f"Use {len(amounts):,} of the {len(types):,} variables, as listed under The plan. The "
            f"largest are {listing(f'{short(name)} ({amounts[name]})' for name in largest)}."
        )
    text = "; ".join(f"{short(name)}: {amount}" for name, amount in amounts.items())
    return f"{text}." + " All else is 0." * (len(amounts) < len(types))


def what_it_gives(result: Result) -> str:
    """The objectives' values in a sentence, or with no objective those of the soft constraints."""
    goals = [(goal.name, goal.value) for goal in result.objectives if goal.name != ANY_PLAN]
    goals = goals or [(row.name, row.value) for row in result.constraints if row.soft]
    if not goals:
        return "A plan within every limit; there is nothing to optimise."
    text = "; ".join(f"{short(name)}: {show(value)}" for name, value in goals[:_MOST_NAMED])
    text += f"; and {len(goals) - _MOST_NAMED:,} more" if goals[_MOST_NAMED:] else ""
    is_vague = any(goal.fuzzy_value for goal in result.objectives)
    text += ", with the most likely numbers." if is_vague else "."
    if means := list(_other_means(result).items())[:_MOST_NAMED]:
        text += f" On average, {'; '.join(f'{short(name)}: {show(x)}' for name, x in means)}."
    return text


def _other_means(result: Result) -> dict[str, float]:
    """Under a confidence, the means that are visibly not the values at the most likely numbers."""
    if not (result.confidence and result.stress):
        return {}
    pairs = zip(result.objectives, result.stress.objectives, strict=True)
    return {goal.name: z.mean for goal, z in pairs if show(z.mean) != show(goal.value)}


def value_label(result: Result, name: str) -> str:
    """An objective's name, marked where its value could be taken for its mean."""
    return name + " (most likely)" * (name in _other_means(result))


def as_judged(result: Result) -> str:
    """How a vague objective is made one number, in words to follow its name."""
    asked = result.confidence
    if asked and asked.judged_by == "cautious":
        return f"over its {asked.worst_trials}"
    return "on average" if asked and asked.judged_by == "mean" else "as ranked"


def least_satisfied(result: Result) -> list[str]:
    """The names of the goals and limits whose satisfaction is α. Empty if all are fully met."""
    if result.alpha is None or result.alpha >= 1:
        return []
    level = result.alpha + _EPSILON
    return [each.name for each in result.objectives if each.satisfaction <= level] + [
        each.name
        for each in result.constraints
        if each.satisfaction <= level and each.satisfaction < 1
    ]


def holding_back(model: Model, result: Result) -> str:
    """Sentences naming what restricts the plan: the least satisfied, limits, floors and bounds.

    An = row always binds, and so is named only if it has a price or is not fully met.
    """
    names, sentences = least_satisfied(result) if weighs_satisfactions(result) else [], []
    if names and result.alpha is not None:
        sentences.append(
            f"{_listed_names(names)} {'is' if len(names) == 1 else 'are'} the least satisfied, at "
            f"{show_share(result.alpha)}."
        )
    sentences += _weakest_corners(result, names)
    margins = {row.name for row in with_margins(model, result)}
    tight = [
        row.name
        for row, relation in zip(result.constraints, model.relation, strict=True)
        if row.binding and row.name not in names
        if relation != "=" or row.satisfaction < 1 or row.name in result.prices
    ]
    floors = np.append(model.goal_floor, model.floor).tolist()
    degrees = [(goal.name, goal.satisfaction) for goal in result.objectives]
    degrees += [(row.name, row.satisfaction) for row in result.constraints]
    at_floor = [
        name
        for (name, degree), floor in zip(degrees, floors, strict=True)
        if 0 < floor < 1 and abs(degree - floor) <= _EPSILON
    ]
    if kept := [name for name in tight if name in margins]:
        sentences.append(f"Only a safety margin is left: {_listed_names(kept)}.")
    if tight := [name for name in tight if name not in margins]:
        sentences.append(f"At or past the limit: {_listed_names(tight)}.")
    if at_floor:
        sentences.append(f"Held at the floor: {_listed_names(at_floor)}.")
    plan = list(result.variables.values())
    at_maximum = [
        name
        for name, kind, amount, top in zip(
            model.variables, model.type, plan, model.max, strict=True
        )
        if amount == top > 0 and kind != "binary"
    ]
    if at_maximum:
        sentences.append(f"At the maximum: {_listed_names(at_maximum)}.")
    if sentences or (result.alpha == 1 and weighs_satisfactions(result)):
        return " ".join(sentences) or "Nothing: every goal and limit is met in full."
    if model.integer.any():
        return "No limit is used up exactly, but no better choice of whole numbers fits."
    return "Only the equalities and the variables' bounds."


def with_margins(model: Model, result: Result) -> list[ConstraintResult]:
    """The limits that bind under a confidence, although the most likely numbers leave room."""
    if not result.confidence:
        return []
    limits, (floor, ceiling) = most_likely(stated_limits(model, result)), model.sides()
    values = np.array([row.value for row in result.constraints])
    room = (limits - values) * (1.0 * ceiling - floor)
    has_room = model.fuzzy_row & (room > 1e-7 * np.abs(values))
    return [row for row in compress(result.constraints, has_room) if row.binding]


def _weakest_corners(result: Result, names: list[str]) -> list[str]:
    """Sentences saying which corner of a fuzzy objective sets its satisfaction.

    Without them, a goal that is met at its most likely value would fall short for no visible
    reason.
    """
    sentences = []
    for name in names[:2]:
        corners = [each for each in result.corners if each.objective == name]
        worst = min(corners, key=lambda each: each.satisfaction, default=None)
        if worst and max(each.satisfaction for each in corners) > worst.satisfaction + _EPSILON:
            what = f"{worst.corner}{' value' * worst.corner.endswith(('est', 'likely'))}"
            sentences.append(f"{short(name)} is judged by its {what}, {show(worst.value)}.")
    return sentences


def tolerances_used(model: Model, result: Result) -> str:
    """A sentence on the limits that the plan misses with the most likely numbers, or ""."""
    limits = stated_limits(model, result)[:, 1:3].tolist()
    past = []
    for row, (low, high), relation in zip(result.constraints, limits, model.relation, strict=True):
        gap = row.value - min(max(row.value, low), high)
        is_wrong_side = relation != (">=" if gap > 0 else "<=")
        if row.satisfaction < 1 and is_wrong_side and abs(gap) > 1e-7 * abs(row.value):
            past.append(f"{short(row.name)} is {show(abs(gap))} {'over' if gap > 0 else 'under'}")
    return f"It bends limits: {_short_listing(past, 4)}." if past else ""


def stated_limits(model: Model, result: Result) -> Floats:
    """The four corners of each limit, as the user's own sheet has it with the plan filled in."""
    return model.stated.limits_at(np.array(list(result.variables.values())))


def headline(result: Result) -> tuple[str, float] | None:
    """The name and value of the figure that the method optimised. None where that is α."""
    words, score = describe_score(result), result.score or 0.0
    if is_lone_objective(result):
        return value_label(result, result.objectives[0].name), result.objectives[0].value
    if words == "α" or (result.method == "crisp" and weighs_satisfactions(result)):
        return None
    label = words.removeprefix("the ")
    if "objective" not in words:
        return label if label.startswith("α") else label[0].upper() + label[1:], score
    first = result.objectives[0]
    if abs(score - first.value) <= 1e-9 * abs(score):
        return first.name, score
    how = as_judged(result) if words.endswith("objective") else label.split(" ", 1)[1]
    return f"{first.name}, {how}", score


def is_lone_objective(result: Result) -> bool:
    """Whether one objective is at its optimum, with nothing to trade it off against."""
    scales = [(each.best, each.worst) for each in result.corners or result.objectives]
    is_flat = all(best == worst for best, worst in scales) and len(result.objectives) == 1
    return is_flat and result.alpha == 1 and weighs_satisfactions(result)


def weighs_satisfactions(result: Result) -> bool:
    """Whether the method trades satisfactions off against each other.

    False where the score is an objective's value, or each limit is held at a level.
    """
    return "objective" not in describe_score(result) and result.method not in ("jimenez", "sweep")


def comparison_warnings(results: Sequence[Result]) -> list[str]:
    """The warnings of several methods, each once, with the methods that gave it unless all did."""
    methods: dict[tuple[bool, str], list[str]] = {}
    for result in results:
        for warning in result.warnings:
            unused = warning.removeprefix(f"The method {result.method} does not use ")
            methods.setdefault((unused != warning, unused), []).append(result.method or "")
    sentences = []
    for (is_unused, text), names in methods.items():
        listed = listing(names, most=len(results))
        if is_unused:
            who = f"methods {listed} do" if names[1:] else f"method {listed} does"
            sentences.append(f"The {who} not use {text}")
        else:
            sentences.append(text if len(names) == len(results) else f"{listed}: {text}")
    return sentences


def _listed_names(names: Sequence[str]) -> str:
    return _short_listing(list(map(short, names)))


def _short_listing(items: Sequence[str], most: int = 6) -> str:
    """A list in words of as many items as fill a line or two."""
    fitting = int(
        np.searchsorted(np.cumsum([len(item) for item in items[:most]]), _MOST_CHARACTERS)
    )
    return listing(items, most=max(fitting, 3))
