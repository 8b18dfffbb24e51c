"""What a formula, or a part of one, can come to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.grid.area import Area


@dataclass(frozen=True)
class Error:
    """One of Excel's errors, or with no `code` a reason to refuse the formula, which none hides.

    `cell` is where it arose. It travels as a value, so it matters only if the model uses it.
    """

    code: str | None
    why: str = ""
    cell: Area | None = None


class RefusalError(Exception):
    """The formula at hand cannot be followed. The text says why, and how to mend it."""


class FailedError(Exception):
    """Carries an `Error` out to the nearest operator or function, which then gives it."""

    def __init__(self, error: Error | str) -> None:
        self.error = Error(error) if isinstance(error, str) else error


Plain: TypeAlias = float | str | bool | None
Scalar: TypeAlias = Plain | Error | DataExpression | Linear
Array: TypeAlias = list[list[Scalar]]
Value: TypeAlias = Scalar | Array | Area | tuple[Area, ...]


def is_number(value: Scalar) -> bool:
    """Whether SUM would count it in a range."""
    return type(value) in (float, Linear, DataExpression)


def each(function: Callable[..., Scalar], *operands: Scalar | Array) -> Scalar | Array:
    """Item by item. As in Excel, a single row or column is repeated to fit."""

    def one(*items: Scalar) -> Scalar:
        try:
            return function(*items)
        except FailedError as failure:
            return failure.error
        except RefusalError as refusal:
            return Error(None, str(refusal))

    if not any(isinstance(operand, list) for operand in operands):
        return one(*operands)  # type: ignore[arg-type]
    grids = [operand if isinstance(operand, list) else [[operand]] for operand in operands]
    height, width = max(map(len, grids)), max(len(grid[0]) for grid in grids)
    fitted = [fit(grid, height, width) for grid in grids]
    return [list(map(one, *rows)) for rows in zip(*fitted, strict=True)]


def fit(grid: Array, height: int, width: int) -> Array:
    missing: list[Scalar] = [Error("#N/A")]
    rows = [row * width if len(row) == 1 else (row + missing * width)[:width] for row in grid]
    return rows * height if len(rows) == 1 else (rows + [missing * width] * height)[:height]
