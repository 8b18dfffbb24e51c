"""auto: a fuzzy limit on plain coefficients is read as a tolerance. All else is three-point.

a·x ≤ (b1, b2, b3, b4)   is fully met up to b3, and not at all from b4

A hard goal on plain coefficients is held at the most likely value of a vague constant.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import with_fields
from xlfuzzy.reductions import three_point
from xlfuzzy.reductions.goals import Goals
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.rows import Rows, join, rows_of


def softened(model: Model) -> Bools:
    """The constraints whose fuzzy limit this reduction reads as a tolerance."""
    return model.fuzzy_limit & ~model.fuzzy_matrix.fuzzy_rows


def rows(model: Model, settings: Settings, helpers: Helpers) -> Rows:
    """Three-point rows, and a soft row for each plain constraint with a fuzzy limit."""
    soft, (lower, upper), limits = softened(model), model.sides(), model.fuzzy_rhs
    parts = list(three_point.corner_rows(model, ~soft))
    if soft.any():
        a, b, c, d = limits[soft].T
        plain = rows_of(model, model.fuzzy_matrix.crisp, limits[:, 1], lower & soft, upper & soft)
        high = np.where(upper[soft], c, np.inf)
        below, above = plain.below + lower[soft] * (b - a), plain.above + upper[soft] * (d - c)
        parts.append(replace(plain, high=high, below=below, above=above))
    return join(parts)


def held_at_likely(model: Model) -> Bools:
    """The objectives with a hard goal, whose only fuzzy number is their constant."""
    block, is_hard = model.fuzzy_objectives, ~np.isnan(model.goal) & (model.goal_tolerance == 0)
    held: Bools = is_hard & block.fuzzy_rows & ~block.has_fuzzy_entry
    return held


def goals(model: Model, settings: Settings, helpers: Helpers) -> Goals:
    """Three-point goals, but only the most likely one for those `held_at_likely`."""
    block = model.fuzzy_objectives
    spread = np.where(held_at_likely(model)[:, None], 0.0, block.constant_spread)
    plainer = with_fields(model, fuzzy_objectives=replace(block, constant_spread=spread))
    return three_point.goals(plainer, settings, helpers)


REDUCTION = replace(three_point.REDUCTION, rows=rows, goals=goals)
