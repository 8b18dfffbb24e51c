"""Fuzzy binary programs (Yu and Li, 2001).

Each fuzzy number may leave its core, at a cost of the distance that it moves:

    maximise  gain·x − rhs_penalty·Σ moves of limits − coefficient_penalty·Σ moves of coefficients

With m a number's membership, its move is spread·(1 − m), and m ≥ 1 − x for a coefficient of the
binary x. That makes the product of the two linear, with the spread as its big-M. Moving a
coefficient of the objective gains just what it costs, so those stay in their cores.
A vague constant counts as a coefficient.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.floors import conflicting_floors
from xlfuzzy.compromise.method import Method, UnsuitedError, Uses
from xlfuzzy.compromise.no_plan import NoPlanError, floor_too_high
from xlfuzzy.compromise.satisfaction import EndPoints
from xlfuzzy.compromise.search import TIME_SHARE, Search, Task
from xlfuzzy.compromise.yu_li_numbers import ChosenNumbers, RowSide, choose_numbers, sides_of
from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.lp.typed_precision import binding_margin
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import percent, show
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import quote
from xlfuzzy.reductions.goals import goals_of
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.rows import join, rows_of


def prepare(model: Model, settings: Settings) -> Reduced:
    """The rows are the loosest that the numbers allow. `find` adds what that costs."""
    _check(model)
    gains, corner = model.fuzzy_objectives, 2 if model.sense[0] == "max" else 1
    objectives = gains.with_values(gains.corners[:, corner]).to_dense()
    goals = goals_of(model, objectives, gains.constant_spread[:, corner])
    (floor, ceiling), block = model.sides(), model.fuzzy_matrix
    room = model.fuzzy_rhs - block.constant_spread[:, ::-1]
    parts = [
        rows_of(model, block.with_values(block.corners[:, a]), room[:, b], *sides).loosest()
        for a, b, sides in ((0, 3, (floor & False, ceiling)), (3, 0, (floor, ceiling & False)))
    ]
    return Reduced.of(model, goals, join(parts)).without_soft_goals()


def _check(model: Model) -> None:
    """Refuse each fuzzy number that multiplies a variable which is not binary."""
    binary = model.integer & (model.min >= 0) & (model.max <= 1)
    faults = [
        Fault(
            f"under yu-li a fuzzy number may multiply only a binary variable, and "
            f"{quote(model.variables[column])} is not one; make it binary, or use max-min.",
            field=field,
            index=(row, column),
        )
        for field, block in (("objectives", model.fuzzy_objectives), ("matrix", model.fuzzy_matrix))
        for row, column in zip(block.rows.tolist(), block.columns.tolist(), strict=True)
        if not binary[column]
    ]
    if faults:
        raise UnsuitedError(faults)


class _YuLiSearch(Search):
    """A finished search, with the value that was chosen for each fuzzy number."""

    choice: ChosenNumbers

    def row_satisfactions(self) -> tuple[Bools, Floats]:
        return self.choice.fuzzy_rows, self.choice.row_satisfactions[self.choice.fuzzy_rows]

    def binding(self) -> Bools:
        """Which rows bind with each number in its core. The reduced rows are looser."""
        plan, whole = self.plan, self.reduced.source.integer
        tight: Bools = np.any(
            [
                side.holds
                & (
                    side.limit - side.core.dot(plan)
                    <= binding_margin(side.core, side.limit, side.limit, whole, plan)
                )
                for side in sides_of(self.reduced.source)
            ],
            axis=0,
        )
        return tight


def find(task: Task) -> Search:
    """Maximise the gain less the penalties. Among ties, keep the numbers nearest their cores."""
    feasible, settings, program = task.feasible, task.settings, task.feasible.program
    sides = sides_of(source := task.reduced.source)
    members = [_add_side(feasible, side) for side in sides]
    every, rows = np.concatenate(members), np.concatenate([side.rows for side in sides])
    penalties = [side.penalties(settings) * side.spreads for side in sides]
    columns, gains = (
        np.append(feasible.x, every),
        np.concatenate([feasible.gains[0], *penalties]),
    )
    alpha = feasible.level_under(every, 1.0) if len(every) else every
    total = program.add_rows(
        -np.inf,
        np.inf,
        matrix=Sparse.from_entries((1, len(program.columns)), 0 * columns, columns, gains),
    )
    try:
        with program.temporary_changes():
            program.columns.require(every, np.maximum(source.floor[rows], settings.alpha_min))
            values = feasible.solve(columns, gains, TIME_SHARE)
            # Among ties, first the highest α, and then as near to the cores as can be.
            program.rows.hold(total, feasible.value)
            for target in (alpha, every) if (values[every] < 1).any() else ():
                try:
                    values = feasible.solve(target, 1.0, TIME_SHARE)
                except NoPlanError:
                    program.proved = False
                    break
                program.columns.hold(target, values[target])
    except NoPlanError as stop:
        if stop.status == "infeasible":
            with program.temporary_changes():
                program.columns.require(every, settings.alpha_min)
                linear = Shapes(np.full(len(every), "linear"))
                stop.why = conflicting_floors(task, every, rows + 1, linear)
        if stop.status == "infeasible" and not stop.why and settings.alpha_min > 0 and len(every):
            stop.why = floor_too_high(
                settings.alpha_min, feasible.solve(alpha, 1.0)[alpha[0]], program.proved
            )
        stop.goal = 0
        raise

    plan = values[feasible.x]
    end = np.where(task.reduced.goals.hard, task.reduced.goals.target, feasible.gains @ plan)
    search = _YuLiSearch(
        replace(task, settings=replace(settings, alpha_min=0.0)), EndPoints(end, end)
    )
    search.solution = plan
    search.choice = choose_numbers(source, settings, plan, sides, [values[m] for m in members])
    task.details["numbers"] = search.choice.numbers
    if search.choice.row_satisfactions.min(initial=1) == 0:
        task.notes.append(
            "α is 0: the plan works only if some number comes out at the very edge of what was "
            "thought possible. Set alpha_min, or raise the penalties, for a safer plan."
        )
    return search


def score(search: Search) -> float:
    cost = search.choice.cost if isinstance(search, _YuLiSearch) else 0.0
    return float(search.reduced.values(search.reduced.goals.gains @ search.solution - cost)[0])


def _add_side(feasible: FeasibleSet, side: RowSide) -> Ints:
    """Add the rows  core·x + Σ spread·m ≤ limit + Σ spread,  and return the columns m."""
    program = feasible.program
    members = program.add_columns(len(side.spreads), 0.0, 1.0)
    count = side.core.shape[0]
    rows = side.core.widened(len(program.columns)).plus(side.rows, members, side.spreads)
    graded = np.bincount(side.rows, minlength=count) > 0
    edge = side.limit + np.bincount(side.rows, side.spreads, count)
    program.add_rows(-np.inf, edge[graded], matrix=rows.take_rows(graded))
    tied = side.columns >= 0
    program.add_rows(1.0, np.inf, (members[tied], 1.0), (feasible.x[side.columns[tied]], 1.0))
    return members


def verdict(search: Search) -> str:
    alpha, plan = float(search.degrees.min()), f"puts {phrases.objective_value(search)}"
    if isinstance(search, _YuLiSearch) and search.choice.cost:
        plan += f", or {show(score(search))} after penalties"
    if alpha == 1:
        return f"{plan}, and works with every fuzzy number in its core."
    if alpha == 0:
        return f"{plan}, but works only with some number at the edge of what is possible."
    return f"{plan}, and works with numbers whose membership is at least {percent(alpha)}."


METHOD = Method(
    suits="Yes-or-no choices whose coefficients are fuzzy numbers.",
    prepare=prepare,
    find=find,
    score=score,
    scores="the objective after penalties",
    verdict=verdict,
    objectives="one",
    uses=Uses.TOLERANCES | Uses.SPREADS | Uses.FLOORS,
    settings=("rhs_penalty", "coefficient_penalty"),
    interpretation=(
        "Each fuzzy number is taken to come out as suits the plan, and the distance from its most "
        "likely values is charged to the objective. The settings rhs_penalty and "
        "coefficient_penalty price that, and alpha_min limits it."
    ),
    is_worth_comparing=lambda reduced: (
        reduced.source.has_fuzzy_numbers and bool(reduced.source.integer.any())
    ),
)
