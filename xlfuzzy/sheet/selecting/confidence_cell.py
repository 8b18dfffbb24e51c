"""Reads and sets the confidence of a linked model in an open workbook."""

from collections.abc import Callable

from xlfuzzy.grid.area import Area
from xlfuzzy.model.settings import standard_key
from xlfuzzy.sheet.names import ModelRanges
from xlfuzzy.sheet.page import Page
from xlfuzzy.sheet.pages.templates.builder import put_setting
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.selecting.tables import OpenBook, sheet_of

AskConfidence = Callable[[float | str | None], float | None]
"""Asks the user for a confidence, given what its cell holds now."""


def ask_confidence(
    book: OpenBook, model: ModelRanges | None, ask: AskConfidence
) -> Callable[[ModelRanges], str]:
    """Ask for the confidence of a model, or of one that is yet to be made. Nothing is written.

    Returns a function that stores the answer in the model as it then lies, and says what it did.
    A cell that holds a formula is left alone, and nothing is asked.
    """
    cell = _find_cell(book, model) if model else None
    if cell and book.unwritable_cells(cell):
        return lambda _: "The confidence comes from your formula, and stays as it is."
    if model and not cell and not _row_to_insert(book, model):
        return lambda _: (
            "To say how sure the plan must be, add a row for confidence to fz_settings."
        )
    held = book.read(cell)[0][0] if cell else None
    wanted = ask(held if isinstance(held, float | str) and not cell_values.is_blank(held) else None)
    return lambda moved: _store(book, moved, wanted)


def _store(book: OpenBook, model: ModelRanges, wanted: float | None) -> str:
    """Set the confidence, in a new row if the sheet is from a release that had none."""
    if cell := _find_cell(book, model):
        book.enter(cell, [wanted])
    elif start := _row_to_insert(book, model):
        book.insert_rows(start)
        put_setting(page := Page(start.sheet), start, "confidence", wanted)
        book.draw_over(page)
        cell = start.cell(0, 1)
    if wanted is None:
        return f"No confidence is set; you can type one in {cell}."
    return f"The plan must hold {100 * wanted:g}% of the time; {cell} changes that."


def _find_cell(book: OpenBook, model: ModelRanges) -> Area | None:
    """The cell of the setting's value. Of several, it is the first that is filled in."""
    area = model.areas.get("settings")
    if area is None or area.width != 2:
        return None
    found = [
        (cell_values.is_blank(value), row)
        for row, (key, value) in enumerate(book.read(area))
        if isinstance(key, str) and standard_key(key) == "confidence"
    ]
    return area.cell(min(found)[1], 1) if found else None


def _row_to_insert(book: OpenBook, model: ModelRanges) -> Area | None:
    """The first cell of the second row of settings, as a row above the first would lie outside.

    None unless they are on the model's own sheet: a user's sheet must get no new row.
    """
    area = model.areas.get("settings")
    if area and area.width == 2 <= area.height and area.sheet == sheet_of(book, model):
        return area.cell(1, 0)
    return None
