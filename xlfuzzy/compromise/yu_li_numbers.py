"""The moves that yu-li may make, and the value that each fuzzy number ends up with."""

from dataclasses import dataclass, replace

import numpy as np

from xlfuzzy.fuzzy.number import has_spread, most_likely
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.details import ChosenNumber
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import quote

# The columns of the numbers that multiply no variable.
_CONSTANT, _LIMIT = -2, -1


@dataclass(frozen=True, eq=False)
class RowSide:
    """The upper limits (`sign` 1) or the lower ones (−1), both written as core·x ≤ limit.

    Every number stands at the end of its core that suits the row. Each that can go further has
    a row, a column (negative for a constant or a limit), a spread, and a place among the numbers.
    """

    sign: int
    holds: Bools
    core: Sparse
    limit: Floats
    rows: Ints
    columns: Ints
    spreads: Floats
    places: Ints

    def penalties(self, settings: Settings) -> Floats:
        """What each number's move costs for each unit."""
        return np.where(self.columns == _LIMIT, settings.rhs_penalty, settings.coefficient_penalty)


@dataclass(frozen=True, eq=False)
class ChosenNumbers:
    """The value of each fuzzy number, each row's least membership, and the total penalty."""

    numbers: tuple[ChosenNumber, ...]
    fuzzy_rows: Bools
    row_satisfactions: Floats
    cost: float


def _numbers(model: Model) -> tuple[Ints, Ints, Floats]:
    """The rows, columns and corners of the fuzzy entries, all constants and all limits.

    A constant is measured from its most likely value, and a tolerance widens its limit.
    """
    block, (floor, ceiling), count = model.fuzzy_matrix, model.sides(), len(model.rhs)
    limits = model.fuzzy_rhs.copy()
    limits[:, 0] -= floor * model.tolerance
    limits[:, 3] += ceiling * model.tolerance
    rows = np.append(block.rows, np.tile(np.arange(count), 2))
    columns = np.append(block.columns, np.repeat([_CONSTANT, _LIMIT], count))
    return rows, columns, np.concatenate([block.corners, block.constant_spread, limits])


def _net_limits(values: Floats, columns: Ints) -> Floats:
    """Each limit less its constant, given a value for each number."""
    net: Floats = values[columns == _LIMIT] - values[columns == _CONSTANT]
    return net


def _easing(corners: Floats, columns: Ints, sign: int) -> tuple[Floats, Floats]:
    """The end of each core, and of each support, that eases this side."""
    upward = (columns == _LIMIT) == (sign > 0)
    return np.where(upward, corners[:, 2], corners[:, 1]), np.where(
        upward, corners[:, 3], corners[:, 0]
    )


def sides_of(model: Model) -> list[RowSide]:
    """The model's lower limits, and its upper ones."""
    (rows, columns, corners), sides = _numbers(model), []
    for sign, holds in zip((-1, 1), model.sides(), strict=True):
        core, edge = _easing(corners, columns, sign)
        matrix = model.fuzzy_matrix.with_values(core[columns >= 0])
        at = np.flatnonzero(holds[rows] & (edge != core))
        signed = replace(matrix, values=sign * matrix.values), sign * _net_limits(core, columns)
        sides.append(
            RowSide(sign, holds, *signed, rows[at], columns[at], np.abs(edge - core)[at], at)
        )
    return sides


def choose_numbers(
    model: Model, settings: Settings, plan: Floats, sides: list[RowSide], memberships: list[Floats]
) -> ChosenNumbers:
    """Give each fuzzy number its value under a plan.

    A row's numbers move from the most likely only as far as the plan needs, cores first.
    """
    (rows, columns, corners), count = _numbers(model), len(model.rhs)
    amounts = np.append(plan, [1.0, 1.0])[columns]
    values, degrees, cost = most_likely(corners), np.ones(len(rows)), 0.0
    for side, members in zip(sides, memberships, strict=True):
        need = np.where(side.holds, side.sign * (model.matrix.dot(plan) - model.rhs), 0.0)
        core, edge = _easing(corners, columns, side.sign)
        free = (core - most_likely(corners)) * amounts
        room = np.bincount(rows, np.abs(free), count)
        values += free * np.clip(np.divide(need, room, out=0 * need, where=room > 0), 0, 1)[rows]
        moved = np.where((members > 1 - 1e-9) | (need <= room)[side.rows], 0.0, 1 - members)
        values[side.places] += moved * (edge - core)[side.places]
        degrees[side.places] -= np.where(moved > 1 - 1e-9, 1.0, moved)
        cost += float(side.penalties(settings) @ (moved * side.spreads))
    _audit(model, plan, values[columns >= 0], _net_limits(values, columns))

    found, fuzzy = _objective_numbers(model, plan), has_spread(corners)
    for place in (place for place in np.argsort(rows, kind="stable") if fuzzy[place]):
        name = model.constraint_names[rows[place]]
        variable, shift = _as_stated(model, rows[place], columns[place])
        number, value = corners[place] + shift, values[place] + shift
        found.append(_chosen(name, variable, number, value, degrees[place]))
    row_satisfactions = np.ones(count)
    np.minimum.at(row_satisfactions, rows, degrees)
    return ChosenNumbers(tuple(found), np.bincount(rows, fuzzy, count) > 0, row_satisfactions, cost)


def _objective_numbers(model: Model, plan: Floats) -> list[ChosenNumber]:
    """The objective's fuzzy numbers. Those that count are at the better end of their cores."""
    block, toward = model.fuzzy_objectives, 2 if model.sense[0] == "max" else 1
    name = model.objective_names[0]
    kept = np.where(plan[block.columns] > 0, block.corners[:, toward], most_likely(block.corners))
    found = [
        _chosen(name, model.variables[column], number, value, 1.0)
        for column, number, value in zip(block.columns, block.corners, kept, strict=True)
    ]
    if has_spread(constant := block.constant_spread[0] + model.objective_constant[0]):
        found.append(_chosen(name, "the constant", constant, constant[toward], 1.0))
    return found


def _as_stated(model: Model, row: int, column: int) -> tuple[str | None, float]:
    """What a row's number is shown under, and what to add to it to get the user's own figure."""
    stated = model.stated
    if column >= 0:
        return model.variables[column], 0.0
    if column == _LIMIT:
        return None, stated.constant[row]
    if stated.subtracted[row] and has_spread(stated.limits[row]):
        return "the constant less the limit", -model.rhs[row]
    return "the constant", stated.constant[row]


def _chosen(
    row: str, variable: str | None, number: Floats, value: float, degree: float
) -> ChosenNumber:
    value, degree, a, b, c, d = rounded(np.array([value, degree, *number]))
    return ChosenNumber(
        row=row, variable=variable, number=(a, b, c, d), value=value, membership=degree
    )


def _audit(model: Model, plan: Floats, entries: Floats, limits: Floats) -> None:
    """Raise SolverError unless the plan holds with the chosen numbers."""
    matrix, (floor, ceiling) = model.fuzzy_matrix.with_values(entries), model.sides()
    excess, allowed = matrix.dot(plan) - limits, 1e-6 * (matrix.size(plan) + np.abs(limits)) + 1e-9
    for row in np.flatnonzero((ceiling & (excess > allowed)) | (floor & (-excess > allowed))):
        raise SolverError(f"the solver's plan breaks {quote(model.constraint_names[row])}")
