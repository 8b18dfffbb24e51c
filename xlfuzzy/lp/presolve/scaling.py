"""Scales rows, columns and costs, so that a solver's fixed tolerances suit every model.

A solver ignores a gain below 1e-7 a unit and drops coefficients below 1e-9. With budgets in
billions, the first makes it stop short of the optimum and call that optimal.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

_PASSES = 12
_TYPICAL_LIMIT, _TYPICAL_VALUE = 256.0, 4.0


def balance(matrix: Sparse, unit: Floats, adjustable: Bools) -> tuple[Floats, Floats]:
    """Return a factor for each row and a unit for each column that bring entries near 1.

    Columns that are not `adjustable` keep their `unit`. All are powers of two, so scaling adds
    no rounding error.
    """
    (height, width), size = matrix.shape, np.abs(matrix.values) * unit[matrix.columns]
    # A formula's rounding residue, such as 1e-17 for 0, must not set the scale.
    residue = (size < 1e-13 * _largest(matrix.rows, size, height)) & (
        size < 1e-13 * _largest(matrix.columns, size, width)
    )
    rows, columns, logs = matrix.rows[~residue], matrix.columns[~residue], np.log2(size[~residue])

    fixed = ~adjustable[columns]
    row_log = -_mean(rows, logs, height)
    anchored = np.bincount(rows[fixed], minlength=height) > 0
    row_log[anchored] = -_mean(rows[fixed], logs[fixed], height)[anchored]
    column_log = np.zeros(width)
    in_row, in_column = _group_sizes(rows, height), _group_sizes(columns, width)
    for _ in range(_PASSES):
        sums = np.bincount(columns, logs + row_log[rows], width)
        column_log, before = np.where(adjustable, -sums / in_column, 0.0), row_log
        row_log = -np.bincount(rows, logs + column_log[columns], height) / in_row
        if np.array_equal(row_log, before):
            break
    return np.exp2(np.round(row_log)), unit * np.exp2(np.round(column_log))


def magnitude(limits: Floats) -> float:
    """The common unit that brings the median of these limits to a few hundred."""
    sizes = np.sort(np.abs(limits[np.isfinite(limits) & (limits != 0)]))
    if not len(sizes):
        return 1.0
    # Huge numbers that stand for "no limit" may be the majority, and must not shrink the rest.
    common = min(sizes[(len(sizes) - 1) // 2] / _TYPICAL_LIMIT, max(sizes[0], 1.0))
    return float(np.exp2(np.round(np.log2(common))))


def cost_unit(cost: Floats) -> float:
    """The objective's scale: a power of two to divide the costs by.

    It brings the smallest cost to about 1, as far as that keeps the largest under a million.
    """
    sizes = np.abs(cost[cost != 0])
    if not len(sizes):
        return 1.0
    return float(np.exp2(np.floor(np.log2(max(sizes.min(), sizes.max() / 2**18)))))


class Rescaled(NamedTuple):
    """A problem in other units, with each column's unit, each row's factor and the cost's unit."""

    problem: Problem
    unit: Floats
    factor: Floats
    cost_unit: float


def rescaled(problem: Problem, sizes: Floats) -> Rescaled:
    """The problem scaled for columns whose values have these typical sizes."""
    unit = np.where(problem.integer, 1.0, np.exp2(np.round(np.log2(sizes / _TYPICAL_VALUE))))
    matrix, objective_unit = problem.matrix, cost_unit(problem.cost * unit)
    factor, _ = balance(matrix, unit, np.zeros(len(unit), dtype=bool))
    scaled = Problem(
        problem.cost * unit / objective_unit,
        problem.lower / unit,
        problem.upper / unit,
        problem.integer,
        replace(matrix, values=matrix.values * factor[matrix.rows] * unit[matrix.columns]),
        problem.row_lower * factor,
        problem.row_upper * factor,
        None if problem.start is None else problem.start / unit,
    )
    return Rescaled(scaled, unit, factor, objective_unit)


def _mean(groups: Ints, values: Floats, count: int) -> Floats:
    return np.bincount(groups, values, minlength=count) / _group_sizes(groups, count)


def _group_sizes(groups: Ints, count: int) -> Ints:
    """The size of each group, but at least 1, so that it can be divided by."""
    return np.maximum(np.bincount(groups, minlength=count), 1)


def _largest(groups: Ints, values: Floats, count: int) -> Floats:
    """For each value, the largest value in its group."""
    largest = np.zeros(count)
    np.maximum.at(largest, groups, values)
    return largest[groups]
