"""A batch of a sheet's cells as its XML spells them: what both readers produce."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlfuzzy.model.arrays import Ints

NUMBER, SHARED_STRING, TEXT, BOOLEAN, ERROR, DATE = range(6)
KINDS = {"s": SHARED_STRING, "str": TEXT, "inlineStr": TEXT, "b": BOOLEAN, "e": ERROR, "d": DATE}
KIND_BITS, SPILLS, STYLE_SHIFT = 7, 8, 4
ROW_STEP = 2**15


FormulaRecord = tuple[int, Mapping[str, str], str]
"""The index of its cell among the records, its attributes and its text."""


class CellRecords(NamedTuple):
    """Parallel arrays with an entry for each cell, and the formulas among those cells.

    `codes` are made by `code_of`, and None in `values` is a missing value.
    """

    rows: Ints
    columns: Ints
    codes: Ints
    values: Sequence[str | None]
    formulas: list[FormulaRecord]
    hides_rows: bool


def code_of(attributes: Mapping[str, str]) -> int:
    """A cell's kind, whether its formula spills, and its style, as one number."""
    style = attributes.get("s", "")
    number = int(style) if style.isdecimal() and len(style) < 8 else 0
    kind = KINDS.get(attributes.get("t", ""), NUMBER)
    return kind | SPILLS * ("cm" in attributes) | number << STYLE_SHIFT


def key_of(row: Ints, column: Ints) -> Ints:
    """One number for each cell, which rises in reading order."""
    return row * ROW_STEP + column
