"""One round of the search: the linear program that stands for the chance constraint near a plan.

    margin ≥ what the cuts say at the centre's odds + a move along the row's own curve
    Σ the hazard that those moves add ≤ what is left of the budget

So the program itself shares out the risk: most goes to the rows where safety costs most.
"""

import math
from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.curves import Centre, pieces_around
from xlfuzzy.chance.cuts import Cuts, Margins
from xlfuzzy.chance.risks import Risks
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.status import Outcome
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

# Cuts are made above the mean, by at least this tilt.
_LEAST_POSITION = 0.05
# With higher odds than these, a row may do best with a margin below its mean.
_HALF_WAY = -1.0


class Round(NamedTuple):
    """One round's program and outcome, with the value and hazard that it reckons its plan has."""

    program: Program
    outcome: Outcome
    value: float
    hazard: float
    overlaps: bool


class _Spending(NamedTuple):
    """The joint hazard in a round's program,  start + amounts·columns; and if any rows overlap."""

    start: float
    columns: Ints
    amounts: Floats
    overlaps: bool


class Rounds:
    """Solves rounds on copies of one program, and keeps the cuts between them."""

    def __init__(self, risks: Risks, program: Program, columns: Ints) -> None:
        self._risks, self._count, self._columns = risks, risks.limits.count, columns
        self._limits, self._objectives = (
            Cuts(rows, program, columns) for rows in (risks.limits, risks.objectives)
        )

    def solve(
        self,
        program: Program,
        cost: Floats | None,
        centre: Centre,
        steps: Floats,
        aim: float,
        caution: Floats,
        share: float = 1.0,
    ) -> Round:
        """Maximise `cost` with at most the hazard `aim`. With no `cost`, seek the least hazard."""
        trial, risks = program.copy(), self._risks
        spending = _Spending(0.0, risks.margins[:0], np.zeros(0), False)
        if self._count:
            spending = self._add_limits(trial, centre, steps, is_open=cost is None)
        if risks.objectives.count:
            self._add_objectives(trial, centre.joint.point, caution)
        columns, gains = spending.columns, -spending.amounts / risks.budget
        if cost is not None:
            if len(columns):
                trial.add_sum(columns, -gains, (aim - spending.start) / risks.budget)
            columns, gains = np.arange(len(cost)), cost
        trial.estimated_rows += range(len(program.rows), len(trial.rows))
        outcome = trial.maximise(columns, gains, share)
        if (values := outcome.values) is None:
            return Round(trial, outcome, -math.inf, math.inf, spending.overlaps)
        self._limits.note_use(values)
        self._objectives.note_use(values)
        hazard = spending.start + float(spending.amounts @ values[spending.columns])
        return Round(trial, outcome, float(gains @ values[columns]), hazard, spending.overlaps)

    def solve_linear(self, program: Program, cost: Floats, near: Centre, *, worst: bool) -> Outcome:
        """Maximise `cost` with margins that are linear, which is no harder than a plain model.

        Each is that of the `worst` case, or else the share of it that its row needs at the centre.
        """
        trial, margins = program.copy(), np.split(self._risks.margins, [self._count])
        point, values = near.joint.point, np.zeros(len(cost))
        values[self._columns] = point[:-1]
        needs = near.joint.margins(near.level), self._risks.objective_margins(point)
        for cuts, columns, need in zip(
            (self._limits, self._objectives), margins, needs, strict=True
        ):
            most = cuts.worst_margins(point, len(cost))
            sizes, shares = most.constant + most.matrix.dot(values), np.ones(len(columns))
            if not worst and (is_known := sizes > 0).any():
                shares[is_known] = need[is_known] / sizes[is_known]
                shares[~is_known] = np.median(shares[is_known])
            if len(columns):
                _require(trial, columns, _times(most, np.maximum(shares, 1e-6)))
        trial.estimated_rows += range(len(program.rows), len(trial.rows))
        return trial.maximise(np.arange(len(cost)), cost)

    def _add_limits(
        self, program: Program, centre: Centre, steps: Floats, is_open: bool
    ) -> _Spending:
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
        stretch = np.clip(_ratio(joint.margins(cut), cut.margin, tails.is_vague), 1e-3, 10.0)
        needed = _times(
            self._limits.margins(program, tails, cut, self._usual_radius(centre)), stretch
        )
        margins, drops = self._risks.margins[: self._count], pieces.drops
        top = joint.margins(level) + pieces.top
        matrix = needed.matrix.plus(drops.rows, columns[drops.columns], -drops.values)
        _require(program, margins, Margins(needed.constant + top - stretch * cut.margin, matrix))

        # The pieces are sized for the centre's weights. Where those shrink, so must their effect.
        chosen = tails.is_vague & (level.odds < _HALF_WAY) & (np.diff(needed.matrix.starts()) > 0)
        if chosen.any() and not is_open:
            lowest = np.maximum(top - drops.dot(np.ones(len(columns))), 0.0)
            constant, matrix = _times(needed, _ratio(lowest, stretch * cut.margin, chosen))
            _require(program, margins[chosen], Margins(constant[chosen], matrix.take_rows(chosen)))
        return _Spending(pieces.start, columns, pieces.rises, pieces.overlaps)

    def _add_objectives(self, program: Program, point: Floats, caution: Floats) -> None:
        """Add the margins of the cautious objectives, each times its `caution`."""
        rows, share = self._risks.objectives, 1 - self._risks.confidence
        tails = rows.tails(point)
        level = tails.at_margin(tails.tail_mean(share))
        stretch = _ratio(self._risks.objective_margins(point), level.margin, tails.is_vague)
        # For a normal tail, the radius of its mean is about this much less than −log(share).
        needed = self._objectives.margins(program, tails, level, max(-math.log(share) - 0.8, 0.3))
        _require(program, self._risks.margins[self._count :], _times(needed, stretch * caution))

    def _usual_radius(self, centre: Centre) -> float:
        """About the radius of one more row at risk, if they all shared the budget equally."""
        at_risk = np.count_nonzero(centre.level.odds > math.log(10 * centre.joint.least))
        return max(math.log((at_risk + 1) / self._risks.budget) - 2, 0.1)

    def _sizes(self, point: Floats) -> Floats:
        """The size of each row's terms, or of its coefficients where those vanish."""
        room = self._risks.room
        sizes = room.size(point)
        return np.where(sizes > 0, sizes, room.size(np.ones(len(point))) + 1e-9)


def _ratio(top: Floats, bottom: Floats, where: Bools) -> Floats:
    return np.divide(top, bottom, out=np.ones(len(top)), where=where)


def _times(rows: Margins, factors: Floats) -> Margins:
    matrix = rows.matrix
    values = matrix.values * factors[matrix.rows]
    return Margins(
        rows.constant * factors, Sparse(matrix.shape, matrix.rows, matrix.columns, values)
    )


def _require(program: Program, margins: Ints, needed: Margins) -> None:
    program.add_rows(-np.inf, -needed.constant, (margins, -1.0), matrix=needed.matrix)
