"""The best and worst value of each objective, between which its satisfaction falls to 0."""

from collections.abc import Iterator

import numpy as np

from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.satisfaction import EndPoints, rows_used
from xlfuzzy.compromise.search import Task
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import listing, quote
from xlfuzzy.reductions.reduced import Reduced


def end_points(task: Task) -> EndPoints:
    """Take the typed end points and compute the others, with all tolerances used."""
    feasible, reduced, rule, notes = (
        task.feasible,
        task.reduced,
        task.settings.bounds,
        task.notes,
    )
    count, best, tolerance = (
        len(reduced.goals),
        reduced.goals.target.copy(),
        reduced.goals.tolerance,
    )
    if rule == "auto":
        alone = reduced.objective_count == 1 and not reduced.goals.is_spread.any()
        rule = "payoff" if alone else "range"
    no_best = np.flatnonzero(np.isnan(best)).tolist()
    no_worst = [i for i in no_best if tolerance[i] == 0]
    if not no_best:
        return EndPoints(best, best - tolerance)

    # Under a time limit these solves leave about a third of it for the search proper.
    share = 1 / (1 + count + (2 * count**2 if rule == "payoff" else count))
    solutions = [feasible.optimum(i, share) for i in no_best]
    worst = np.full(count, np.nan)
    if rule == "zero":
        worst[no_worst] = -reduced.values(np.zeros(count))[no_worst]
    elif no_worst:
        ranged = [i for i in no_worst if rule == "range" and not reduced.goals_with_helpers[i]]
        for i in ranged:
            if (solution := _unless_unbounded(feasible, i, share, direction=-1)) is not None:
                solutions.append(solution)
                worst[i] = min(feasible.gains[i] @ seen for seen in solutions)
        if left := [i for i in no_worst if np.isnan(worst[i])]:
            table = _payoff_table(feasible, reduced, share, notes)
            worst[left] = (np.array(table) @ feasible.gains.T).min(axis=0)[left]
            solutions += table
            if rule == "range":
                notes += _why_payoff(reduced, left, ranged)
    # A search that was cut short may have been beaten by another's plan.
    best[no_best] = (np.array(solutions) @ feasible.gains.T).max(axis=0)[no_best]
    if rule == "zero":
        _check_zero_rule(reduced, best, no_worst)

    noise = feasible.precision * (np.abs(solutions) @ np.abs(feasible.gains).T).min(axis=0)
    flat = best - worst <= noise
    worst = np.where(np.isnan(worst), best - tolerance, worst)
    return EndPoints(np.where(flat, worst, best), worst)


def _why_payoff(reduced: Reduced, goals: list[int], tried: list[int]) -> Iterator[str]:
    """Notes on the goals that have no range: those `tried` are unbounded, the rest use helpers."""
    for reason, chosen in (
        ("can get worse without limit", [i for i in goals if i in tried]),
        ("is not linear as it was read", [i for i in goals if i not in tried]),
    ):
        if chosen:
            yield (
                f"{_names(reduced, chosen)} {reason}, so the worst value comes from the payoff "
                "table instead of the range."
            )


def _payoff_table(
    feasible: FeasibleSet, reduced: Reduced, share: float, notes: list[str]
) -> list[Floats]:
    """Each objective's own optimum, with all tolerances used and with none."""
    table = _own_optima(feasible, share)
    if reduced.soft.any():
        with feasible.program.temporary_changes():
            try:
                with feasible.program.temporary_changes():
                    feasible.program.columns.require(feasible.row_met, 1.0)
                    return table + _own_optima(feasible, share)
            except NoPlanError as stop:
                if stop.status != "infeasible":
                    raise
            strictest = feasible.maximise(feasible.level_under(feasible.row_met, 1.0), 1.0, share)
            level = 1 - min(rows_used(reduced, strictest).max(), 1.0)
            notes.append(
                "No plan meets every limit in full, so worst values are taken at the strictest "
                f"level that has a plan, with {1 - level:.1%} of the tolerances used."
            )
            feasible.program.columns.hold(feasible.row_met, level)
            table += _own_optima(feasible, share)
    return table


def _own_optima(feasible: FeasibleSet, share: float) -> list[Floats]:
    """Each goal's own optimum, unless it has none.

    Ties are broken on the other goals in order, so that the solver cannot sway them.
    """
    count, solutions = len(feasible.gains), []
    for first in range(count):
        with feasible.program.temporary_changes():
            solution = _unless_unbounded(feasible, first, share)
            if solution is None:
                continue
            feasible.hold([first], solution)
            for other in (i for i in range(count) if i != first):
                if (better := _unless_unbounded(feasible, other, share)) is not None:
                    solution = better
                    feasible.hold([other], solution)
            solutions.append(solution)
    return solutions


def _unless_unbounded(
    feasible: FeasibleSet, objective: int, share: float, direction: float = 1.0
) -> Floats | None:
    """One goal's optimum, or None if it has no limit."""
    try:
        return feasible.optimum(objective, share, direction)
    except NoPlanError as stop:
        if stop.status != "unbounded":
            raise
        return None


def _check_zero_rule(reduced: Reduced, best: Floats, objectives: list[int]) -> None:
    """Refuse `bounds` zero for a goal that is minimised, or whose best is not positive."""
    lowered, values = reduced.goals.sign < 0, reduced.values(best)
    unfit = [i for i in objectives if lowered[i] or values[i] <= 0]
    if unfit:
        names = _names(reduced, unfit)
        message = (
            "bounds zero suits only a maximised objective whose best value is positive, and so "
            f"not {names}; use range or payoff, or type a goal and a tolerance."
        )
        raise InputError([Fault(message, field="bounds")])


def _names(reduced: Reduced, goals: list[int]) -> str:
    return listing(dict.fromkeys(quote(reduced.goal_name(goal)) for goal in goals))
