"""What stands in the way of a confidence that was not reached, and how much can be reached."""

import contextlib
import math
from dataclasses import replace

import numpy as np

from xlfuzzy.analysis.cure_guesses import Guesses
from xlfuzzy.analysis.resolving import Resolver
from xlfuzzy.analysis.risk import share_that_holds
from xlfuzzy.chance.tails import hazard_of
from xlfuzzy.compromise.chance_set import UnreachedError, feasible_set
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.satisfaction import at_limit
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.lp.program import Program
from xlfuzzy.methods.table import prepare
from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.changes import Change, changed
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded_up
from xlfuzzy.model.settings import Settings

_MOST_TRIED, _SECONDS = 4, 15
# A message has room for few names, so only this many failing rows come before those that block.
_FIRST = 6
# A cure is a little more than the search found to be enough, as the next search is another.
_SPARE = 1.01


def obstacles(task: Task, stop: UnreachedError) -> list[int]:
    """The rows that fail most in the safest plan, and then those that keep it from being safer.

    They number the constraints and then the objectives.
    """
    reduced, risks, count = task.reduced, task.reduced.risks, len(task.reduced.soft)
    assert risks is not None
    own = hazard_of(stop.safest.centre.level.odds)
    hazards = np.bincount(risks.owner, own, count + reduced.objective_count)
    # Together, the rows that are left out take at most half of the budget.
    order = np.argsort(hazards, kind="stable")
    is_failing = np.cumsum(hazards[order]) >= min(risks.budget / 2, hazards.sum())
    failing = order[is_failing][::-1].tolist()
    goals, solution = reduced.goals, stop.safest.values[task.feasible.x]
    spare = goals.gains @ solution - (goals.target - goals.tolerance)
    is_tight = goals.typed & (spare <= 1e-6 * np.abs(goals.gains) @ np.abs(solution))
    blocking = *np.flatnonzero(_blocking(task, stop, failing)), *(goals.owner[is_tight] + count)
    others = [int(item) for item in dict.fromkeys(blocking) if item not in failing]
    return [*failing[:_FIRST], *others, *failing[_FIRST:]]


def highest_confidence(task: Task, stop: UnreachedError) -> float:
    """The share of fresh draws in which the safest plan holds."""
    reduced, feasible, values = task.reduced, task.feasible, stop.safest.values
    assert reduced.confidence is not None
    used = np.zeros(len(reduced.soft))
    used[reduced.soft] = 1 - values[feasible.row_met]
    plan, deadline = reduced.plan(values[feasible.x]), feasible.program.deadline
    return share_that_holds(reduced.source, plan, used, reduced.confidence, deadline)


def reachable_confidence(resolver: Resolver, stop: UnreachedError, reached: float) -> float | None:
    """A round confidence that gives a plan when the model is solved again, if there is one."""
    resolver, highest = (
        resolver.within(_SECONDS),
        min(reached, math.exp(-stop.safest.centre.hazard)),
    )
    parts = 1000 if highest > 0.99 else 100
    for less in (0, 1):
        lower = (math.floor(highest * parts) - less) / parts
        settings = replace(resolver.settings, confidence=lower)
        if lower >= 0.5 and isinstance(resolver.solve(resolver.model, settings), Search):
            return lower
    return None


def limit_guesses(
    model: Model, settings: Settings, task: Task, stop: UnreachedError, like: Program
) -> Guesses:
    """Other limits that may let the confidence be reached: one alone, or all the failing ones."""
    risks, (joint, level, _) = task.reduced.risks, stop.safest.centre
    assert risks is not None
    count, items = len(model.rhs), obstacles(task, stop)
    is_risky = np.isin(items, risks.owner)
    # Where many rows fail, no one of them is enough.
    rows = [i for i, risky in zip(items, is_risky, strict=True) if not risky or is_risky.sum() <= 3]
    alone, settings = [], replace(settings, method=task.settings.method)
    for row in [row for row in rows if row < count][:_MOST_TRIED]:
        with contextlib.suppress(NoPlanError):
            alone.append([_least_move(model, settings, row, stop, like)])
    for goal in [item for item in items if item >= count and item not in risks.owner]:
        with contextlib.suppress(NoPlanError):
            alone.append([_least_goal_move(model, task, goal - count, like)])

    # The safest plan holds once each failing row has the room for an even part of the budget.
    failing = np.isin(risks.owner, items)
    own = np.where(failing, 0.4 * risks.budget / failing.sum(), 0.5)
    needed = joint.margins(joint.tails.at_odds(np.log(own), level))
    moves = np.zeros(count + len(model.sense))
    np.maximum.at(moves, risks.owner, failing * (needed - risks.room.dot(joint.point)))
    together = [_loosened(model, item, moves[item]) for item in np.flatnonzero(moves).tolist()]
    # Another plan may need far less of a vague goal, so the search for a figure starts low.
    alone += [[each._replace(amount=each.amount / 2)] for each in together if each.item >= count]
    return Guesses(alone, together)


