"""Sends a plan to the cells that its variables were imported from, if the user asks for that."""

from collections.abc import Sequence

from xlfuzzy.grid.area import Area, blocks, split_sheet
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.result import Result
from xlfuzzy.model.words import quote
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import ModelRanges
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.reader import Reading


def find_sources(book: Book, reading: Reading, models: Sequence[ModelRanges]) -> list[Fault]:
    """Fill `reading.sources` from fz_source. Returns the faults that keep the plan from there."""
    if reading.settings.send_plan == "no" or reading.model is None:
        return []
    area = reading.ranges.areas.get("source")
    if area is None:
        message = "send_plan needs fz_source, which only an imported model has; set it to no."
        return [reading.locate(Fault(message, field="send_plan"))] if len(models) == 1 else []
    typed, faults = [cell for row in reading.grids["source"] for cell in row], []
    sheets = {title.casefold(): title for title in book.sheet_names()}
    for variable, place in enumerate(reading.used["variable"]):
        try:
            if (cell := _parse_cell(cell_values.text(typed[place]), sheets)) in reading.sources:
                raise ValueError(f"{cell} is the source of another variable too; change one.")
        except ValueError as error:
            faults.append(Fault(str(error), str(area.item(place))))
            continue
        if cell:
            reading.sources[cell] = variable
    for block in blocks(reading.sources):
        for cell, what in _unwritable_cells(book, block, models):
            message = f"send_plan would overwrite {what} here; mend fz_source, or set it to no."
            faults.append(Fault(message, str(cell.cell(0, 0))))
    return faults


def send_plan(book: Book, reading: Reading, result: Result) -> None:
    """Write the plan to its source cells. With no plan they are left alone, being the user's."""
    plan = list(result.variables.values())
    for block in blocks(reading.sources) if result.has_plan else ():
        book.write(block, [plan[reading.sources[cell]] for cell in block.items()])


def _parse_cell(text: str | None, sheets: dict[str, str]) -> Area | None:
    """The cell that an entry of fz_source names. `sheets` has the titles by their folded case."""
    if text is None:
        return None
    sheet, address = split_sheet(text)
    cell = Area.parse(sheets.get((sheet or "").casefold(), ""), address)
    if cell is None or cell.size > 1 or not cell.sheet:
        raise ValueError(f"{quote(text)} is not a cell of this workbook; write it as Sheet1!B2.")
    return cell


def _unwritable_cells(
    book: Book, block: Area, models: Sequence[ModelRanges]
) -> list[tuple[Area, str]]:
    """The places in a block of source cells that must not be written to, each with what it is."""
    found = book.unwritable_cells(block)
    for key, area in (item for model in models for item in model.areas.items()):
        if shared := block.overlap(area):
            found.append((shared, f"fz_{key}"))
    held = (cell for row in book.read(block) for cell in row)
    return found or [
        (block.item(place), "text")
        for place, cell in enumerate(held)
        if isinstance(cell, str) and not cell_values.is_blank(cell)
    ]
