"""For the method cuts: the best or the worst case of a model with one objective."""

from dataclasses import replace

import numpy as np

from xlfuzzy.model.model import Model
from xlfuzzy.reductions.corner_order import ordered_corners
from xlfuzzy.reductions.goals import goals_of
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.rows import rows_of


def extreme_case(model: Model, favourable: bool) -> Reduced:
    """The model with each number at the end of its support that helps the plan most, or least."""
    gains, block, (lower, upper) = model.fuzzy_objectives, model.fuzzy_matrix, model.sides()
    corner = 3 if favourable == (model.sense[0] == "max") else 0
    objectives = gains.with_values(ordered_corners(model, "objectives", gains)[:, corner])
    takes_low, corners = upper == favourable, ordered_corners(model, "matrix", block)
    matrix = block.with_values(np.where(takes_low[block.rows], corners[:, 0], corners[:, 3]))
    room = model.fuzzy_rhs - block.constant_spread[:, ::-1]
    limits = np.where(takes_low, room[:, 3], room[:, 0])
    goals = goals_of(model, objectives.to_dense(), gains.constant_spread[:, corner])
    # A typed goal says what is wanted, and not what the optimum can be.
    goals = replace(goals, target=np.array([np.nan]))
    rows = rows_of(model, matrix, limits, lower, upper)
    return Reduced.of(model, goals, rows).without_tolerances()
