"""Finds a smallest set of rows that cannot hold together, and what would reconcile them.

Every constraint and typed goal gets a stretch s ≥ 0, as in Chinneck's elastic filter. Rows are
made firm by fixing their stretch at 0.
"""

import contextlib
from collections.abc import Collection

import numpy as np

from xlfuzzy.compromise.feasible_set import add_variables
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.lp.program import Program
from xlfuzzy.model.arrays import Floats, Sparse
from xlfuzzy.reductions.reduced import Reduced

# An explanation must not keep the user waiting much longer than the solve did.
_SECONDS = 15
_MOST_ROUNDS = 200


def find_conflict(reduced: Reduced, like: Program) -> list[int] | None:
    """A smallest conflict, or None if there is a plan with all tolerances used.

    Its items number the constraints and then the objectives. Raises NoPlanError if no conflict is
    found in time.
    """
    elastic = _ElasticProgram(reduced, like.fresh(_SECONDS))
    firm: set[int] = set()
    cures: list[set[int]] = []
    while (stretch := elastic.least(firm)) is not None:
        if not stretch:
            return None
        cures.append(set(stretch))
        firm |= stretch.keys()

    with contextlib.suppress(NoPlanError):
        for item in sorted(firm):
            if elastic.least(firm - {item}, only_if_possible=True) is None:
                firm.remove(item)
        return _smaller(elastic, cures, len(firm)) or sorted(firm)
    return sorted(firm)


def least_stretches(
    reduced: Reduced, usable: Floats, items: list[int], like: Program
) -> tuple[dict[int, float], dict[int, float]]:
    """The moves that let the rows hold, when each may use this share of its tolerance.

    First those of `items` that do so alone, and then some that do so jointly, least in proportion
    to the limits. A move is negative where a limit, or a goal's gain, must fall.
    """
    elastic = _ElasticProgram(reduced, like.fresh(_SECONDS), usable)
    alone, together = dict[int, float](), elastic.least(()) or {}
    with contextlib.suppress(NoPlanError):
        for item in items:
            alone |= elastic.least(set(range(elastic.count)) - {item}) or {}
    return alone, together


def _smaller(elastic: "_ElasticProgram", cures: list[set[int]], size: int) -> list[int] | None:
    """A conflict of fewer than `size` items, if one is found.

    Every conflict shares a row with every cure, so it tries the smallest sets that do.
    """
    for _ in range(_MOST_ROUNDS):
        items = sorted(set().union(*cures))
        program = elastic.program.fresh(_SECONDS)
        picks = program.add_columns(len(items), 0.0, 1.0, integer=True)
        hits = np.array([[item in cure for item in items] for cure in cures], dtype=np.float64)
        program.add_rows(1.0, np.inf, matrix=Sparse.from_dense(hits))
        values = program.maximise(picks, -1.0).values
        if values is None or values.sum() >= size:
            return None
        chosen = [item for item, pick in zip(items, values, strict=True) if pick]
        stretch = elastic.least(chosen)
        if not stretch:
            return chosen if stretch is None else None
        cures.append(set(stretch))
    return None


class _ElasticProgram:
    """The model with a stretch column for each constraint and each objective."""

    def __init__(self, reduced: Reduced, program: Program, usable: Floats | float = 1.0) -> None:
        source, rows, goals = reduced.source, reduced.rows, reduced.goals
        self.program, self.count = program, len(source.rhs) + len(source.sense)
        columns = add_variables(program, reduced)
        self._stretch = program.add_columns(self.count, 0.0, np.inf)

        matrix = Sparse.stack([rows.matrix, Sparse.from_dense(goals.gains)])
        owner = np.append(rows.owner, goals.owner + len(source.rhs))
        share = np.broadcast_to(usable, self.count)[owner]
        low = np.append(rows.low, np.where(goals.typed, goals.target, -np.inf))
        low -= share * np.append(rows.below, goals.tolerance)
        high = np.append(rows.high, np.full(len(goals), np.inf))
        high += share * np.append(rows.above, np.zeros(len(goals)))
        self._matrix, self._owner, self._limits = matrix, owner, (low, high)
        self._unit: Floats = np.zeros(self.count)
        for side, limit in ((1.0, low), (-1.0, high)):
            held = np.isfinite(limit)
            np.maximum.at(self._unit, owner[held], np.abs(limit[held]))
            limits = (limit[held], np.inf) if side > 0 else (-np.inf, limit[held])
            program.add_rows(
                *limits, (self._stretch[owner[held]], side), matrix=matrix.take_rows(held)
            )
        terms = np.bincount(owner, matrix.size(np.ones(len(columns))), self.count)
        self._unit = np.where(self._unit > 0, self._unit, np.where(terms > 0, terms, 1.0))

    def least(
        self, firm: Collection[int], only_if_possible: bool = False
    ) -> dict[int, float] | None:
        """The moves that give a plan with these items firm, or None if there are none."""
        with self.program.temporary_changes():
            self.program.columns.upper[self._stretch[list(firm)]] = 0.0
            outcome = self.program.maximise(
                self._stretch, 0.0 if only_if_possible else -1 / self._unit
            )
        if outcome.status == "infeasible":
            return None
        if outcome.values is None:
            raise NoPlanError("timeout")
        stretch = outcome.values[self._stretch]
        usage, (low, high) = self._matrix.dot(outcome.values), self._limits
        under, over = np.full((2, self.count), -np.inf)
        np.maximum.at(under, self._owner, low - usage)
        np.maximum.at(over, self._owner, usage - high)
        return {
            int(i): float(f"{stretch[i] if over[i] > under[i] else -stretch[i]:.12g}")
            for i in np.flatnonzero(stretch > 1e-12 * self._unit)
        }
