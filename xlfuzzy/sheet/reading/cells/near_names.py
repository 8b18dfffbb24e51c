"""Names from only the nearest complete labels, by the rules of release 0.2.

Programs look variables up by these names, so the rules must not change.
"""

import itertools
from collections.abc import Iterator

from xlfuzzy.grid.area import Area, column_letters
from xlfuzzy.sheet.reading.cells.cell_values import is_blank
from xlfuzzy.sheet.reading.cells.label_lines import (
    Labels,
    Surroundings,
    has_words,
    is_number,
    label,
)


def near_names(around: Surroundings, as_shown: bool) -> list[list[str]]:
    """Each cell's row or column label, then both, then one of them with its address.

    Dates are as their cells show them if `as_shown`, and otherwise as 2027-01-31.
    """
    area, down, across = around.area, around.down, around.across
    if area.size == 1 and across and _is_labelled_from_above(around):
        down = Labels.missing(1)
    title = next((label(row[0]) for row in around.over[:3] if isinstance(row[0], str)), "")
    if area.size > 1 and not title:
        title = _corner_word(around)
    rows, columns = (
        zip(each.shown if as_shown else each.plain, map(has_words, each.plain), strict=True)
        for each in (down, across)
    )
    names, is_grid = [], min(area.height, area.width) > 1
    for (row, column), address in zip(
        itertools.product(rows, columns), addresses(area), strict=True
    ):
        is_same = row == column and row[1]
        both = f"{row[0]}, {column[0]}" if row[0] and column[0] and not is_same else ""
        both = both or row[0] or column[0]
        if both and not (row[1] or column[1]):
            both = f"{title} {both}".strip()
        if is_grid:
            short, says_enough = both if row[0] and column[0] else "", False
        else:
            short, says_enough = column if area.width > 1 or not (row[0] or area.size > 1) else row
        last = f"{short or both} ({address})" if both else f"{title} {address}".strip()
        # A bare number or date says too little.
        if says_enough or (is_grid and has_words(short)):
            names.append([short, both, last])
        else:
            names.append([both, last] if short else [last])
    return names


def addresses(area: Area) -> Iterator[str]:
    """The address of each cell, in reading order."""
    letters = list(map(column_letters, range(area.left, area.right + 1)))
    return (f"{letter}{row}" for row in range(area.top, area.bottom + 1) for letter in letters)


def _is_labelled_from_above(around: Surroundings) -> bool:
    """Whether the label on a cell's left belongs to another number, and the one above to it."""
    beside = around.beside
    gap = next((at for at, (each,) in enumerate(beside) if not is_blank(each)), 0)
    if not gap or not is_number(beside[gap][0]) or not label(around.over[0][0]):
        return False
    return is_blank(around.book.read(around.area.cell(-1, -1 - gap))[0][0])


def _corner_word(around: Surroundings) -> str:
    """The text just before a row, over a column or at the corner of a grid."""
    area = around.area
    top, left = max(area.top - 2, 1), max(area.left - 2, 1)
    grid = around.book.read(Area(area.sheet, top, left, area.top, area.left))
    beside, above = [(0, -1), (0, -2)], [(-1, 0), (-2, 0)]
    corner = [(-1, -1), (-2, -1), (-2, 0)]
    for down, across in beside if area.height == 1 else above if area.width == 1 else corner:
        row, column = area.top + down - top, area.left + across - left
        if min(row, column) >= 0 and isinstance(grid[row][column], str):
            return label(grid[row][column])
    return ""
