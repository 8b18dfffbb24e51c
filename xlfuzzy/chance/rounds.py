"""One round of the search: the linear program that stands for the chance constraint near a plan.

    margin ≥ what the cuts say at the centre's odds + a move along the row's own curve
    Σ the hazard that those moves add ≤ what is left of the budget

So the program itself shares out the risk: most goes to the rows where safety costs most.
"""

from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.cuts import Cuts, Margins
from xlfuzzy.chance.joint import JointRisk
from xlfuzzy.chance.risks import Risks
from xlfuzzy.chance.tails import Level, hazard_of
from xlfuzzy.lp.program import Program
from xlfuzzy.model.arrays import Floats, Ints, Sparse

# Cuts are made above the mean, by at least this tilt.
_LEAST_POSITION = 0.05
# Rows that move at once would overshoot if each went by its own elasticity.
_DAMPING = 1.5


class Centre(NamedTuple):
    """The plan and the margins that a round is exact at, and their joint hazard."""

    joint: JointRisk
    level: Level
    hazard: float


class Spending(NamedTuple):
    """The joint hazard in a round's program:  start + amounts·columns.

    The `open_ends` are each row's last piece. Without an upper bound, they let any plan in.
    """

    start: float
    columns: Ints
    amounts: Floats
    open_ends: Ints
    weight: Floats


class Rounds:
    """Adds the rows of a round to copies of one program, and keeps the cuts between them."""

    def __init__(self, risks: Risks, program: Program, columns: Ints) -> None:
        self._risks, self._count = risks, risks.limits.count
        bounds = program.columns.lower[columns], program.columns.upper[columns]
        self._limits, self._objectives = (
            Cuts(rows, columns, *bounds) for rows in (risks.limits, risks.objectives)
        )

    def add_limits(
        self, program: Program, centre: Centre, steps: Floats, sharpness: float
    ) -> Spending:
        """Add the margins that the limits need. Each curve bends these `steps` from its centre."""
        joint, level, tails = centre.joint, centre.level, centre.joint.tails
        curve = [level]
        for side in (1.0, -1.0):
            curve.reverse()
            middle, latest = np.where(tails.is_vague, level.odds, 0.0), level
            lowest = np.minimum(np.log(joint.least), middle)
            for step in steps:
                latest = tails.towards(latest, np.maximum(middle + side * step, lowest))
                curve.append(latest)
        curve.reverse()
        margins = np.array([each.margin for each in curve]) * joint.stretch
        own = hazard_of(np.array([each.odds for each in curve]))
        weight, elasticity = joint.overlap(level, sharpness)
        logs = np.log(np.maximum(own, 1e-300))
        away = (logs[1:] + logs[:-1]) / 2 - logs[len(steps)]
        tilt = np.exp(np.clip(_DAMPING * elasticity * away, -4, 4))
        drops = -np.diff(margins, axis=0)
        rises = np.diff(own, axis=0) * np.minimum(weight * tilt, np.maximum(weight, 1.0))
        is_piece = (drops > 1e-7 * tails.deviation) & (rises > 1e-3 * joint.least * weight)
        is_piece[-1] = True
        # A row with no spread in this plan has no curve, but must have its open end.
        is_open = tails.is_vague & (drops[-1] > 0)
        drops[-1] = np.where(is_open, drops[-1], 1e-3 * self._sizes(joint))
        rises[-1] = np.where(is_open, rises[-1], self._risks.budget)
        drops, rises = drops * is_piece, rises * is_piece

        pieces, rows = np.nonzero(is_piece)
        columns = program.add_columns(len(rows), 0.0, tails.is_vague[rows] * 1.0)
        cut = level
        if (level.position < _LEAST_POSITION).any():
            cut = tails.at(np.maximum(level.position, _LEAST_POSITION))
        needed = _times(self._limits.margins(program, tails, cut), joint.stretch)
        top = (level.margin - cut.margin) * joint.stretch + drops[: len(steps)].sum(axis=0)
        matrix = needed.matrix.plus(rows, columns, -drops[pieces, rows])
        _require(
            program, self._risks.margins[: self._count], Margins(needed.constant + top, matrix)
        )
        start = centre.hazard - float(rises[: len(steps)].sum())
        return Spending(start, columns, rises[pieces, rows], columns[-self._count :], weight)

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

    def _sizes(self, joint: JointRisk) -> Floats:
        """The size of each row's terms, or of its coefficients where those vanish."""
        room = self._risks.room
        sizes = room.size(joint.point)
        return np.where(sizes > 0, sizes, room.size(np.ones(len(joint.point))) + 1e-9)


def _times(rows: Margins, factors: Floats) -> Margins:
    matrix = rows.matrix
    values = matrix.values * factors[matrix.rows]
    return Margins(
        rows.constant * factors, Sparse(matrix.shape, matrix.rows, matrix.columns, values)
    )


def _require(program: Program, margins: Ints, needed: Margins) -> None:
    program.add_rows(-np.inf, -needed.constant, (margins, -1.0), matrix=needed.matrix)
