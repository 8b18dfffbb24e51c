"""The `coefficients` treatments, which turn fuzzy numbers (a, b, c, d) into crisp ones.

auto          A crisp row with a fuzzy limit is soft. All else is three-point.
three-point   A row or a goal for each corner (Ramík and Římánek; Correa-Henao and Peña-Zapata).
expected      Expected intervals, compared at `level` (Jiménez et al.).
lai-hwang     Goals for an objective's peak and two spreads, and a weighted mean in the rows.
a ranking     One number in the place of each fuzzy one.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from xlfuzzy.fuzzy.number import expected_interval, most_likely
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.coefficients import Block
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import changed
from xlfuzzy.model.words import quote
from xlfuzzy.reductions.reduced import ABOVE, BELOW, LIKELY, Goals, Reduced, Rows

CORNERWISE = ("auto", "three-point")


def reduce(model: Model, settings: Settings) -> Reduced:
    def ranking(rule: str) -> Callable[[Floats], Floats]:
        return lambda corners: rank(
            corners, rule, settings.level, settings.optimism, settings.exponent
        )

    rule = settings.coefficients
    if rule in CORNERWISE:
        parts = list(_corner_rows(model, soft_limits=rule == "auto"))
    elif rule == "expected":
        parts = list(expected_rows(model, settings.level))
    else:
        ranked, block = ranking(rule), model.fuzzy_matrix
        model = changed(model, tolerance=ranked(model.fuzzy_tolerance))
        matrix = block.with_values(ranked(block.corners))
        parts = [rows_of(model, matrix, ranked(model.fuzzy_rhs), *model.sides())]

    rule = settings.objective_rule
    if rule in CORNERWISE:
        goals = _corner_goals(model)
    elif rule == "lai-hwang":
        goals = _peak_and_spread_goals(model)
    else:
        goals = ranked_goals(model, ranking(rule))
    return Reduced(model, goals, join(parts))


def ranked_goals(model: Model, ranked: Callable[[Floats], Floats]) -> Goals:
    block = model.fuzzy_objectives
    return goals_of(model, block.with_values(ranked(block.corners)).to_dense())


def goals_of(model: Model, objectives: Floats) -> Goals:
    """A goal for each objective, with these coefficients."""
    return _goals(model, [(owner, LIKELY, row) for owner, row in enumerate(objectives)])


def rows_of(model: Model, matrix: Sparse, limit: Floats, floor: Bools, ceiling: Bools) -> Rows:
    """A row for each constraint that has a `floor` or a `ceiling`."""
    kept = floor | ceiling
    return Rows(
        matrix.take_rows(kept),
        np.where(floor, limit, -np.inf)[kept],
        np.where(ceiling, limit, np.inf)[kept],
        (floor * model.tolerance)[kept],
        (ceiling * model.tolerance)[kept],
        np.flatnonzero(kept),
    )


def join(parts: list[Rows]) -> Rows:
    fields = ("low", "high", "below", "above", "owner")
    joined = (np.concatenate([getattr(part, field) for part in parts]) for field in fields)
    return Rows(Sparse.stack([part.matrix for part in parts]), *joined)


def _goals(model: Model, found: list[tuple[int, str, Floats]]) -> Goals:
    """A typed goal and a constant belong to an objective's values, and not to its spreads."""
    owner = np.array([each[0] for each in found], dtype=np.int64)
    corners = tuple(each[1] for each in found)
    rows = np.array([each[2] for each in found]).reshape(len(found), len(model.variables))
    is_value = np.array([corner not in (BELOW, ABOVE) for corner in corners], dtype=bool)
    sign = model.sign[owner] * [-1 if corner == BELOW else 1 for corner in corners]
    target = model.sign * (model.goal - model.objective_constant)
    return Goals(
        sign[:, None] * rows,
        np.where(is_value, target[owner], np.nan),
        is_value * model.goal_tolerance[owner],
        owner,
        corners,
        sign,
        is_value * model.objective_constant[owner],
    )


