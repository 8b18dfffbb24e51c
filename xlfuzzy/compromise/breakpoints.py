"""The exact breakpoints of a sweep with one continuous objective and linear shapes.

With the level h as a column of its own, the best gain z is concave and piecewise linear in h.
Between two known points whose chord falls by s for each unit of h,

    maximise  z + s·h

gives a point on the chord if the line is straight there, and otherwise a bend. That takes about two
solves for each bend, and no dual values.
"""

import itertools
from typing import NamedTuple

import numpy as np

from xlfuzzy.compromise.search import Search
from xlfuzzy.model.arrays import Bools, Floats, Ints
from xlfuzzy.model.details import Breakpoint
from xlfuzzy.model.rounding import rounded

MOST_BENDS = 100


class _Point(NamedTuple):
    """A point on the sweep's line, with the solution that reaches it."""

    level: float
    gain: float
    solution: Floats


def is_piecewise_linear(search: Search) -> bool:
    """Whether the best gain is piecewise linear in the level, as `breakpoints` needs."""
    reduced = search.reduced
    linear = not search.shapes[reduced.objective_count :].curved.any()
    return bool(
        linear
        and reduced.soft.any()
        and len(reduced.goals) == 1
        and not reduced.columns.integer.any()
        and not reduced.risks
    )


def breakpoints(search: Search, first: float, last: float) -> tuple[Breakpoint, ...] | None:
    """The ends and bends from the level `first` to `last`, or as far as there is a plan.

    None if there are too many.
    """
    feasible, program = search.feasible, search.feasible.program
    level = program.add_columns(1, first, last)
    program.add_rows(-np.inf, 0.0, (level, 1.0), (feasible.row_met, -1.0))
    with program.temporary_changes():
        program.columns.upper[level] = first
        start = _highest(search, level, 0.0)
    with program.temporary_changes():
        program.columns.hold(level, feasible.solve(level, 1.0)[level])
        end = _highest(search, level, 0.0)
    size = float(
        np.abs(feasible.gains[0]) @ np.maximum(np.abs(start.solution), np.abs(end.solution))
    )
    noise = program.precision * (size + 10 * (start.gain - end.gain))

    points, ahead = [start], [end] if end.level > first + 1e-12 else []
    while ahead:
        left, right = points[-1], ahead[-1]
        found = _highest(search, level, (left.gain - right.gain) / (right.level - left.level))
        if left.level < found.level < right.level and _height(left, found, right) > noise:
            ahead.append(found)
        else:
            points.append(ahead.pop())
            # Where a whole piece ties, the solver may have stopped inside it.
            if len(points) > 2 and _height(*points[-3:]) <= noise:
                del points[-2]
        if len(points) + len(ahead) > MOST_BENDS + 2:
            return None
    return _as_breakpoints(search, points)


def _highest(search: Search, level: Ints, slope: float) -> _Point:
    """The point that maximises gain + slope·level."""
    feasible, gains = search.feasible, search.feasible.gains[0]
    values = feasible.solve(np.append(feasible.x, level), np.append(gains, slope))
    solution = feasible.solution_in(values)
    return _Point(float(values[level[0]]), float(gains @ solution), solution)


def _height(left: _Point, middle: _Point, right: _Point) -> float:
    """How far the middle point lies above the chord."""
    share = (middle.level - left.level) / (right.level - left.level)
    return middle.gain - left.gain - share * (right.gain - left.gain)


def _as_breakpoints(search: Search, points: list[_Point]) -> tuple[Breakpoint, ...]:
    """The points as results, each with the rows and bounds that start or stop binding there.

    What is tight at both ends of a piece is tight all along it.
    """
    source, states = search.reduced.source, [_tight(search, point) for point in points]
    pieces = [[a & b for a, b in zip(*ends, strict=True)] for ends in itertools.pairwise(states)]

    def constraints(rows: Bools) -> tuple[str, ...]:
        owners = np.unique(np.tile(search.reduced.rows.owner, 2)[rows])
        return tuple(source.constraint_names[row] for row in owners)

    def variables(bounds: Bools) -> dict[str, float]:
        values = np.append(source.min, source.max)[bounds].tolist()
        return dict(zip(itertools.compress(source.variables * 2, bounds), values, strict=True))

    found = []
    for place, point in enumerate(points):
        inner = 0 < place < len(pieces)
        before, after = pieces[place - 1 : place + 1] if inner else [states[place]] * 2
        found.append(
            Breakpoint(
                alpha=float(f"{point.level:.12g}"),
                objectives=tuple(
                    rounded(
                        source.objectives @ search.reduced.plan(point.solution)
                        + source.objective_constant
                    )
                ),
                starts_binding=constraints(after[0] & ~before[0]),
                stops_binding=constraints(before[0] & ~after[0]),
                reaches_bound=variables(after[1] & ~before[1]),
                leaves_bound=variables(before[1] & ~after[1]),
            )
        )
    return tuple(found)


def _tight(search: Search, point: _Point) -> list[Bools]:
    """Which rows are at their low and then their high end, and likewise which variables."""
    reduced, rows, plan = search.reduced, search.reduced.rows, search.reduced.plan(point.solution)
    usable = 1 - np.maximum(reduced.source.floor, point.level)[rows.owner]
    usage, near = rows.matrix.dot(point.solution), 100 * search.feasible.program.precision
    room = [usage - rows.low + usable * rows.below, rows.high + usable * rows.above - usage]
    spare = [plan - reduced.source.min, reduced.source.max - plan]
    return [
        np.ravel(room <= near * (rows.matrix.size(point.solution) + rows.below + rows.above)),
        np.ravel(spare <= near * np.abs(plan)),
    ]
