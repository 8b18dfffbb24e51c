"""Chooses the label of a cell that stands alone, such as an objective."""

import itertools
from dataclasses import replace

from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW
from xlfuzzy.grid.cell import Cell
from xlfuzzy.model.words import fold
from xlfuzzy.sheet.reading.cells.cell_values import is_blank
from xlfuzzy.sheet.reading.cells.label_lines import Surroundings, has_words, is_number, text_label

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
        return _with_heading(around)
    above = around.across.shown[0] if around.across.nearest == 0 else ""
    after, below = _after_and_below(around)
    if left and gaps == 1 and not is_lone and _is_in_a_table(around, between, below):
        return _with_heading(around)
    if above:
        return f"{left}, {above}" if is_lone and left and fold(above) in _TOTALS else above
    touching = next(filter(has_words, (text_label(after).lstrip("<-=← "), text_label(below))), "")
    if left and is_lone:
        return left
    return touching or left or around.across.shown[0]


def own_heading(around: Surroundings) -> str:
    """The heading of a cell's column, if no blank row lies between them."""
    rows = zip(around.margin, around.over[: around.across.nearest], strict=False)
    is_apart = any(all(map(is_blank, (*side, *row))) for side, row in rows)
    return "" if is_apart else around.across.shown[0]


def _with_heading(around: Surroundings) -> str:
    """The row's label, with its column's heading if it says no more than Total."""
    left, heading = around.down.shown[0], own_heading(around)
    says_little = fold(left) in _TOTALS and heading and fold(heading) not in _TOTALS
    return f"{left}, {heading}" if says_little else left


def _serves_another_cell(around: Surroundings) -> bool:
    """Whether the label on the left is a distant number's unit, or ends a row of headings."""
    place = around.down.nearest
    if not around.down or place + 1 >= len(around.beside):
        return False
    (before,), under = around.beside[place + 1], around.area.cell(1, -1 - place)
    if not text_label(before):
        return is_number(before) and place > _NEAR
    return under.top <= LAST_ROW and is_number(around.values(under)[0][0])


def _is_in_a_table(around: Surroundings, between: list[Cell], below: Cell) -> bool:
    """Whether the blank cells on the left are only a spacer in the cell's own table."""
    numbers = [place for place, cell in enumerate(between) if is_number(cell)]
    if not numbers:
        return False
    if not around.over or is_blank(above := around.over[0][0]):
        return sum(map(is_blank, between)) < _NEAR
    over_number = around.margin[0][-1 - numbers[0]]
    if is_number(above):
        return True
    return not is_blank(over_number) and (is_number(below) or not is_number(over_number))


def _after_and_below(around: Surroundings) -> tuple[Cell, Cell]:
    """The cells after and below the cell. Text that labels a number of its own is left out."""
    cell = around.area
    if cell.bottom + 2 > LAST_ROW or cell.right + 2 > LAST_COLUMN:
        return None, None
    (_, after, next_after), (below, after_below, _) = around.values(
        replace(cell, bottom=cell.bottom + 1, right=cell.right + 2)
    )
    is_taken = isinstance(below, str) and is_number(after_below)
    return None if is_number(next_after) else after, None if is_taken else below
