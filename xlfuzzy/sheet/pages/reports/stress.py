"""How safe a plan is: the stress test as sentences."""

from collections.abc import Sequence
from dataclasses import replace

from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.rounding import show, show_share
from xlfuzzy.model.stress import Stress, StressedConstraint, StressedObjective
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.pages.reports import charts

AS_PROBABILITIES = "This reads each spread as a probability."
AS_STATED = "As stated means with no tolerance allowed."


def varying_objectives(stress: Stress) -> list[StressedObjective]:
    """The objectives whose values differ between trials."""
    return [goal for goal in stress.objectives if charts.varies(goal.percentiles)]


def all_limits_label(stress: Stress) -> str:
    """The label for all limits together, which leaves out the exact equalities."""
    return "All other limits" if stress.equalities else "All limits"


def describe_stress(stress: Stress, confidence: Confidence | None = None) -> str:
    """The stress test in a few sentences."""
    sentences = []
    if stress.equalities:
        first = next(row for row in stress.constraints if row.name == stress.equalities[0])
        sentences.append(
            f"No plan can meet {listing(map(short, stress.equalities), 'or', 3)} exactly when the "
            f"numbers vary; this one misses {'it' if len(stress.equalities) == 1 else 'the first'} "
            f"by {show(first.mean_overrun)} on average. Give it a tolerance to test it."
        )
    if stress.tests_limits and confidence:
        sentences += _with_confidence(stress, confidence)
    elif stress.tests_limits:
        sentences += [
            _all_limits_hold(stress),
            *soft_equalities_note(stress),
            *_what_breaks(stress),
        ]
    for goal in [goal for goal in stress.goals if not goal.hard][:3]:
        met = f"{short(goal.name)} meets its goal in {show_share(goal.holds_as_stated)} of trials"
        within = f", and is within its tolerance in {show_share(goal.holds)}"
        sentences.append(f"{met}{within * (goal.holds_as_stated < goal.holds)}.")
    sentences += (
        f"In 9 trials of 10, {short(goal.name)} is between {show(goal.p5)} and {show(goal.p95)}."
        for goal in varying_objectives(stress)[:3]
    )
    return " ".join([*sentences, AS_PROBABILITIES])


def describe_shares(stress: Stress) -> str:
    """How often all limits hold, to follow "hold". It has both shares if they differ."""
    stated = f"in {show_share(stress.others_hold_as_stated)} of the trials"
    if not stress.needs_tolerances:
        return stated
    return f"as stated {stated}, and within tolerance in {show_share(stress.others_hold)}"


def comparison_notes(tests: Sequence[Stress]) -> list[str]:
    """Sentences on how to read the shares of several plans."""
    notes = [AS_PROBABILITIES, *[AS_STATED] * any(test.needs_tolerances for test in tests)]
    if exact := max((test.equalities for test in tests), key=len):
        notes.append(f"The shares leave out {listing(exact)}, which no draw meets exactly.")
    return notes + soft_equalities_note(max(tests, key=lambda test: len(test.soft_equalities)))


def soft_equalities_note(stress: Stress) -> list[str]:
    """The sentence on the vague = rows that have a tolerance, if there are any."""
    names = listing(map(short, stress.soft_equalities), "or", 3)
    whose = "their tolerances are" if stress.soft_equalities[1:] else "its tolerance is"
    return [f"No draw meets {names} exactly, so {whose} always allowed."] if names else []


def _all_limits_hold(stress: Stress) -> str:
    """The sentences on all limits and hard goals together."""
    what = all_limits_label(stress) + " and hard goals" * any(goal.hard for goal in stress.goals)
    share = "all" if stress.others_hold == 1 else f"{show_share(stress.others_hold)} of"
    if not stress.needs_tolerances:
        return f"{what} hold in {share} {stress.trials:,} trials."
    return (
        f"{what} hold within tolerance in {share} {stress.trials:,} trials. As stated, with no "
        f"tolerance allowed, they hold in {show_share(stress.others_hold_as_stated)}."
    )


def _with_confidence(stress: Stress, confidence: Confidence) -> list[str]:
    """Sentences on how often the limits hold as planned, and on those that break most."""
    what = "All limits" + " and hard goals" * any(goal.hard for goal in stress.goals)
    share = "all" if confidence.reached == 1 else f"{show_share(confidence.reached)} of"
    trials, stated = f"in {share} {stress.trials:,} trials", stress.others_hold_as_stated
    sentences = [f"{what} hold {trials}."]
    if stress.needs_tolerances and confidence.reached == stress.holds:
        sentences = [_all_limits_hold(stress), *soft_equalities_note(stress)]
    elif confidence.reached < stress.holds:
        sentences = [
            f"{what} hold as planned {trials}, each as satisfied as is shown. They hold within "
            f"their whole tolerances in {show_share(stress.holds)}, and as stated in "
            f"{show_share(stated)}.",
            *soft_equalities_note(stress),
        ]
    if round(confidence.reached, 3) < confidence.wanted and not confidence.falls_short:
        sentences.append(
            f"The aim was {confidence.as_asked}, and fresh trials show a little more or less."
        )
    rows = sorted(broken_rows(stress), key=lambda row: row.holds_as_planned)
    if worst := [row for row in rows if row.holds_as_planned < 1]:
        names = (f"{short(r.name)} (in {_small_share(1 - r.holds_as_planned)})" for r in worst[:3])
        sentences.append(f"What breaks{' most' * (len(worst) > 1)}: {listing(names)}.")
    return sentences


def _small_share(share: float) -> str:
    """A share that keeps two digits, as many rows may split a small risk among them."""
    return show_share(share) if share >= 0.01 else f"{100 * share:.2g}%"


def _what_breaks(stress: Stress) -> list[str]:
    """Sentences on the limits that break most: past any tolerance, and then only as stated."""
    rows, sentences = broken_rows(stress), []
    if worst := [row for row in rows if row.holds < 1]:
        names = listing(f"{short(row.name)} (in {show_share(1 - row.holds)})" for row in worst[:3])
        even = ", even with tolerances" * stress.needs_tolerances
        sentences.append(f"What breaks{' most' * (len(worst) > 1)}{even}: {names}.")
    bent = [row for row in rows if 0 < row.holds_as_stated < row.holds]
    bent = [row for row in bent if row.name not in stress.soft_equalities]
    if bent := sorted(bent, key=lambda row: row.holds_as_stated):
        names = listing(
            f"{short(row.name)} (in {show_share(1 - row.holds_as_stated)})" for row in bent[:3]
        )
        sentences.append(f"Past the stated limit in some trials: {names}.")
    return sentences


def broken_rows(stress: Stress) -> list[StressedConstraint]:
    """The constraints and hard goals that break as stated, worst first, but no exact equality."""
    exact = set(stress.equalities)
    rows = [row for row in stress.constraints if row.name not in exact]
    rows += goal_rows(stress, hard=True)
    rows = [row for row in rows if row.holds_as_stated < 1]
    return sorted(rows, key=lambda row: (row.holds_as_planned, row.holds_as_stated))


def goal_rows(stress: Stress, hard: bool) -> list[StressedConstraint]:
    """The hard goals, or the others, named as they are listed among the limits."""
    kind = "Hard goal" if hard else "Goal"
    return [replace(g, name=f"{kind} for {g.name}") for g in stress.goals if g.hard == hard]
