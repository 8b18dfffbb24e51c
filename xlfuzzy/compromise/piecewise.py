"""Curved satisfactions as straight pieces, for the methods that add satisfactions up.

    met ≥ first + Σ width·δ        μ ≤ μ(first) + Σ rise·δ        0 ≤ δ ≤ 1

`met` is 1 − u. Where the curve flattens, a maximum fills the pieces in order by itself. Where
it steepens, a binary switch lets a run of pieces start only once the run before is full.
"""

import numpy as np

from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.lp.program import Program
from xlfuzzy.model.arrays import Floats, Ints, Sparse

ERROR = 5e-4
"""How far the pieces may lie from the curve."""


def add_curves(program: Program, met: Ints, shapes: Shapes) -> Ints:
    """Return a column for each satisfaction. A linear one is its own `met` column."""
    columns = met.copy()
    floors = np.maximum(program.columns.lower, program.columns.held)[met]
    for place in np.flatnonzero(shapes.curved):
        first = min(max(floors[place] - 1e-4, 0.0), 0.999)
        columns[place] = _add_curve(program, met[place], *_corners(shapes[[place]], first))
    return columns


def _corners(shape: Shapes, first: float) -> tuple[Floats, Floats]:
    """The ends of the pieces, and the satisfaction at each.

    They lie close together where the curve bends: a piece of width w is off by w²·|μ''| / 8.
    """
    grid = np.linspace(first, 1, 2001)
    bend = np.abs(np.diff(shape.degree(1 - grid), 2))
    needed = np.concatenate([[0], np.cumsum(np.sqrt(bend / (8 * ERROR / 2)) + 1e-9)])
    marks = np.linspace(0, needed[-1], int(needed[-1]) + 2)
    points = np.interp(marks, needed, np.linspace(first, 1, len(needed)))
    return points, shape.degree(1 - points)


def _add_curve(program: Program, met: int, points: Floats, degrees: Floats) -> int:
    """Add the columns and rows of one curve, and return its column μ."""
    widths, rises = np.diff(points), np.diff(degrees)
    run = np.concatenate([[0], np.cumsum(np.diff(rises / widths) > 1e-9)])
    fills = program.add_columns(len(widths), 0.0, 1.0)
    switches = program.add_columns(int(run[-1]), 0.0, 1.0, integer=True)
    degree = int(program.add_columns(1, 0.0, 1.0)[0])

    count = len(fills) + 1
    sums = Sparse.from_entries(
        (2, len(program.columns)),
        np.repeat([0, 1], count),
        [met, *fills, degree, *fills],
        [1, *-widths, -1, *rises],
    )
    program.add_rows([points[0], -degrees[0]], np.inf, matrix=sums)
    if len(switches):
        later, earlier = run > 0, run < run[-1]
        program.add_rows(-np.inf, 0.0, (fills[later], 1.0), (switches[run[later] - 1], -1.0))
        program.add_rows(0.0, np.inf, (fills[earlier], 1.0), (switches[run[earlier]], -1.0))
    return degree