def _peak_and_spread_goals(model: Model) -> Goals:
    """Lai and Hwang (1992). A maximum raises m·x, lowers (m − a)·x and raises (d − m)·x."""
    block, corners = model.fuzzy_objectives, signed(model, "objectives", model.fuzzy_objectives)
    a, m, d = (
        block.with_values(values).to_dense()
        for values in (corners[:, 0], most_likely(corners), corners[:, 3])
    )
    found = []
    for owner in range(len(m)):
        spreads = (BELOW, m[owner] - a[owner]), (ABOVE, d[owner] - m[owner])
        found.append((owner, LIKELY, m[owner]))
        found += [(owner, name, row) for name, row in spreads if row.any()]
    return _goals(model, found)


def _corner_goals(model: Model) -> Goals:
    block, corners = model.fuzzy_objectives, signed(model, "objectives", model.fuzzy_objectives)
    a, b, c, d = (block.with_values(corners[:, corner]).to_dense() for corner in range(4))
    found = []
    for owner in range(len(a)):
        if np.array_equal(b[owner], c[owner]):
            core = [(LIKELY, b[owner])]
        else:
            core = [("start of the core", b[owner]), ("end of the core", c[owner])]
        if not np.array_equal(a[owner], b[owner]):
            core.insert(0, ("lowest", a[owner]))
        if not np.array_equal(d[owner], c[owner]):
            core.append(("highest", d[owner]))
        found += [(owner, name, row) for name, row in core]
    return _goals(model, found)


def _corner_rows(model: Model, soft_limits: bool) -> Iterator[Rows]:
    block, limits = model.fuzzy_matrix, model.fuzzy_rhs
    corners, (floor, ceiling) = signed(model, "matrix", block), model.sides()
    soft = model.fuzzy_limit & ~block.fuzzy_rows & soft_limits
    fresh = ~soft
    for corner in range(4):
        if corner:
            moved = block.rows[corners[:, corner] != corners[:, corner - 1]]
            fresh = ~soft & (limits[:, corner] != limits[:, corner - 1])
            fresh[moved] = True
        if not corner or fresh.any():
            matrix = block.with_values(corners[:, corner])
            yield rows_of(model, matrix, limits[:, corner], floor & fresh, ceiling & fresh)
    if soft.any():
        a, b, c, d = limits[soft].T
        rows = rows_of(model, block.crisp, limits[:, 1], floor & soft, ceiling & soft)
        yield replace(
            rows,
            high=np.where(ceiling[soft], c, np.inf),
            below=rows.below + floor[soft] * (b - a),
            above=rows.above + ceiling[soft] * (d - c),
        )


def expected_rows(model: Model, level: float | Floats) -> Iterator[Rows]:
    """>= is ((1−h)·E2(A) + h·E1(A))·x ≥ h·E2(b) + (1−h)·E1(b). <= mirrors it. = is both at h/2."""
    block, (floor, ceiling) = model.fuzzy_matrix, model.sides()
    corners, fuzzy = signed(model, "matrix", block), model.fuzzy_row
    h = np.where(floor & ceiling, level / 2, level)

    def between(numbers: Floats, toward_high: Floats) -> Floats:
        low, high = expected_interval(numbers)
        return low + toward_high * (high - low)

    for share, sides in ((h, (floor, ceiling & ~fuzzy)), (1 - h, (floor & False, ceiling & fuzzy))):
        matrix = block.with_values(between(corners, 1 - share[block.rows]))
        yield rows_of(model, matrix, between(model.fuzzy_rhs, share), *sides)


def signed(
    model: Model,
    field: str,
    block: Block,
    cure: str = "set coefficients to a ranking such as centroid",
) -> Floats:
    """The corners in the order of their products with the variables."""
    negative, positive = model.min[block.columns] < 0, model.max[block.columns] > 0
    faults = [
        Fault(
            f"this fuzzy number multiplies {quote(model.variables[column])}, which may be "
            "positive or negative, so its corners have no fixed order. Give the variable a "
            f"minimum of 0, or {cure}.",
            field=field,
            index=(int(row), int(column)),
        )
        for row, column in zip(
            block.rows[negative & positive], block.columns[negative & positive], strict=True
        )
    ]
    if faults:
        raise InputError(faults)
    return np.where(negative[:, None], block.corners[:, ::-1], block.corners)
