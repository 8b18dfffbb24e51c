"""Which datum feeds which coefficient: a model's objectives and rows as expressions in its data."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from xlfuzzy.fuzzy.expression import Product
from xlfuzzy.fuzzy.number import has_spread
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.coefficients import FuzzyMatrix

CONSTANT = -1
"""The column of a term that multiplies no variable."""


@dataclass(frozen=True, eq=False)
class Terms:
    """Vague terms, sorted by row. Each adds factor·atom·x[column] to its row.

    An atom is a datum or a product of data, as `Algebra` numbers them.
    """

    rows: Ints
    columns: Ints
    atoms: Ints
    factors: Floats

    def __post_init__(self) -> None:
        _freeze(self.rows, self.columns, self.atoms, self.factors)

    def __len__(self) -> int:
        return len(self.rows)

    @classmethod
    def of_own_data(cls, rows: Ints, columns: Ints, first: int) -> Self:
        """A term at each of these places, each with a datum of its own, from `first` on."""
        atoms = np.arange(first, first + len(rows))
        return cls(rows, columns, atoms, np.broadcast_to(1.0, len(rows)))

    def take(self, chosen: Ints | Bools) -> "Terms":
        """The terms at these places, or where a mask is true."""
        return Terms(
            self.rows[chosen], self.columns[chosen], self.atoms[chosen], self.factors[chosen]
        )

    def joined(self, other: "Terms") -> "Terms":
        """The terms of both, sorted by row again."""
        both = Terms(
            np.append(self.rows, other.rows),
            np.append(self.columns, other.columns),
            np.append(self.atoms, other.atoms),
            np.append(self.factors, other.factors),
        )
        return both.take(np.argsort(both.rows, kind="stable"))

    def weights(self, plan: Floats) -> Floats:
        """What each term's atom is multiplied by under a plan."""
        # CONSTANT picks the 1 at the end.
        amounts: Floats = np.append(plan, 1.0)[self.columns]
        return self.factors * amounts


@dataclass(frozen=True, eq=False)
class Expressions:
    """One expression for each row:  constant + plain·x + its vague terms."""

    constant: Floats
    plain: Sparse
    terms: Terms

    def __post_init__(self) -> None:
        _freeze(self.constant, self.plain.rows, self.plain.columns, self.plain.values)


@dataclass(frozen=True, eq=False)
class Algebra:
    """A model's vague data, and its objectives and constraints as expressions in them.

    Attributes
    ----------
    corners
        The four corners of each datum.
    names
        Those of the named data, which come first. Each is a cell of a linked model, and may feed
        any number of terms. Every later datum is a typed fuzzy number, and feeds one.
    products
        The products and powers of named data, each after those that it contains. As atoms they
        are numbered on from the data.
    objectives, left_sides, limits
        As the user stated them, so no constant has moved from one side to the other.
    """

    corners: Floats
    names: tuple[str, ...]
    products: tuple[Product, ...]
    objectives: Expressions
    left_sides: Expressions
    limits: Expressions

    def __post_init__(self) -> None:
        _freeze(self.corners)

    def is_typed(self, atoms: Ints) -> Bools:
        """Which of these atoms are typed fuzzy numbers, and not named data or their products."""
        return (len(self.names) <= atoms) & (atoms < len(self.corners))


def matrix_algebra(
    objectives: FuzzyMatrix, matrix: FuzzyMatrix, limits: Floats, constants: tuple[Floats, Floats]
) -> Algebra:
    """The algebra of a typed model, with one datum for each fuzzy number.

    `limits` are corners. `constants` are those of the objectives and of the left sides.
    """
    sides, first = [], 0
    for block, constant in zip((objectives, matrix), constants, strict=True):
        terms = Terms.of_own_data(block.rows, block.columns, first)
        sides.append(Expressions(constant, block.crisp, terms))
        first += len(terms)
    right, corners = typed_limits(limits, first, matrix.crisp.shape[1])
    data = np.concatenate([objectives.corners, matrix.corners, corners])
    return Algebra(data, (), (), sides[0], sides[1], right)


def typed_limits(limits: Floats, first: int, width: int) -> tuple[Expressions, Floats]:
    """Limits given by their corners, as expressions; and the corners of their data.

    Each fuzzy limit is a datum, numbered from `first` on.
    """
    fuzzy = has_spread(limits)
    rows = np.flatnonzero(fuzzy)
    terms = Terms.of_own_data(rows, np.full(len(rows), CONSTANT), first)
    no_variables = Sparse.zeros((len(limits), width))
    return Expressions(np.where(fuzzy, 0.0, limits[:, 0]), no_variables, terms), limits[fuzzy]


def _freeze(*arrays: Floats | Ints) -> None:
    for array in arrays:
        array.flags.writeable = False
