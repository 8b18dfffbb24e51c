"""Cutting planes for the margins that rows need, as the plan changes their weights.

A row's worst deviation, among the scenarios whose rates add up to at most r, is convex in the plan:

    the least  Σ y + r·s    with s ≥ 0,  and  y ≥ weight·deviation − rate·s  for each scenario

That holds datum by datum, so a row gets a y for each of its data, or each group of them. Then a few
rounds do what would take hundreds with one cut for a whole row (Vielma et al., 2017).
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.deviations import Deviations
from xlfuzzy.chance.tails import Level, Tails
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.lp.program import Program
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

# Up to so many data are each a group, and more make up so many groups. With many rows the plan has
# little freedom left, and a row is one group.
_FEW_DATA, _GROUPS, _MANY_ROWS = 2500, 600, 150
_CUTS_KEPT, _CUTS_KEPT_PER_GROUP = 300, 3
# A datum that the plan does not yet use would look free of risk without cuts at these tilts.
_FIRST_TILTS = (0.25, 0.8, 2.5)


class Margins(NamedTuple):
    """constant + matrix·(the program's columns), for each row."""

    constant: Floats
    matrix: Sparse

    @classmethod
    def of(cls, rows: Sparse, columns: Ints, width: int) -> "Margins":
        """Rows that multiply a point, whose `columns` these are in a program of this width."""
        terms = rows.take_entries(rows.columns < len(columns))
        matrix = Sparse((rows.shape[0], width), terms.rows, columns[terms.columns], terms.values)
        return cls(rows.dot(np.append(np.zeros(len(columns)), 1.0)), matrix)


class Cuts:
    """The cuts found so far for some rows. `columns` are the program's for a point, but its 1."""

    def __init__(self, rows: Deviations, program: Program, columns: Ints) -> None:
        self._rows, self._columns = rows, columns
        exposures, weights = rows.linear, rows.linear.weights
        varies = np.bincount(weights.rows, weights.columns < len(columns), weights.shape[0]) > 0
        self._moves = np.bincount(exposures.rows, varies, rows.count) > 0
        # A row's constant weights make one group, and the others groups of one size.
        is_heavy = program.is_mixed or self._moves.sum() > _MANY_ROWS
        is_few = varies.sum() <= (_GROUPS if is_heavy else _FEW_DATA)
        size = 1 if is_few else math.ceil(varies.sum() / _GROUPS)
        before: Ints = np.cumsum(varies) - varies
        place = before - before[np.searchsorted(exposures.rows, exposures.rows)]
        whole = not is_few and self._moves.sum() > _MANY_ROWS
        keys = exposures.rows * (len(varies) + 1) + varies * (1 + place // size) * (not whole)
        keys, self._group = np.unique(keys, return_inverse=True)
        self._owner = keys // (len(varies) + 1)
        self._cuts = Sparse.zeros((0, rows.width))
        self._cut_group: Ints = np.zeros(0, dtype=np.int64)
        self._rate: Floats = np.zeros(0)
        self._age: Floats = np.zeros(0)
        self._added = (self._cut_group, self._cut_group)
        lower, upper = program.columns.lower[columns], program.columns.upper[columns]
        bounds = np.array([np.append(lower, 1.0), np.append(upper, 1.0)])
        ends = np.sign(weights.values) * bounds[:, weights.columns]
        self._may_be = {
            sign: np.bincount(weights.rows, (sign * ends > 0).any(axis=0), len(varies)) > 0
            for sign in (1.0, -1.0)
        }
        if not whole:
            self._add_first(varies)

    def margins(self, program: Program, tails: Tails, level: Level, usual: float) -> Margins:
        """Cut at a level of one plan. Returns the margin that each row needs at any other.

        The level must be above the mean, where the margin is convex. A row that has no spread in
        this plan gets the `usual` r.
        """
        rows = self._rows
        radius = np.bincount(rows.linear.rows, level.rates, rows.count)
        radius[~tails.is_vague] = usual
        self._drop_unused()
        self._add(level.scenario, level.rates, 0.0)
        moving, groups = np.flatnonzero(self._moves), np.flatnonzero(self._moves[self._owner])
        y, s = np.zeros(len(self._owner), dtype=np.int64), np.zeros(rows.count, dtype=np.int64)
        y[groups] = program.add_columns(len(groups), 0.0, np.inf)
        s[moving] = program.add_columns(len(moving), 0.0, np.inf)
        self._added = y[self._cut_group], s[self._owner[self._cut_group]]
        if len(self._rate):
            least, matrix = Margins.of(self._cuts, self._columns, len(program.columns))
            matrix = replace(matrix, values=-matrix.values)
            program.add_rows(
                least, np.inf, (self._added[0], 1.0), (self._added[1], self._rate), matrix=matrix
            )
        matrix = Sparse.from_entries(
            (rows.count, len(program.columns)),
            np.append(self._owner[groups], moving),
            np.append(y[groups], s[moving]),
            np.append(np.ones(len(groups)), radius[moving]),
        )
        return Margins(np.where(self._moves, 0.0, level.margin), matrix)

    def worst_margins(self, point: Floats, width: int) -> Margins:
        """The margins for the worst case. A weight that may have either sign has the point's."""
        rows, weights = self._rows, self._rows.linear.weights
        is_high = self._may_be[1.0] & ~(self._may_be[-1.0] & (rows.linear.at(point) < 0))
        scenario = np.where(is_high, rows.corners[:, 3], rows.corners[:, 0]) - rank(
            rows.corners, "centroid"
        )
        owners, values = rows.linear.rows[weights.rows], weights.values * scenario[weights.rows]
        worst = Sparse.summed((rows.count, rows.width), owners, weights.columns, values)
        return Margins.of(worst, self._columns, width)

    def note_use(self, values: Floats) -> None:
        """Age the cuts that this solution of the latest program does not lean on."""
        point, (y, s) = np.append(values[self._columns], 1.0), self._added
        slack = values[y] + self._rate * values[s] - self._cuts.dot(point)
        is_tight = (slack <= 1e-6 * values[y]) & (values[y] > 0)
        self._age = np.where(is_tight & (self._age >= 0), 0.0, self._age + 1)

    def _add(self, scenario: Floats, rates: Floats, age: float) -> None:
        """Add a cut for each group that has a part in this scenario."""
        weights, count = self._rows.linear.weights, len(self._owner)
        rate = np.bincount(self._group, rates, count)
        is_cut = (rate > 1e-7) & self._moves[self._owner]
        values = weights.values * scenario[weights.rows]
        cuts = Sparse.summed(
            (count, self._rows.width), self._group[weights.rows], weights.columns, values
        )
        self._cuts = Sparse.stack([self._cuts, cuts.take_rows(is_cut)])
        self._cut_group = np.append(self._cut_group, np.flatnonzero(is_cut))
        self._rate = np.append(self._rate, rate[is_cut])
        self._age = np.append(self._age, np.full(is_cut.sum(), age))

    def _add_first(self, varies: Bools) -> None:
        """Add lasting cuts for all the data of each group, for each sign of their weights."""
        count = len(varies)
        for sign, may_be in self._may_be.items():
            tails = Tails(
                count, np.arange(count), self._rows.corners, np.where(varies & may_be, sign, 0.0)
            )
            for tilt in _FIRST_TILTS if tails.is_vague.any() else ():
                level = tails.at(np.full(count, math.asinh(tilt)))
                self._add(level.scenario, level.rates, -np.inf)

    def _drop_unused(self) -> None:
        """Keep the program small, by dropping the cuts that have been slack for longest."""
        most = max(_CUTS_KEPT, _CUTS_KEPT_PER_GROUP * len(self._owner)) + (self._age < 0).sum()
        if len(self._age) > most:
            kept = self._age < max(np.partition(self._age, most)[most], 2)
            self._cuts, self._cut_group = self._cuts.take_rows(kept), self._cut_group[kept]
            self._rate, self._age = self._rate[kept], self._age[kept]
