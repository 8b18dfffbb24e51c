"""three-point: a row and a goal for each corner (Ramík and Římánek; Correa-Henao and Peña-Zapata).

A_k·x + a_k ≤ b_k   and the goal   c_k·x + d_k     at each corner k that differs from the one before
"""

from collections.abc import Iterator

import numpy as np

from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions.corner_order import ordered_corners
from xlfuzzy.reductions.goals import LIKELY, Goal, Goals, gather
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.reduction import Reduction
from xlfuzzy.reductions.rows import Rows, join, rows_of

_CORNERS = "lowest", "start of the core", "end of the core", "highest"


def rows(model: Model, settings: Settings, helpers: Helpers) -> Rows:
    return join(corner_rows(model, np.ones(len(model.rhs), dtype=bool)))


def corner_rows(model: Model, chosen: Bools) -> Iterator[Rows]:
    """The rows of the chosen constraints, corner by corner."""
    block, (lower, upper) = model.fuzzy_matrix, model.sides()
    limits = model.fuzzy_rhs - block.constant_spread
    corners, differs = ordered_corners(model, "matrix", block), chosen
    for corner in range(4):
        if corner:
            differs = limits[:, corner] != limits[:, corner - 1]
            differs[block.rows[corners[:, corner] != corners[:, corner - 1]]] = True
            differs &= chosen
        if not corner or differs.any():
            matrix = block.with_values(corners[:, corner])
            yield rows_of(model, matrix, limits[:, corner], lower & differs, upper & differs)


def goals(model: Model, settings: Settings, helpers: Helpers) -> Goals:
    """A goal for each distinct corner of each objective."""
    block = model.fuzzy_objectives
    corners = ordered_corners(model, "objectives", block)
    matrices = [block.with_values(corners[:, corner]).to_dense() for corner in range(4)]
    found = []
    for owner, offsets in enumerate(block.constant_spread):
        a, b, c, d = (
            Goal(owner, name, matrix[owner], offset)
            for name, matrix, offset in zip(_CORNERS, matrices, offsets, strict=True)
        )
        if _differ(a, b):
            found.append(a)
        found += [b, c] if _differ(b, c) else [b._replace(corner=LIKELY)]
        if _differ(c, d):
            found.append(d)
    return gather(model, found)


def _differ(one: Goal, other: Goal) -> bool:
    return one.offset != other.offset or not np.array_equal(one.coefficients, other.coefficients)


REDUCTION = Reduction(
    rows=rows,
    goals=goals,
    row_words=(
        "must hold with all its numbers at their lowest, all at their most likely, and all at "
        "their highest, so the spread of its limit gives no room. A high coefficient with a "
        "low limit, or the reverse, can still break it."
    ),
    goal_words=(
        "is judged at its lowest, most likely and highest, and is as satisfied as the "
        "weakest of these."
    ),
)
