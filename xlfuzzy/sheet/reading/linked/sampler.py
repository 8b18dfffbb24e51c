"""Trials for a linked model's stress test. All that one datum feeds moves together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from xlfuzzy.calc.derivation import CellForm
from xlfuzzy.fuzzy.expression import Number, Substitution, data_in
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.trials import FEW, Trials, chunks, drawn_values
from xlfuzzy.sheet.reading.linked.rows import Row


@dataclass(frozen=True, eq=False)
class DataSampler:
    """`data` has the corners of each datum.

    Attributes
    ----------
    typed_constants, typed_limits
        What the model's own sheet adds to each objective, and to each limit as four corners.
    """

    data: Floats
    objectives: Sequence[CellForm]
    rows: Sequence[Row]
    typed_constants: Floats
    typed_limits: Floats

    def __call__(self, plan: Floats, random: "np.random.Generator", count: int) -> Iterator[Trials]:
        sides = self.objectives, [row.left for row in self.rows], [row.right for row in self.rows]
        amounts = plan.tolist()
        numbers = [[form.at(amounts) for form in forms] for forms in sides]
        # With few data all are drawn, so that two plans meet the same trials.
        drawn = list(range(len(self.data)))
        if len(drawn) > FEW:
            drawn = sorted(set[int]().union(*(data_in(n) for each in numbers for n in each)))
        for size in chunks(count, len(drawn) + sum(map(len, numbers))):
            values = np.ascontiguousarray(drawn_values(self.data[drawn], random, size).T)
            outcomes = Substitution(dict(zip(drawn, values, strict=True)))
            objectives, left_sides, limits = (_table(outcomes, each, size) for each in numbers)
            limits += drawn_values(self.typed_limits, random, size)
            yield Trials(objectives + self.typed_constants, left_sides, limits)


def _table(outcomes: Substitution, numbers: Sequence[Number], trials: int) -> Floats:
    table = np.empty((len(numbers), trials))
    for line, number in zip(table, numbers, strict=True):
        line[:] = outcomes.of(number)
    return table.T
