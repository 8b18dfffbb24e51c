"""Chooses the label of a cell that stands alone, such as an objective."""

import itertools
from dataclasses import replace

from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW
from xlfuzzy.grid.cell import Cell
from xlfuzzy.model.words import SENSES, fold
from xlfuzzy.sheet.reading.cells.cell_values import is_blank
from xlfuzzy.sheet.reading.cells.label_lines import (
    Surroundings,
    has_words,
    is_number,
    is_relation,
    text_label,
)

_NEAR = 3
_TOTALS = frozenset({"total", "totals", "sum", "grand total", "value", "lhs", "used"})


def single_label(around: Surroundings) -> str:
    """The label of the one cell of `around`, or "" if it has none.

    A label in the cell's own row comes first, unless blank cells show that it belongs to another
    table. Then one that touches the cell is better: above it, after it or below it.
    """
    left = around.down.shown[0]
    between = [cell for (cell,) in around.beside[: around.down.nearest]]
    gaps = sum(blank for blank, _ in itertools.groupby(map(is_blank, between)))
    is_lone = all(map(is_blank, between)) and not (gaps and _serves_another_cell(around))
    if left and (not gaps or (is_lone and len(between) <= _NEAR)):
        return _with_heading(around, between)
    above = around.across.shown[0] if around.across.nearest == 0 else ""
    after, below = _after_and_below(around)
    if left and _is_in_a_table(around, between, gaps, after, below):
        return _with_heading(around, between)
    if above:
        return f"{left}, {above}" if is_lone and left and fold(above) in _TOTALS else above
    if left and is_lone:
        return left
    touching = ("" if is_relation(after) else text_label(after).lstrip("<-=← "), text_label(below))
    named = (text for text in touching if has_words(text) and fold(text) not in SENSES)
    return next(named, left or around.across.shown[0])


def own_heading(around: Surroundings) -> str:
    """The heading of a cell's column, if no blank row lies between them."""
    rows = zip(around.margin, around.over[: around.across.nearest], strict=False)
    is_apart = any(all(map(is_blank, (*side, *row))) for side, row in rows)
    return "" if is_apart else around.across.shown[0]


def _with_heading(around: Surroundings, between: list[Cell]) -> str:
    """The row's label, with its column's heading if it says no more than Total."""
    left, heading, cell = around.down.shown[0], own_heading(around), around.area
    if fold(left) not in _TOTALS or not heading or fold(heading) in _TOTALS:
        return left
    if not between and cell.right < LAST_COLUMN:
        # The only number under a wider table is the total of all its columns.
        pair = replace(cell, top=cell.top - 1, left=cell.left + 1, right=cell.left + 1)
        (over_next,), (following,) = around.values(pair)
        if is_number(over_next) and not is_number(following):
            return left
    return f"{left}, {heading}"


def _serves_another_cell(around: Surroundings) -> bool:
    """Whether the label on the left is a distant number's unit, or ends a row of headings."""
    place = around.down.nearest
    if not around.down or place + 1 >= len(around.beside):
        return False
    (before,), under = around.beside[place + 1], around.area.cell(1, -1 - place)
    if not text_label(before):
        return is_number(before) and place > _NEAR
    return under.top <= LAST_ROW and is_number(around.values(under)[0][0])


def _is_in_a_table(
    around: Surroundings, between: list[Cell], gaps: int, after: Cell, below: Cell
) -> bool:
    """Whether the blank cells on the left are spacers or zeros in the cell's own table."""
    above = around.over[0][0] if around.over else None
    if is_number(above) or (is_relation(after) and (is_number(below) or _says_little(above))):
        return True
    numbers = [place for place, cell in enumerate(between) if is_number(cell)]
    if not numbers or gaps > 1:
        return is_number(below) and sum(map(is_blank, between)) <= _NEAR
    if is_blank(above):
        return sum(map(is_blank, between)) < _NEAR
    over_number = around.margin[0][-1 - numbers[0]]
    if is_blank(over_number):
        return not is_blank(between[0])
    return is_number(below) or not (is_number(over_number) or is_relation(over_number))


def _says_little(above: Cell) -> bool:
    return is_blank(above) or fold(text_label(above)) in _TOTALS


def _after_and_below(around: Surroundings) -> tuple[Cell, Cell]:
    """The cells after and below the cell. Text that labels a number of its own is left out."""
    cell = around.area
    if cell.bottom + 2 > LAST_ROW or cell.right + 2 > LAST_COLUMN:
        return None, None
    (_, after, next_after), (below, after_below, _) = around.values(
        replace(cell, bottom=cell.bottom + 1, right=cell.right + 2)
    )
    is_taken = isinstance(below, str) and is_number(after_below)
    return None if is_number(next_after) and not is_relation(
        after
    ) else after, None if is_taken else below
