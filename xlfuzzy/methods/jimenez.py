"""The balance of feasibility and gain (Jiménez, Arenas, Bilbao and Rodríguez, 2007).

At each degree of feasibility h:   optimise the objective's expected value,
                                   with every row holding to the degree h, as under `expected`

The goal G falls linearly from the best corner of the objective in that table to the worst, unless
it is typed. A plan with the fuzzy objective z meets it to K = ∫ z·G / ∫ z. The plan chosen is the
one with the greatest h·K.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.method import Method, Uses, check_signs, unsuited
from xlfuzzy.compromise.no_plan import NoPlanError, as_floor
from xlfuzzy.compromise.satisfaction import EndPoints
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.fuzzy.membership import mean_satisfaction
from xlfuzzy.fuzzy.number import expected_interval
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.arrays import Bools, Floats
from xlfuzzy.model.details import Conflicting, SweepPoint
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded, show_share
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import quote
from xlfuzzy.reductions import expected
from xlfuzzy.reductions.corner_order import ordered_corners
from xlfuzzy.reductions.goals import goals_of
from xlfuzzy.reductions.reduced import Reduced


class _Level(NamedTuple):
    """The best plan at the degree of feasibility h.

    `gains` are the corners of the objective under the plan, from the worst to the best. Like the
    goal's own gain, they leave out the expected value of its constant.
    """

    h: float
    plan: Floats
    gains: Floats
    proved: bool


class _JimenezSearch(Search):
    """A finished search, with the degree h that was chosen and its goal satisfaction K."""

    h: float
    k: float

    @property
    def satisfactions(self) -> Floats:
        return np.array([self.k])

    def row_satisfactions(self) -> tuple[Bools, Floats]:
        source = self.reduced.source
        return source.fuzzy_row, _feasibility(source, self.plan)[source.fuzzy_row]


def prepare(model: Model, settings: Settings) -> Reduced:
    """The crisp model at the lowest degree that is tried."""
    if not model.has_fuzzy_numbers:
        raise unsuited("jimenez", "needs a fuzzy coefficient or limit; for tolerances, use sweep")
    check_signs(model, "use max-min with coefficients set to a ranking such as centroid")
    return _reduced_at(model, settings.alpha_min)


def find(task: Task) -> Search:
    """Solve at each degree, and choose the plan with the greatest h·K."""
    source, settings = task.reduced.source, task.settings
    degrees = rounded(np.linspace(settings.alpha_min, settings.alpha_max, settings.levels))
    levels, stops = _solve_levels(task, list(dict.fromkeys(degrees)))
    if not levels:
        raise next(iter(stops.values()))

    ends = _goal(task.reduced, levels)
    best, worst = float(ends.best[0]), float(ends.worst[0])
    met = {level.h: mean_satisfaction(level.gains, best, worst) for level in levels}
    points = [_point(source, level, met[level.h]) for level in levels]
    points += [SweepPoint(alpha=h, status=stop.status) for h, stop in stops.items()]
    task.details["sweep"] = tuple(sorted(points, key=lambda point: point.alpha))
    if any(stop.status == "unbounded" for stop in stops.values()):
        task.notes.append("At some degrees the objective has no limit. Those are left out.")

    # Among ties, the safest.
    allowed = _allowed(task, levels, worst, met)
    chosen = max(allowed, key=lambda level: (round(level.h * met[level.h], 12), level.h))
    at = replace(task, reduced=_reduced_at(source, chosen.h).without_floors())
    search = _JimenezSearch(replace(at, settings=replace(settings, alpha_min=0.0)), ends)
    search.solution, search.h, search.k = chosen.plan, chosen.h, met[chosen.h]
    if task.pricing:
        search.price_instead(task.feasible.fresh(at.reduced), at.reduced.goals.gains[0])
    return search


def score(search: Search) -> float:
    assert isinstance(search, _JimenezSearch)
    return search.h * search.k


def verdict(search: Search) -> str:
    assert isinstance(search, _JimenezSearch)
    return (
        f"balances safety and gain at the feasibility degree {search.h:.3g}. It puts "
        f"{phrases.objective_value(search)}, which meets the goal to {show_share(search.k)}."
    )


def _reduced_at(model: Model, h: float) -> Reduced:
    """The crisp model at the degree h. A row with a floor holds to that degree at least."""
    block = model.fuzzy_objectives
    objectives = block.with_values(rank(block.corners, "expected")).to_dense()
    goals = goals_of(model, objectives, rank(block.constant_spread, "expected"))
    rows = expected.rows_at(model, np.maximum(model.floor, h))
    return Reduced.of(model, goals, rows).without_tolerances()


def _solve_levels(
    task: Task, degrees: list[float]
) -> tuple[list[_Level], dict[float, NoPlanError]]:
    """The degrees that have a plan, and why each of the others has none."""
    source, levels, stops = task.reduced.source, list[_Level](), dict[float, NoPlanError]()
    for place, h in enumerate(degrees):
        # A higher degree only tightens the rows.
        if final := [stop for stop in stops.values() if stop.status == "infeasible"]:
            stops[h] = final[0]
            continue
        feasible = task.feasible.fresh(_reduced_at(source, h))
        try:
            plan = _optimum(feasible, 1 / (len(degrees) - place + 1))
        except NoPlanError as stop:
            floors = " or their floors" if (source.floor > h).any() else ""
            stop.condition, stops[h] = f" at the feasibility degree {h:g}{floors}", stop
            continue
        finally:
            task.feasible.inherit_unproved(feasible)
        block = source.fuzzy_objectives
        corners = block.times(plan)[0] - rank(block.constant_spread[0], "expected")
        gains = np.sort(source.sign[0] * corners)
        levels.append(_Level(h, plan, gains, feasible.program.proved))
    return levels, stops


def _optimum(feasible: FeasibleSet, share: float) -> Floats:
    """The plan with the best expected value.

    K depends on the corners, so among ties the best worst corner is taken.
    """
    source, plan = feasible.reduced.source, feasible.optimum(0, share)
    if (block := source.fuzzy_objectives).has_fuzzy_entry[0]:
        corners = ordered_corners(source, "objectives", block)
        worst = block.with_values(corners[:, 0 if source.sense[0] == "max" else 3]).to_dense()[0]
        feasible.hold([0], plan)
        try:
            plan = feasible.maximise(feasible.x, source.sign[0] * worst, share)
        except NoPlanError:
            feasible.program.proved = False
    return plan


def _goal(reduced: Reduced, levels: list[_Level]) -> EndPoints:
    """The ends of the goal G: as typed, or from the best and worst corners in the table."""
    model = reduced.source
    best, worst = max(each.gains[3] for each in levels), min(each.gains[0] for each in levels)
    if typed := not np.isnan(model.goal[0]):
        best = model.sign[0] * (model.goal[0] - reduced.goals.constant[0])
    if typed or model.goal_tolerance[0]:
        worst = best - model.goal_tolerance[0]
    elif best - worst <= 1e-9 * abs(best):
        best = worst
    return EndPoints(np.array([best]), np.array([worst]))


def _allowed(
    task: Task, levels: list[_Level], worst: float, met: dict[float, float]
) -> list[_Level]:
    """The levels within a typed goal's tolerance and not under its floor. Raises if none is."""
    name, floor = task.reduced.goal_name(0), task.reduced.source.goal_floor[0]
    within = [each for each in levels if each.gains.mean() >= worst - 1e-9 * abs(worst)]
    if not within:
        why = f"At no degree is {quote(name)} expected within its goal's tolerance; widen that."
        raise NoPlanError("infeasible", why=why)
    if high := [each for each in within if met[each.h] >= floor - 1e-9]:
        return high
    highest = as_floor(max(met[each.h] for each in within))
    task.details["conflict"] = (Conflicting(name=name, kind="floor", highest_floor=highest),)
    why = f"No plan meets the floor of {quote(name)}."
    raise NoPlanError("infeasible", why=why)


