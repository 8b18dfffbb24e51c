"""Handles merged cells, which show one value over several cells but store it only in the first."""

from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import (
    BLOCK_DIMENSIONS,
    CHOICE_KEYS,
    HIDDEN_KEYS,
    NAME_KEYS,
    RESULT_DIMENSIONS,
    VECTOR_DIMENSIONS,
)
from xlfuzzy.sheet.reading import sizes
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells


def fill_merged_cells(book: ReadableBook, cells: ModelCells) -> None:
    """Copy a merged cell's value into the cells that it covers, where that is unambiguous."""
    for key, grid in cells.grids.items():
        area = cells.areas[key]
        for merged in () if cells.is_constant(key) else book.merged(area):
            part = area.overlap(merged)
            # One that reaches into another range is a heading across the table.
            crosses = sum(bool(merged.overlap(other)) for other in cells.areas.values()) > 1
            if part and not crosses and (part.size == 1 or key in CHOICE_KEYS):
                shown = book.read(merged.cell(0, 0))[0][0]
                for row, column in part.positions():
                    grid[row - area.top][column - area.left] = shown


def refuse_ambiguous(book: ReadableBook, cells: ModelCells, used: dict[str, list[int]]) -> None:
    """Record a fault for each merged cell that would hide a result, or covers several inputs.

    One number over several variables or rows could be meant for each, or for the first.
    """
    in_use = {dimension: set(places) for dimension, places in used.items()}
    for key, area in cells.areas.items():
        if key in (*CHOICE_KEYS, *NAME_KEYS.values(), *HIDDEN_KEYS) or cells.is_constant(key):
            continue
        for merged in book.merged(area):
            part = area.overlap(merged)
            hidden = (
                [at for at in part.positions() if at != (merged.top, merged.left)] if part else []
            )
            if not any(_is_in_use(cells, key, area, at, in_use) for at in hidden):
                continue
            if key in RESULT_DIMENSIONS:
                cells.fault(
                    merged, f"this merged cell would hide a result of fz_{key}; unmerge it."
                )
            elif (
                part
                and part.size > 1
                and not cell_values.is_blank(book.read(merged.cell(0, 0))[0][0])
            ):
                cells.fault(
                    merged,
                    f"this merged cell covers several entries of fz_{key}; unmerge it, and type "
                    "the value in each cell that it is meant for.",
                )


def _is_in_use(
    cells: ModelCells, key: str, area: Area, at: tuple[int, int], in_use: dict[str, set[int]]
) -> bool:
    """Whether the cell at the sheet position `at` belongs to a row and variable that are in use."""
    row, column = at[0] - area.top, at[1] - area.left
    if dimension := VECTOR_DIMENSIONS.get(key) or RESULT_DIMENSIONS.get(key):
        return row + column in in_use[dimension]
    if key not in BLOCK_DIMENSIONS:
        return (
            key == "terms" and row > 0 and not all(map(cell_values.is_blank, cells.grids[key][row]))
        )
    if sizes.is_transposed(cells, key):
        row, column = column, row
    return row in in_use[BLOCK_DIMENSIONS[key]] and column in in_use["variable"]
