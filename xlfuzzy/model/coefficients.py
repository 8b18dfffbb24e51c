"""Blocks of coefficients in which any entry may be a fuzzy number."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from xlfuzzy.fuzzy.number import FuzzyNumber, has_spread, most_likely, narrow
from xlfuzzy.model import notation
from xlfuzzy.model.arguments import HUGE, TOO_LARGE, ArgumentChecker, as_floats
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.errors import InputError

TWINS = ("low", "core_end", "high")
NEGATIVE_TOLERANCE = "a tolerance cannot be negative; leave out the minus sign."


@dataclass(frozen=True, eq=False)
class FuzzyMatrix:
    """A matrix as its crisp entries, and apart from them the fuzzy ones with their corners.

    `constant_spread` has the corners of each row's constant, less its most likely value. So it is 0
    unless the constant is vague. Every rule treats it as the coefficient of a variable fixed at 1.
    """

    crisp: Sparse
    rows: Ints
    columns: Ints
    corners: Floats
    constant_spread: Floats

    @classmethod
    def of(cls, crisp: Sparse, fuzzy: Mapping[tuple[int, int], FuzzyNumber]) -> Self:
        """Build from crisp entries, and fuzzy ones by position. No position may be in both."""
        places = np.array(list(fuzzy), dtype=np.int64).reshape(-1, 2)
        corners = np.array([number.corners for number in fuzzy.values()]).reshape(-1, 4)
        return cls._sorted(crisp, places[:, 0], places[:, 1], corners)

    @classmethod
    def _sorted(cls, crisp: Sparse, rows: Ints, columns: Ints, corners: Floats) -> Self:
        """Build with the fuzzy entries sorted by row. One with no spread joins the crisp ones."""
        wide = has_spread(corners)
        if not wide.all():
            crisp = crisp.plus(rows[~wide], columns[~wide], corners[~wide, 0])
        order = np.lexsort((columns, rows))
        order = order[wide[order]]
        no_spread = np.zeros((crisp.shape[0], 4))
        return cls(crisp, rows[order], columns[order], corners[order], no_spread)

    def __bool__(self) -> bool:
        """Whether any entry or constant is fuzzy."""
        return len(self.rows) > 0 or bool(self.constant_spread.any())

    @property
    def has_fuzzy_entry(self) -> Bools:
        """Which rows have a fuzzy coefficient."""
        return np.bincount(self.rows, minlength=self.crisp.shape[0]) > 0

    @property
    def fuzzy_rows(self) -> Bools:
        """Which rows have a fuzzy coefficient or constant."""
        return self.has_fuzzy_entry | has_spread(self.constant_spread)

    def with_values(self, values: Floats) -> Sparse:
        """The matrix with these numbers in the place of the fuzzy entries."""
        return self.crisp.plus(self.rows, self.columns, values) if len(self.rows) else self.crisp

    def with_constants(self, corners: Floats) -> Self:
        """A copy with the spreads of these constants, one for each row."""
        return replace(self, constant_spread=corners - most_likely(corners)[:, None])

    def narrowed(self, alpha: float) -> Self:
        """A copy with the support of each fuzzy number cut down to its α-cut."""
        entries = self._sorted(self.crisp, self.rows, self.columns, narrow(self.corners, alpha))
        return replace(entries, constant_spread=narrow(self.constant_spread, alpha))

    def likely(self) -> Sparse:
        return self.with_values(most_likely(self.corners))

    def times(self, x: Floats) -> Floats:
        """The four corners of each row times x, with its constant's spread.

        A negative amount reverses its number's corners.
        """
        terms = np.sort(self.corners * x[self.columns, None], axis=1)
        total = self.crisp.dot(x)[:, None] + self.constant_spread
        np.add.at(total, self.rows, terms)
        return total


def read_block(
    check: ArgumentChecker,
    field: str,
    given: Any,
    twins: Mapping[str, Any],
    width: int | None = None,
) -> FuzzyMatrix:
    """A matrix of coefficients from nested lists, an array or a SciPy sparse matrix. None is 0."""
    if hasattr(given, "tocsr"):
        check.limit_size(field, max(given.shape), "rows or columns")
        check.limit_size(field, given.nnz, "non-zeros")
        entries = given.tocsr().tocoo(copy=True)
        entries.sum_duplicates()
        given = Sparse.from_entries(entries.shape, entries.row, entries.col, entries.data)
    if isinstance(given, Sparse):
        block = FuzzyMatrix.of(given, {})
    else:
        block = (
            given
            if isinstance(given, FuzzyMatrix)
            else _from_cells(check, field, given, width or 0)
        )
    crisp = block.crisp
    if width is not None and crisp.shape[1] != width:
        message = f"has {crisp.shape[1]} columns; give one for each of the {width} variables."
        check.fault(field, message)
    for entry in np.flatnonzero(~(np.abs(crisp.values) < HUGE)):
        message = f"{crisp.values[entry]:g} cannot be a coefficient; keep it within ±1e20."
        check.fault(field, message, crisp.rows[entry], crisp.columns[entry])
    return _with_twins(check, field, block, twins)


def read_limits(check: ArgumentChecker, given: Any, twins: Mapping[str, Any], count: int) -> Floats:
    """The four corners of each limit."""
    cells = _vector(given, count)
    if not check.fits("rhs", len(cells), count):
        return np.zeros((count, 4))
    for row, cell in enumerate(cells):
        if cell is None or cell != cell:
            check.fault("rhs", "the limit is missing; give a number, or 0.", row)
            cells[row] = 0.0
    block = read_block(check, "rhs", [[cell] for cell in cells], twins, 1)
    return block.times(np.ones(1))


def read_tolerances(check: ArgumentChecker, given: Any, count: int) -> Floats:
    """The four corners of each constraint's tolerance."""
    cells, fuzzy = _vector(given, count), {}
    for row, cell in enumerate(cells):
        if isinstance(cell, str | FuzzyNumber):
            cells[row] = None
            try:
                fuzzy[row] = as_fuzzy(cell).corners
            except ValueError as error:
                check.fault("tolerance", str(error), row)
    corners = np.tile(np.nan_to_num(check.finite("tolerance", cells, count))[:, None], 4)
    if fuzzy and len(cells) == count:
        corners[list(fuzzy)] = list(fuzzy.values())
    check.refuse("tolerance", corners[:, 3] < 0, NEGATIVE_TOLERANCE)
    message = "no part of a tolerance can be negative; raise its lowest value to 0."
    check.refuse("tolerance", (corners[:, 0] < 0) & (corners[:, 3] >= 0), message)
    return corners


