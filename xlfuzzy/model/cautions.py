"""What a verdict must say of a plan that fares badly in its stress test."""

from dataclasses import replace
from typing import NamedTuple

from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.stress import Stress
from xlfuzzy.model.words import listing, quote

DOES_NOTHING = "plan does nothing"
"""The words in the verdict on a plan that the spreads leave empty."""

SAFE = 0.9
"""The verdict tells of a share of trials under this."""

# It leads with a share up to this.
_FAILING = 0.5


class Caution(NamedTuple):
    """A sentence on something that holds in too few trials. It `leads` if most of them fail."""

    sentence: str
    leads: bool


def cautions(result: Result) -> list[Caution]:
    """The cautions on limits, goals with a tolerance, and equalities. A safe plan has none.

    Under a confidence the verdict itself tells of the limits, and goals need be no surer than that.
    """
    if (stress := result.stress) is None:
        return []
    asked = result.confidence
    found = [_on_limits(stress)] if not asked and stress.others_hold_as_stated < SAFE else []
    least = min(asked.wanted, SAFE) if asked else SAFE
    goals = [goal for goal in stress.goals if not goal.hard and goal.holds < least]
    if worst := min(goals, key=lambda goal: goal.holds, default=None):
        sentence = (
            f"In {show_share(1 - worst.holds)} of trials, {quote(worst.name)} misses its goal by "
            "more than the tolerance."
        )
        found.append(Caution(sentence, worst.holds <= _FAILING and not asked))
    if names := listing(map(quote, stress.equalities), "or", 3):
        # This is true of every plan, and so is no verdict on this one.
        found.append(Caution(f"No plan can meet {names} exactly when the numbers vary.", False))
    return found


def is_unsafe(result: Result) -> bool:
    """Whether the verdict has a caution, or the plan falls short of its confidence."""
    return bool(cautions(result) or (result.confidence and result.confidence.falls_short))


def is_unproved(result: Result) -> bool:
    """Whether the search stopped short. One under a confidence gives no proof even if it ends."""
    has_stopped = any("stopped short" in warning for warning in result.warnings)
    return result.status == "feasible" and (has_stopped or not result.confidence)


def is_doubtful(result: Result) -> bool:
    """Whether the plan is unsafe, or the verdict says that the spreads leave nothing to do."""
    return is_unsafe(result) or DOES_NOTHING in result.message


def with_cautions(result: Result, stress: Stress | None) -> Result:
    """The result with its stress test, and with the cautions in its message."""
    result = replace(result, stress=stress)
    found, verdict = cautions(result), result.message
    first = [each.sentence for each in found if each.leads]
    last = [each.sentence for each in found if not each.leads]
    if first:
        verdict = f"On paper, {verdict[0].lower()}{verdict[1:]}"
    return replace(result, message=" ".join([*first, verdict, *last]))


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
