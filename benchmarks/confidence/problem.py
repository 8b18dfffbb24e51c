"""A model with vague data in plain NumPy, and how a plan fares in it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import scipy.sparse

from benchmarks.confidence.data import Datum, Vague, data_in, mean, random_draws, value

Terms = dict[int, Vague | float]
ONE = -1
"""The column of a constant term."""


@dataclass(frozen=True)
class Row:
    terms: Terms
    relation: str
    limit: Vague | float
    tolerance: float = 0.0

    @property
    def sign(self) -> int:
        return -1 if self.relation == ">=" else 1

    @cached_property
    def data(self) -> list[Datum]:
        return [datum for each in (*self.terms.values(), self.limit) for datum in data_in(each)]

    def at(self, drawn: dict) -> "Row":
        """The crisp row for one value of each datum."""
        terms = {column: value(number, drawn) for column, number in self.terms.items()}
        return Row(terms, self.relation, value(self.limit, drawn))

    def excess(self, plan: np.ndarray, drawn: dict) -> np.ndarray | float:
        """How far the plan is past the limit in each draw."""
        return self.sign * (total(self.terms, plan, drawn) - value(self.limit, drawn))


@dataclass(frozen=True)
class Objective:
    """A `goal` with no `tolerance` is hard."""

    terms: Terms
    sense: str
    goal: float | None = None
    tolerance: float | None = None

    @property
    def sign(self) -> int:
        return 1 if self.sense == "max" else -1

    @cached_property
    def means(self) -> dict[int, float]:
        return {column: mean(number) for column, number in self.terms.items()}


@dataclass(frozen=True)
class Problem:
    """Variables run from 0 to `upper`. `yardstick` is given the problem and plans to start from."""

    objectives: list[Objective]
    rows: list[Row]
    yardstick: Callable[["Problem", list[np.ndarray]], np.ndarray]
    confidence: float = 0.95
    upper: np.ndarray | float = np.inf
    whole: np.ndarray | bool = False
    linked: bool = False
    settings: dict[str, object] = field(default_factory=dict)

    @cached_property
    def width(self) -> int:
        return 1 + max(max(each.terms) for each in (*self.objectives, *self.rows))

    @cached_property
    def data(self) -> list[Datum]:
        numbers = (number for each in self.objectives for number in each.terms.values())
        in_objectives = [datum for number in numbers for datum in data_in(number)]
        return list(dict.fromkeys(in_objectives + [d for row in self.rows for d in row.data]))

    @cached_property
    def limits(self) -> list[Row]:
        """The rows and the hard goals."""
        return self.rows + [
            Row(each.terms, ">=" if each.sense == "max" else "<=", each.goal)
            for each in self.objectives
            if each.goal is not None and not each.tolerance
        ]

    @property
    def vague_rows(self) -> list[Row]:
        return [row for row in self.limits if row.data]

    @property
    def crisp_rows(self) -> list[Row]:
        return [row for row in self.limits if not row.data]

    @cached_property
    def costs(self) -> np.ndarray:
        """The mean coefficients of the first objective, as one to minimise."""
        first = self.objectives[0]
        return -first.sign * np.array([first.means.get(at, 0.0) for at in range(self.width)])

    def batches(self, count: int, seed: int) -> Iterator[dict]:
        """At least `count` draws, in batches that fit in memory."""
        size = min(count, 10_000_000 // len(self.data))
        for batch in range(-(-count // size)):
            yield random_draws(self.data, size, [seed, batch])

    def share_held(self, plan: np.ndarray, satisfactions=1.0, seed: int = 7) -> float:
        """In how many fresh draws all limits hold. A row may use 1 − μ of its tolerance."""
        unused = np.full(len(self.rows), satisfactions)
        room = np.zeros(len(self.limits))
        room[: len(self.rows)] = (1 - unused) * [row.tolerance for row in self.rows]
        likely = middles(self.data)
        room += [1e-6 * max(1.0, abs(total(row.terms, plan, likely))) for row in self.limits]
        shares = []
        for drawn in self.batches(int(np.clip(1e7 / len(self.data), 30_000, 200_000)), seed):
            holds = True
            for row, allowed in zip(self.limits, room, strict=True):
                excess = row.excess(plan, drawn)
                holds = holds & ((abs(excess) if row.relation == "=" else excess) <= allowed)
            shares.append(np.mean(holds))
        return float(np.mean(shares))

    def worst_mean(self, plan: np.ndarray) -> float:
        """The first objective's mean over its worst 1 − confidence of fresh draws."""
        first = self.objectives[0]
        values = [total(first.terms, plan, drawn) for drawn in self.batches(60_000, 8)]
        gains = np.sort(first.sign * np.concatenate(values))
        return first.sign * float(gains[: round((1 - self.confidence) * len(gains))].mean())


def total(terms: Terms, plan: np.ndarray, drawn: dict) -> np.ndarray | float:
    amounts = ((number, 1.0 if at == ONE else plan[at]) for at, number in terms.items())
    return sum(value(number, drawn) * amount for number, amount in amounts if amount)


def linear(rows: list[Row], width: int, drawn: dict | None = None) -> tuple:
    """The matrix, floors and ceilings of these rows, with one value in `drawn` for each datum."""
    entries = [
        (place, at, value(number, drawn))
        for place, row in enumerate(rows)
        for at, number in row.terms.items()
        if at != ONE
    ]
    places, columns, numbers = np.reshape(entries, (-1, 3)).T
    where = places.astype(np.int32), columns.astype(np.int32)
    matrix = scipy.sparse.csr_array((numbers, where), (len(rows), width))
    limits = [value(row.limit, drawn) - value(row.terms.get(ONE, 0.0), drawn) for row in rows]
    relations = np.array([row.relation for row in rows], dtype=str)
    floors = np.where(relations == "<=", -np.inf, limits)
    return matrix, floors, np.where(relations == ">=", np.inf, limits)


def middles(data: list[Datum]) -> dict[Datum, float]:
    """The middle of each datum's core."""
    return {datum: (datum.corners[1] + datum.corners[2]) / 2 for datum in data}