def _vector(given: Any, count: int) -> list[Any]:
    """An argument as a list. One value stands for all."""
    if isinstance(given, str | FuzzyNumber) or not hasattr(given, "__iter__"):
        return [given] * count
    if getattr(given, "shape", None) == ():
        return [given.item()] * count
    return list(np.ravel(given) if hasattr(given, "shape") else given)


def _from_cells(check: ArgumentChecker, field: str, given: Any, width: int) -> FuzzyMatrix:
    """A matrix from nested lists or an array, whose entries may be text or fuzzy numbers."""
    fuzzy: dict[tuple[int, int], FuzzyNumber] = {}
    check.limit_size(field, _cell_count(given), "entries outside a sparse matrix")
    is_plain = isinstance(given, np.ndarray) and given.dtype.kind in "biuf"
    cells = given if is_plain else np.array(given, dtype=object)
    if cells.ndim not in (1, 2) or (cells.size and isinstance(cells.flat[0], list | tuple)):
        check.fault(field, "give rows of numbers, all of one length.")
        raise InputError(check.faults)
    cells = np.atleast_2d(cells) if len(cells) else np.zeros((0, width))
    for (row, column), cell in () if is_plain else np.ndenumerate(cells):
        if not isinstance(cell, int | float):
            cells[row, column] = 0.0
            try:
                if cell is not None:
                    fuzzy[row, column] = as_fuzzy(cell)
            except ValueError as error:
                check.fault(field, str(error), row, column)
    return FuzzyMatrix.of(Sparse.from_dense(as_floats(cells)), fuzzy)


def _cell_count(given: Any) -> int:
    """The number of entries in an array or in nested lists, found without copying them."""
    if isinstance(given, list | tuple):
        rows = (len(r) if isinstance(r, list | tuple) else getattr(r, "size", 1) for r in given)
        return sum(rows)
    return int(getattr(given, "size", 0))


def as_fuzzy(value: Any) -> FuzzyNumber:
    """A number, a text or a FuzzyNumber as a FuzzyNumber. Raises ValueError."""
    if isinstance(value, FuzzyNumber):
        return value
    if isinstance(value, str):
        return notation.fuzzy_number(value)
    try:
        return FuzzyNumber(float(value))
    except OverflowError:
        raise ValueError(TOO_LARGE) from None
    except TypeError:
        raise ValueError("give a number, a FuzzyNumber or text such as '(1, 2, 4)'.") from None


def _with_twins(
    check: ArgumentChecker, field: str, block: FuzzyMatrix, twins: Mapping[str, Any]
) -> FuzzyMatrix:
    """A block with the other corners that its twin arrays give. A blank means no spread."""
    given = [twin for twin in TWINS if twins.get(twin) is not None]
    if not given:
        return block
    shape = block.crisp.shape
    check.limit_size(f"{field}_{given[0]}", shape[0] * shape[1])
    main = block.crisp.to_dense()
    low, core_end, high = (
        _twin(check, f"{field}_{twin}", twins.get(twin), shape) for twin in TWINS
    )
    in_cell = np.zeros(shape, dtype=bool)
    in_cell[block.rows, block.columns] = True
    end = np.where(np.isnan(core_end), main, core_end)
    for twin, values, wrong, message in (
        ("low", low, low > main, f"is above its entry in fz_{field}; lower it"),
        ("core_end", core_end, core_end < main, f"is below its entry in fz_{field}; raise it"),
        ("high", high, high < end, "is below the most likely value; raise it"),
    ):
        check.refuse(f"{field}_{twin}", wrong & ~in_cell, f"this {message} or clear it.")
        twice = f"its entry in fz_{field} is a fuzzy number already; clear this cell."
        check.refuse(f"{field}_{twin}", in_cell & ~np.isnan(values), twice)
    corners = np.stack([np.fmin(low, main), main, end, np.fmax(high, end)], axis=-1)
    corners[block.rows, block.columns] = block.corners
    rows, columns = np.nonzero(corners.any(axis=-1))
    return FuzzyMatrix._sorted(Sparse.zeros(shape), rows, columns, corners[rows, columns])


def _twin(check: ArgumentChecker, field: str, given: Any, shape: tuple[int, int]) -> Floats:
    values = check.numbers(field, given, shape[0] * shape[1]).reshape(shape)
    check.refuse(field, np.abs(values) >= HUGE, TOO_LARGE)
    return values
