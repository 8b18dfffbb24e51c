"""Merged cells show one value over several cells, but store it in the first alone."""

from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.book import Cells
from xlfuzzy.sheet.names import BLOCK_NOUNS, CHOICES, LABELS, NOUNS, RESULT_NOUNS
from xlfuzzy.sheet.reading import sizes
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells


def spread(book: Cells, given: ModelCells) -> None:
    """Read a merged cell as it looks, where it can mean only one thing."""
    for key, grid in given.grids.items():
        area = given.areas[key]
        for merged in book.merged(area):
            part = area.overlap(merged)
            # One that reaches into another range is a heading across the table.
            crosses = sum(bool(merged.overlap(other)) for other in given.areas.values()) > 1
            if part and not crosses and (part.size == 1 or key in CHOICES):
                shown = book.read(merged.cell(0, 0))[0][0]
                for row, column in part.positions():
                    grid[row - area.top][column - area.left] = shown


def refuse_unclear(book: Cells, given: ModelCells, used: dict[str, list[int]]) -> None:
    """One number over several variables or rows could be meant for each, or for the first."""
    in_use = {noun: set(places) for noun, places in used.items()}
    for key, area in given.areas.items():
        if key in CHOICES or key in LABELS.values():
            continue
        for merged in book.merged(area):
            part = area.overlap(merged)
            hidden = (
                [at for at in part.positions() if at != (merged.top, merged.left)] if part else []
            )
            if not any(_counts(given, key, area, at, in_use) for at in hidden):
                continue
            if key in RESULT_NOUNS:
                given.fault(
                    merged, f"this merged cell would hide a result of fz_{key}; unmerge it."
                )
            elif (
                part
                and part.size > 1
                and not cell_values.is_blank(book.read(merged.cell(0, 0))[0][0])
            ):
                given.fault(
                    merged,
                    f"this merged cell covers several entries of fz_{key}; unmerge it, and type "
                    "the value in each cell that it is meant for.",
                )


def _counts(
    given: ModelCells, key: str, area: Area, at: tuple[int, int], in_use: dict[str, set[int]]
) -> bool:
    row, column = at[0] - area.top, at[1] - area.left
    if noun := NOUNS.get(key) or RESULT_NOUNS.get(key):
        return row + column in in_use[noun]
    if key not in BLOCK_NOUNS:
        return (
            key == "terms" and row > 0 and not all(map(cell_values.is_blank, given.grids[key][row]))
        )
    if sizes.stands_upright(given, key):
        row, column = column, row
    return row in in_use[BLOCK_NOUNS[key]] and column in in_use["variable"]
