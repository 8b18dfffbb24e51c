"""For the method fully-fuzzy: each variable that is a triangle (l, m, u) becomes three columns.

They are l, m − l and u − m, so that bounds alone keep the corners in order. The l columns stand in
the variables' own places, and the others follow. They are variables of a new model, and not
helpers, since the result shows them.
"""

import numpy as np

from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.model.model import Model
from xlfuzzy.reductions.corner_order import ordered_corners
from xlfuzzy.reductions.goals import goals_of
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.rows import join, rows_of

_CORNERS = _LOW, _MIDDLE, _HIGH = 0, 1, 3


def split(model: Model) -> Reduced:
    """The crisp program, with each row at all three corners.

    A fuzzy variable's maximum is on its u, and so becomes a row, which a conflict may name.
    """
    fuzzy, width = np.flatnonzero(model.fuzzy_variable), len(model.variables)
    capped, added = np.flatnonzero(np.isfinite(model.max[fuzzy])), 2 * len(fuzzy)
    columns = np.column_stack([fuzzy[capped], width + capped, width + len(fuzzy) + capped]).ravel()
    tops = Sparse.from_entries(
        (len(capped), width + added), np.arange(len(columns)) // 3, columns, np.ones(len(columns))
    )

    def rows_at(corner: int) -> tuple[Sparse, Floats]:
        matrix = Sparse.stack([_corner_matrix(model, "matrix", corner), tops])
        limits = (model.fuzzy_rhs - model.fuzzy_matrix.constant_spread)[:, corner]
        return matrix, np.append(limits, model.max[fuzzy[capped]])

    plain = Model(
        _corner_matrix(model, "objectives", _MIDDLE),
        model.sense,
        rows_at(_MIDDLE)[0],
        [*model.relation, *["<="] * len(capped)],
        rows_at(_MIDDLE)[1],
        goal=np.where(model.goal_tolerance > 0, np.nan, model.goal),
        objective_constant=model.objective_constant,
        type=[*(kind.replace("fuzzy", "continuous") for kind in model.type), *[None] * added],
        min=np.append(model.min, np.zeros(added)),
        max=np.append(model.max, np.full(added, np.inf)),
        variables=[*model.variables, *[None] * added],
        objective_names=model.objective_names,
        constraint_names=[
            *model.constraint_names,
            *(f"the maximum of {model.variables[place]}" for place in fuzzy[capped]),
        ],
    )
    parts = [rows_of(plain, *rows_at(c), *plain.sides()) for c in _CORNERS]
    return Reduced.of(plain, goals_of(plain, plain.objectives), join(parts))


def objective_corners(model: Model) -> Floats:
    """The coefficients of the objective's lowest, most likely and highest value, by column."""
    return np.array([_corner_matrix(model, "objectives", c).to_dense()[0] for c in _CORNERS])


def objective_constants(model: Model) -> Floats:
    """The lowest, most likely and highest value of the objective's constant."""
    corners: Floats = model.fuzzy_objectives.constant_spread[0] + model.objective_constant[0]
    return corners[list(_CORNERS)]


def plan_and_triangles(model: Model, solution: Floats) -> tuple[Floats, Floats]:
    """The way back: the most likely plan, and a row (l, m, u) for each fuzzy variable."""
    fuzzy, count = np.flatnonzero(model.fuzzy_variable), len(model.variables)
    corners = np.cumsum([solution[fuzzy], *np.split(solution[count:], 2)], axis=0)
    corners = np.minimum(corners, model.max[fuzzy])
    plan = solution[:count].copy()
    plan[fuzzy] = corners[1]
    return plan, corners.T


def variable_of_column(model: Model) -> Ints:
    """The user's variable that each split column belongs to."""
    fuzzy = np.flatnonzero(model.fuzzy_variable)
    return np.concatenate([np.arange(len(model.variables)), fuzzy, fuzzy])


def _corner_matrix(model: Model, field: str, corner: int) -> Sparse:
    """One corner of each row's sum of products, in the split columns."""
    block = model.fuzzy_objectives if field == "objectives" else model.fuzzy_matrix
    plain = block.with_values(ordered_corners(model, field, block)[:, corner])
    fuzzy, width = model.fuzzy_variable, plain.shape[1]
    rise, count = width + np.cumsum(fuzzy) - 1, int(fuzzy.sum())
    takes_u = fuzzy[plain.columns] & (corner != _MIDDLE) & ((plain.values > 0) == (corner == _HIGH))
    matrix = plain.widened(width + 2 * count)
    past_l = fuzzy[plain.columns] if corner == _MIDDLE else takes_u
    for takes, shift in ((past_l, 0), (takes_u, count)):
        columns = rise[plain.columns[takes]] + shift
        matrix = matrix.plus(plain.rows[takes], columns, plain.values[takes])
    return matrix
