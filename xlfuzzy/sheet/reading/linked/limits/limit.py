"""A limit that has no row of its own in the table of limits, and the values of limits' cells."""

from dataclasses import dataclass, field

from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Error, Scalar
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell
from xlfuzzy.model.words import fold
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells

LimitValue = Scalar | Cell
"""What a limit's formula comes to, or what is typed in its cell, which may be a fuzzy number."""


@dataclass
class UnlistedLimit:
    """One cell of a named range of limits, or one that was inserted among listed limits.

    Attributes
    ----------
    values
        Its other arguments of `Model`, by key, such as the relation and the tolerance.
    places
        The cell that each of those came from, and under "rhs" the limit's own.
    neighbour
        The place of the nearest row of the table, for a cell that was inserted.
    """

    cell: Area
    range: Area
    left: Scalar
    right: LimitValue
    values: dict[str, object] = field(default_factory=dict)
    places: dict[str, Area] = field(default_factory=dict)
    tolerance_is_share: bool = False
    neighbour: int | None = None


def limit_values(cells: ModelCells, key: str, derivation: Derivation) -> list[LimitValue]:
    """The value of each cell of a range of limits, in reading order."""
    if cells.is_constant(key):
        return [*cells.flat(key)]
    area = cells.areas[key]
    values, dependent = derivation.values(area), set(derivation.dependent_cells(area))
    return [
        value if isinstance(value, Linear | DataExpression | Error) or cell in dependent else typed
        for cell, value, typed in zip(area.items(), values, cells.flat(key), strict=True)
    ]


def is_no_limit(value: LimitValue) -> bool:
    """Whether a limit's cell says in words that there is none."""
    return isinstance(value, str) and fold(value) in ("none", "no limit", "unlimited")
