"""What a verdict must say of a plan that fares badly in its stress test."""

from dataclasses import replace
from typing import NamedTuple

from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.stress import Stress
from xlfuzzy.model.words import listing, quote

DOES_NOTHING = "plan does nothing"
"""The words in the verdict on a plan that the spreads leave empty."""

# The verdict tells of a share of trials under the first, and leads with one up to the second.
_SAFE, _FAILING = 0.9, 0.5


class Caution(NamedTuple):
    """A sentence on something that holds in too few trials. It `leads` if most of them fail."""

    sentence: str
    leads: bool


def cautions(stress: Stress | None) -> list[Caution]:
    """The cautions on limits, goals with a tolerance, and equalities. A safe plan has none."""
    if stress is None:
        return []
    found = [_on_limits(stress)] if stress.others_hold_as_stated < _SAFE else []
    goals = [goal for goal in stress.goals if not goal.hard and goal.holds < _SAFE]
    if worst := min(goals, key=lambda goal: goal.holds, default=None):
        sentence = (
            f"In {show_share(1 - worst.holds)} of trials, {quote(worst.name)} misses its goal by "
            "more than the tolerance."
        )
        found.append(Caution(sentence, worst.holds <= _FAILING))
    if names := listing(map(quote, stress.equalities), "or", 3):
        # This is true of every plan, and so is no verdict on this one.
        found.append(Caution(f"No plan can meet {names} exactly when the numbers vary.", False))
    return found


def is_doubtful(result: Result) -> bool:
    """Whether the verdict has a caution, or says that the spreads leave nothing to do."""
    return bool(cautions(result.stress)) or DOES_NOTHING in result.message


def with_cautions(result: Result, stress: Stress | None) -> Result:
    """The result with its stress test, and with the cautions in its message."""
    found, verdict = cautions(stress), result.message
    first = [each.sentence for each in found if each.leads]
    last = [each.sentence for each in found if not each.leads]
    if first:
        verdict = f"On paper, {verdict[0].lower()}{verdict[1:]}"
    return replace(result, stress=stress, message=" ".join([*first, verdict, *last]))


def _on_limits(stress: Stress) -> Caution:
    """The caution on the limits and hard goals, with both shares if they differ."""
    within, stated = stress.others_hold, stress.others_hold_as_stated
    vary = "when the vague numbers vary,"
    opening = f"But {vary}"
    if within <= _FAILING:
        opening = f"The plan fails {_how_many(within)}: {vary}"
    elif not stated:
        opening = "The plan always goes past a stated limit:"
    elif stated <= _FAILING:
        opening = f"The plan goes past a stated limit in {_how_many(stated)}: {vary}"
    what = "limits" + " and hard goals" * any(g.hard and g.holds < 1 for g in stress.goals)
    shares = f"in {show_share(within)} of trials"
    if stress.needs_tolerances:
        shares = (
            f"as stated in {show_share(stated)} of trials, and within the tolerances that you "
            f"allowed in {show_share(within)}"
        )
    if stress.equalities or stress.soft_equalities:
        shares += ", if no vague equality need be exact"
    return Caution(f"{opening} the {what} hold {shares}.", stated <= _FAILING)


def _how_many(holds: float) -> str:
    """The trials that fail, in words, if this share holds."""
    return {0: "every trial", _FAILING: "half of the trials"}.get(holds, "most trials")