def _blocking(task: Task, stop: UnreachedError, failing: list[int]) -> Bools:
    """The constraints whose loosening would lower the risk of those that fail."""
    reduced, feasible = task.reduced, task.feasible
    rows, count, solution = reduced.rows, len(reduced.soft), stop.safest.values[feasible.x]
    if prices := stop.priced and stop.priced.sensitivity(feasible.rows, feasible.row_owner, count):
        sizes = np.bincount(rows.owner, rows.matrix.size(solution), count)
        worth = np.clip(prices.slope.max(axis=1), 0.0, 1e30) * np.maximum(sizes, 1e-9)
        # A row that is only one of several to block has no gain, but a loss if it is tightened.
        is_shared = (prices.slope.min(axis=1) < 0) & ~reduced.source.fuzzy_row
        found: Bools = (worth > 1e-2 * worth.max(initial=0.0)) | is_shared
        return found
    # With whole numbers there are no prices. These rows have no room for one more unit.
    is_theirs = np.isin(rows.owner, failing)[rows.matrix.rows]
    used = np.isin(rows.matrix.columns, rows.matrix.columns[is_theirs])
    unit = np.zeros(len(rows.owner))
    whole = used & reduced.columns.integer[rows.matrix.columns]
    np.maximum.at(unit, rows.matrix.rows[whole], np.abs(rows.matrix.values[whole]))
    is_near = np.bincount(rows.owner, -rows.overrun(solution, 1.0) < unit, count) > 0
    shares = np.bincount(rows.owner[rows.matrix.rows[used]], minlength=count) > 0
    return (is_near | at_limit(reduced, solution)) & shares & ~reduced.source.fuzzy_row


def _least_move(
    model: Model, settings: Settings, row: int, stop: UnreachedError, like: Program
) -> Change:
    """The least move of one limit that is enough. It is found as the use of a wide tolerance."""
    plan = stop.safest.values[: len(model.variables)]
    wide = 4 * float(model.matrix.size(plan)[row] + np.abs(model.fuzzy_rhs[row]).max()) or 1e3
    reduced = prepare(*changed(model, settings, [Change("tolerance", row, wide)]))
    feasible = feasible_set(reduced, like.fresh(np.inf))
    feasible.require_goals(reduced.goals.typed)
    solution = feasible.maximise(feasible.row_met[[int(reduced.soft[:row].sum())]], 1.0)
    move = (1 - feasible.value) * reduced.source.tolerance[row] - model.tolerance[row]
    if model.relation[row] == "=" and not model.fuzzy_row[row]:
        side = np.sign(model.matrix.dot(reduced.plan(solution))[row] - model.rhs[row])
        return Change("limit", row, rounded_up(float(side * move) * _SPARE, 3))
    return _loosened(model, row, max(float(move), 1e-9 * wide))


def _least_goal_move(model: Model, task: Task, objective: int, like: Program) -> Change:
    """The least move of a goal that is enough, where that goal is not itself a risk."""
    goals, feasible = task.reduced.goals, feasible_set(task.reduced, like.fresh(np.inf))
    feasible.require_goals(goals.typed & (goals.owner != objective))
    own = np.flatnonzero(goals.typed & (goals.owner == objective))
    short = goals.target - goals.tolerance - goals.gains @ feasible.optimum(int(own[0]))
    return _loosened(model, len(model.rhs) + objective, max(float(short[own].max()), 1e-9))


def _loosened(model: Model, item: int, amount: float) -> Change:
    """The edit that gives a constraint or a goal this much more room."""
    count, amount = len(model.rhs), rounded_up(float(amount) * _SPARE, 3)
    if item >= count:
        return Change("limit", item, -float(model.sign[item - count]) * amount)
    if model.relation[item] == "=":
        return Change("tolerance", item, amount)
    return Change("limit", item, amount if model.relation[item] == "<=" else -amount)
