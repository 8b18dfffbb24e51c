"""The types of value that a formula, or a part of one, can have."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.padded import Padded, aligned
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.grid.area import Area

# Each takes some 40 bytes while it is in use.
MOST_CELLS = 12_000_000
LONGEST_TEXT = 32_767


@dataclass(frozen=True)
class Refusal:
    """Why a formula cannot be followed, and how to mend it. `str` gives both as one message.

    Attributes
    ----------
    problem
        Words that follow "this formula", with no full stop.
    cure
        Whole sentences, for the author of a linked model. A formula in a file that only lacks its
        stored value has another cure.
    """

    problem: str
    cure: str = ""

    def __str__(self) -> str:
        return f"this formula {self.problem}. {self.cure}".rstrip()


@dataclass(frozen=True)
class Error:
    """One of Excel's error values or, with no `code`, an unknown value, which IFERROR cannot hide.

    It travels as a value, so it matters only if the model uses it.

    Attributes
    ----------
    refusal
        Why the formula in which it arose was refused, if it was.
    cell
        Where it arose.
    cell_message
        What is wrong with that cell, if it was read from the workbook as `Unreadable`.
    """

    code: str | None
    refusal: Refusal | None = None
    cell: Area | None = None
    cell_message: str = ""

    @property
    def why(self) -> str:
        """The whole message for the user. Empty for an error that a formula simply gives."""
        return str(self.refusal) if self.refusal else self.cell_message


class RefusalError(Exception):
    """The formula being evaluated cannot be followed."""

    def __init__(self, refusal: Refusal) -> None:
        super().__init__(refusal)
        self.refusal = refusal


class CalculationError(Exception):
    """Carries an `Error` out to the nearest operator or function, which then gives it."""

    def __init__(self, error: Error | str) -> None:
        self.error = Error(error) if isinstance(error, str) else error


Plain: TypeAlias = float | str | bool | None
Scalar: TypeAlias = Plain | Error | DataExpression | Linear
Array: TypeAlias = list[list[Scalar]]
Operand: TypeAlias = Scalar | Array | Padded[Scalar]
Value: TypeAlias = Operand | Area | tuple[Area, ...]


def is_number(value: Scalar) -> bool:
    """Whether SUM would count it in a range."""
    return type(value) in (float, Linear, DataExpression)


TOO_LARGE = Refusal("gives a number that is too large", "Keep it within ±1e20.")


def is_overflow(value: Value) -> bool:
    """Whether a value is infinite or NaN, where a spreadsheet gives #NUM!."""
    return isinstance(value, float) and not math.isfinite(value)


def check_array_size(cells: int) -> None:
    """Raise RefusalError for an array that is too large to make."""
    if cells > MOST_CELLS:
        raise RefusalError(Refusal(f"makes an array of {cells:,} cells", "Use smaller ranges."))


def check_text_length(length: int) -> None:
    """Raise RefusalError for text that no cell could hold."""
    if length > LONGEST_TEXT:
        raise RefusalError(Refusal(f"makes text of over {LONGEST_TEXT:,} characters", "Mend it."))


def as_padded(value: Operand) -> Padded[Scalar]:
    """Any operand in the padded form. A single value is an array of one."""
    if isinstance(value, Padded):
        return value
    return Padded.of(value if isinstance(value, list) else [[value]])


def as_array(value: Operand) -> Array:
    """Any operand as a plain array, with its padding written out. Raises if that is too large."""
    if not isinstance(value, Padded):
        return value if isinstance(value, list) else [[value]]
    if (size := value.used[0] * value.used[1]) > MOST_CELLS:
        raise RefusalError(Refusal(f"reads {size:,} cells at once", "Give it a smaller range."))
    return value.cut(*value.used)


def elementwise(function: Callable[..., Scalar], *operands: Operand) -> Operand:
    """Apply a function item by item. As in Excel, a single row or column is repeated to fit.

    An error or a refusal that the function raises becomes that item's value.
    """

    def one(*items: Scalar) -> Scalar:
        try:
            value = function(*items)
            return Error("#NUM!") if is_overflow(value) else value
        except OverflowError:
            return Error(None, TOO_LARGE)
        except CalculationError as failure:
            return failure.error
        except RefusalError as refused:
            return Error(None, refused.refusal)

    if not any(isinstance(operand, (list, Padded)) for operand in operands):
        return one(*operands)  # type: ignore[arg-type]
    arrays = list(map(as_padded, operands))
    if len({a.height for a in arrays} - {1}) > 1 or len({a.width for a in arrays} - {1}) > 1:
        grids = list(map(as_array, operands))
        height, width = max(map(len, grids)), max(len(grid[0]) for grid in grids)
        check_array_size(height * width)
        arrays = [Padded.of(fit(grid, height, width)) for grid in grids]
    check_array_size(max(len(a.core) for a in arrays) * max(len(a.core[0]) for a in arrays))
    arrays = aligned(arrays)
    core = [list(map(one, *rows)) for rows in zip(*(each.core for each in arrays), strict=True)]
    return replace(arrays[0], core=core).simplified()


def fit(grid: Array, height: int, width: int) -> Array:
    """An array at this size: a single row or column is repeated, and #N/A fills any gap."""
    missing: list[Scalar] = [Error("#N/A")]
    rows = [row * width if len(row) == 1 else (row + missing * width)[:width] for row in grid]
    return rows * height if len(rows) == 1 else (rows + [missing * width] * height)[:height]
