"""One round of the search: the linear program that stands for the chance constraint near a plan.

    margin ≥ what the cuts say at the centre's odds + a move along the row's own curve
    Σ the hazard that those moves add ≤ what is left of the budget

So the program itself shares out the risk: most goes to the rows where safety costs most.
"""

from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.curves import Centre, pieces_around
from xlfuzzy.chance.cuts import Cuts, Margins
from xlfuzzy.chance.risks import Risks
from xlfuzzy.lp.program import Program
from xlfuzzy.model.arrays import Floats, Ints, Sparse

# Cuts are made above the mean, by at least this tilt.
_LEAST_POSITION = 0.05


class Spending(NamedTuple):
    """The joint hazard in a round's program,  start + amounts·columns; and if any rows overlap."""

    start: float
    columns: Ints
    amounts: Floats
    overlaps: bool


class Rounds:
    """Adds the rows of a round to copies of one program, and keeps the cuts between them."""

    def __init__(self, risks: Risks, program: Program, columns: Ints) -> None:
        self._risks, self._count = risks, risks.limits.count
        bounds = program.columns.lower[columns], program.columns.upper[columns]
        self._limits, self._objectives = (
            Cuts(rows, columns, *bounds) for rows in (risks.limits, risks.objectives)
        )

    def add_limits(
        self, program: Program, centre: Centre, steps: Floats, is_open: bool
    ) -> Spending:
        """Add the margins that the limits need. If `is_open`, any will do, at some hazard."""
        joint, level, tails = centre.joint, centre.level, centre.joint.tails
        pieces = pieces_around(centre, steps, 1e-3 * self._sizes(joint.point) if is_open else None)
        columns = program.add_columns(len(pieces.rises), 0.0, 1.0)
        if is_open:
            program.columns.upper[columns[-self._count :]] = np.inf
        cut = level
        if (level.position < _LEAST_POSITION).any():
            cut = tails.at(np.maximum(level.position, _LEAST_POSITION))
        # A true margin grows with the weights as the tails' own does, in proportion.
        ratio = np.divide(
            joint.margins(cut), cut.margin, out=np.ones(self._count), where=tails.is_vague
        )
        stretch = np.clip(ratio, 1e-3, 10.0)
        needed, drops = _times(self._limits.margins(program, tails, cut), stretch), pieces.drops
        top = joint.margins(level) - stretch * cut.margin + pieces.top
        matrix = needed.matrix.plus(drops.rows, columns[drops.columns], -drops.values)
        _require(
            program, self._risks.margins[: self._count], Margins(needed.constant + top, matrix)
        )
        return Spending(pieces.start, columns, pieces.rises, pieces.overlaps)

    def add_objectives(self, program: Program, point: Floats, caution: Floats) -> None:
        """Add the margins of the cautious objectives, each times its `caution`."""
        rows, wanted = self._risks.objectives, self._risks.objective_margins(point)
        tails = rows.tails(point)
        level = tails.at_margin(tails.tail_mean(1 - self._risks.confidence))
        stretch = np.divide(wanted, level.margin, out=np.ones(rows.count), where=tails.is_vague)
        needed = _times(self._objectives.margins(program, tails, level), stretch * caution)
        _require(program, self._risks.margins[self._count :], needed)

    def note_use(self, values: Floats) -> None:
        """Tell the cuts of the latest program's solution."""
        self._limits.note_use(values)
        self._objectives.note_use(values)

    def _sizes(self, point: Floats) -> Floats:
        """The size of each row's terms, or of its coefficients where those vanish."""
        room = self._risks.room
        sizes = room.size(point)
        return np.where(sizes > 0, sizes, room.size(np.ones(len(point))) + 1e-9)


def _times(rows: Margins, factors: Floats) -> Margins:
    matrix = rows.matrix
    values = matrix.values * factors[matrix.rows]
    return Margins(
        rows.constant * factors, Sparse(matrix.shape, matrix.rows, matrix.columns, values)
    )


def _require(program: Program, margins: Ints, needed: Margins) -> None:
    program.add_rows(-np.inf, -needed.constant, (margins, -1.0), matrix=needed.matrix)
