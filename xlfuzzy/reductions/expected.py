"""expected: rows compare expected intervals [E1, E2] at the degree h (Jiménez et al., 2007).

    A·x ≥ b   is   ((1 − h)·E2(A) + h·E1(A))·x ≥ h·E2(b) + (1 − h)·E1(b)

A <= row mirrors that, and an = row is both at h/2. An objective takes its expected value, which is
Yager's ranking.
"""

import numpy as np

from xlfuzzy.fuzzy.number import expected_interval
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions import ranking
from xlfuzzy.reductions.corner_order import ordered_corners
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.reduction import Reduction
from xlfuzzy.reductions.rows import Rows, join, rows_of

_YAGER = ranking.by("yager")


def rows(model: Model, settings: Settings, helpers: Helpers) -> Rows:
    return rows_at(model, settings.level)


def rows_at(model: Model, degree: float | Floats) -> Rows:
    """The rows at one degree h, or at one for each constraint."""
    block, (lower, upper) = model.fuzzy_matrix, model.sides()
    corners, fuzzy = ordered_corners(model, "matrix", block), model.fuzzy_row
    h = np.where(lower & upper, degree / 2, degree)

    def between(numbers: Floats, toward_high: Floats) -> Floats:
        low, high = expected_interval(numbers)
        return low + toward_high * (high - low)

    parts = []
    for share, sides in ((h, (lower, upper & ~fuzzy)), (1 - h, (lower & False, upper & fuzzy))):
        matrix = block.with_values(between(corners, 1 - share[block.rows]))
        limit = between(model.fuzzy_rhs, share) - between(block.constant_spread, 1 - share)
        parts.append(rows_of(model, matrix, limit, *sides))
    return join(parts)


REDUCTION = Reduction(
    rows=rows,
    goals=_YAGER.goals,
    row_words=(
        "must hold to the degree {level:g}, on a scale from 0, where its numbers "
        "come out well, to 1, where they come out badly. That degree is the setting level."
    ),
    goal_words=_YAGER.goal_words,
    row_settings=("level",),
)
