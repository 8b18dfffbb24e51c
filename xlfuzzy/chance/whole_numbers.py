"""Finds the best plan that holds, where some variables are whole numbers.

The relaxed search shows where to start. Then each round in whole numbers proposes their values, and
the continuous search finds the best plan that holds with those, if there is one.
"""

import numpy as np

from xlfuzzy.chance.descent import Descent, Found
from xlfuzzy.chance.progress import Candidate
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.status import Deadline, Outcome
from xlfuzzy.model.arrays import Floats

# A whole number can move a row far along its curve. Many rows get every other bend.
_STEPS, _MANY_ROWS = np.array([0.15, 0.3, 0.5, 0.75, 1, 1.4, 1.8, 2.4, 3.2, 4.5, 7, 12]), 100
# The rounds start by allowing a little too much, lest their own error rule out the best plan.
_OPTIMISM = 1.06
_MOST_ROUNDS, _MOST_ROUNDS_WITH_A_PLAN = 16, 8
# Under a time limit a round takes this share of what is left, as its plan may not hold.
_SHARE = 0.25


def search_whole_numbers(
    descent: Descent,
    program: Program,
    cost: Floats,
    start: Candidate | None,
    best: Candidate | None,
    patience: Deadline,
    gap: float,
) -> Found:
    """As `Descent.search`. A plan within a relative `gap` of a round's bound is good enough."""
    whole, risks = np.flatnonzero(program.integer), descent.risks
    relaxed = descent.search(program.copy(relaxed=True), cost, start, best, patience)
    if relaxed.last is None:
        return relaxed
    latest, priced, repeats = relaxed.best or relaxed.last, None, 0
    safest: Candidate | None = None
    steps = _STEPS[:: 2 if risks.limits.count > _MANY_ROWS else 1]
    aim, caution = risks.budget * _OPTIMISM, np.ones(risks.objectives.count)
    rough, seen, bound = program.copy(gap=gap), set[bytes](), float(cost @ latest.values)

    def is_enough(bound: float) -> bool:
        return best is not None and bool(cost @ best.values >= bound - gap * abs(bound) - 1e-9)

    for number in range(_MOST_ROUNDS):
        is_late = number >= _MOST_ROUNDS_WITH_A_PLAN or not patience.seconds_left
        if is_enough(bound) or (best and is_late):
            break
        centre = descent.centred(latest, risks.budget)
        tried = descent.round(rough, cost, centre, steps, aim, caution, _SHARE)
        is_short = tried.outcome.status == "infeasible"
        if is_short and best is None:
            centre = safest.centre if safest else centre
            tried = descent.round(rough, None, centre, steps, aim, caution, _SHARE)
        if (values := tried.outcome.values) is None:
            if best is None:
                return Found(tried.outcome, last=safest)
            break
        if not is_short and is_enough(float(cost @ values[: len(cost)])):
            break
        if (key := values[whole].tobytes()) in seen:
            if is_short or (best and key == best.values[whole].tobytes()):
                break
            # The rounds take this plan for better than it is, so shut it out by its hazard.
            aim, repeats = min(aim, tried.hazard) * (1 - min(0.02 * 2**repeats, 0.5)), repeats + 1
            caution = caution * 1.01**repeats
            continue
        seen.add(key)
        fixed = program.copy()
        fixed.fix(whole, values)
        proposed = descent.measured(fixed, cost, values)
        found = descent.search(
            fixed, cost, proposed, proposed if proposed.is_safe else None, patience
        )
        latest = found.best or found.last or proposed
        if found.best and (best is None or cost @ found.best.values > cost @ best.values):
            best, priced = found.best, found.priced
        elif not found.best:
            hazard = latest.centre.hazard
            safest = latest if safest is None or hazard < safest.centre.hazard else safest
            if not is_short and hazard > risks.budget:
                is_hurried = best is None and (len(seen) > 3 or not patience.seconds_left)
                aim = min(aim * (0.85 if is_hurried else 1.0), 0.99 * hazard)
    if best is None:
        return Found(Outcome("infeasible"), None, safest, None if relaxed.best else relaxed.priced)
    return Found(Outcome("optimal", best.values), best, best, priced)
