"""Warns of typing in the tables that list a linked model's ranges. Only the names count."""

from xlfuzzy.grid.area import Area, split_sheet
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import VAGUE_DATA, VAGUE_ROWS, VARIABLE_CELLS, VARIABLE_ROWS, ModelRanges
from xlfuzzy.sheet.reading.cells import cell_values

_TABLES = {
    VARIABLE_ROWS: (VARIABLE_CELLS, "type", "Add Variables"),
    VAGUE_ROWS: (VAGUE_DATA, "spread", "Add Vague Data"),
}


def table_of(book: ReadableBook, ranges: ModelRanges, name: str) -> Area | None:
    """Where one of those tables lies, by its hidden name."""
    found = (each.area for each in book.names() if (each.name, each.scope) == (name, ranges.scope))
    return next(found, None)


def ignored_typing(book: ReadableBook, ranges: ModelRanges) -> list[str]:
    """Warnings of lines that were filled in by hand, and of addresses that were typed over."""
    warnings = []
    for name, (pattern, part, button) in _TABLES.items():
        table, listed = table_of(book, ranges, name), {}
        for key in ranges.numbered(pattern):
            if own := ranges.areas.get(f"{key}_{part}"):
                listed[own.sheet, own.top] = key
        if table is None or table.width < 2:
            continue
        for down, (_, shown, *_) in enumerate(book.read(table)):
            key, cell = listed.get((table.sheet, table.top + down), ""), table.cell(down, 1)
            is_typed = not cell_values.is_blank(shown) and not book.sheets().formulas_in(cell)
            if not key and not cell_values.is_blank(shown):
                warnings.append(
                    f"{cell}: a line that is typed here is not used. Select the cells and click "
                    f"{button}, or give them a name of their own in Formulas > Name Manager."
                )
            elif is_typed and _cells_of(str(shown)) != ranges.areas[key].cells:
                warnings.append(
                    f"{cell}: typing here does not move fz_{key}, which is {ranges.areas[key]}. "
                    "Change that in Formulas > Name Manager, or delete this row and click "
                    f"{button}."
                )
    return warnings


def _cells_of(address: str) -> str:
    return split_sheet(address)[1].replace("$", "").strip().upper()
