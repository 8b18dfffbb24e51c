"""The crisp rows that a reduction makes of a model's constraints."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.model import Model


@dataclass(frozen=True, eq=False)
class Rows:
    """Crisp rows, each fully met from `low` to `high`.

    `below` and `above` are the tolerances past those limits. `owner` is the user's constraint that
    a row comes from, and under which it is reported. One constraint may give several rows.
    """

    matrix: Sparse
    low: Floats
    high: Floats
    below: Floats
    above: Floats
    owner: Ints

    def loosest(self) -> "Rows":
        """Hard rows, with all tolerances used."""
        none = np.zeros_like(self.low)
        return Rows(
            self.matrix, self.low - self.below, self.high + self.above, none, none, self.owner
        )

    def overrun(self, solution: Floats, share: Floats | float = 0.0) -> Floats:
        """How far each row is past its limit and this share of its tolerance."""
        usage = self.matrix.dot(solution)
        return np.maximum(
            self.low - share * self.below - usage, usage - self.high - share * self.above
        )


def rows_of(model: Model, matrix: Sparse, limit: Floats, lower: Bools, upper: Bools) -> Rows:
    """A row for each constraint for which `limit` is a `lower` or an `upper` limit, or both."""
    kept = lower | upper
    return Rows(
        matrix.take_rows(kept),
        np.where(lower, limit, -np.inf)[kept],
        np.where(upper, limit, np.inf)[kept],
        (lower * model.tolerance)[kept],
        (upper * model.tolerance)[kept],
        np.flatnonzero(kept),
    )


def join(parts: Iterable[Rows]) -> Rows:
    """The rows of all the parts, in order."""
    parts, fields = list(parts), ("low", "high", "below", "above", "owner")
    joined = (np.concatenate([getattr(part, field) for part in parts]) for field in fields)
    return Rows(Sparse.stack([part.matrix for part in parts]), *joined)