def _feasibility(model: Model, plan: Floats) -> Floats:
    """The degree to which each row holds: the share of its slack's expected interval above 0."""
    (use_low, use_high), (floor, ceiling) = (
        expected_interval(model.fuzzy_matrix.times(plan)),
        model.sides(),
    )
    limit_low, limit_high = expected_interval(model.fuzzy_rhs)
    most, width = limit_high - use_low, (limit_high - limit_low) + (use_high - use_low)
    under = np.divide(most, width, out=np.zeros_like(most), where=width > 0)
    degree = np.select([~floor, ~ceiling], [under, 1 - under], 2 * np.minimum(under, 1 - under))
    return np.where(width > 0, np.clip(degree, 0, 1).round(9), 1.0)


def _point(model: Model, level: _Level, k: float) -> SweepPoint:
    """One level as a row of the result's table."""
    constant = model.objective_constant
    a, b, c, d = rounded(model.fuzzy_objectives.times(level.plan)[0] + constant[0])
    return SweepPoint(
        alpha=level.h,
        status="optimal" if level.proved else "feasible",
        objectives=tuple(rounded(model.objectives @ level.plan + constant)),
        variables=dict(zip(model.variables, rounded(level.plan), strict=True)),
        fuzzy_value=(a, b, c, d),
        satisfaction=k,
        score=level.h * k,
    )


METHOD = Method(
    suits="You want to balance the objective against a degree of feasibility, which is no chance.",
    prepare=prepare,
    find=find,
    score=score,
    scores="feasibility times goal satisfaction",
    verdict=verdict,
    objectives="one",
    uses=Uses.GOALS | Uses.SPREADS | Uses.FLOORS | Uses.ALPHA_MAX,
    settings=("levels",),
    interpretation=(
        "A constraint with fuzzy numbers holds to a degree, from 0, where its numbers must come "
        "out well, to 1, where they may come out badly. The objective counts by its expected "
        "value. The settings alpha_min and alpha_max bound the degrees that are tried."
    ),
    is_worth_comparing=lambda reduced: bool(reduced.source.fuzzy_row.any()),
)
