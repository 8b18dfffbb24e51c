"""The values that a row's data may take together, and why a row may have no exact extreme."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlfuzzy.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Region:
    """Each datum lies between its outer `corners`, and only some may leave the inner two.

    Those are as many as the whole part of `budget`, and one more that goes its fraction of the way.
    """

    corners: Floats
    budget: float = np.inf


class NoExtremeError(Exception):
    """A row's highest value cannot be stated exactly. `culprits` go with the `cause`.

    unbounded
        A choice between cases depends on these variables, which lack a bound.
    interior
        The highest value may lie between the ends of these data.
    cases
        These data make too many cases.
    """

    def __init__(
        self, cause: Literal["unbounded", "interior", "cases"], culprits: list[int]
    ) -> None:
        self.cause, self.culprits = cause, culprits
