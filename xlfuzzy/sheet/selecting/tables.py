"""Finds or adds the sheet of a linked model, and adds rows to its tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Protocol

from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.find_models import find_models
from xlfuzzy.sheet.names import (
    VARIABLE_CELLS,
    VARIABLE_ROWS,
    ModelRanges,
    range_key,
)
from xlfuzzy.sheet.page import OutputValue, Page
from xlfuzzy.sheet.pages.templates.linked_sheet import ABOUT, HIDDEN_COLUMNS
from xlfuzzy.sheet.pages.templates.template import FormulaWithValue, LinkedRanges, Template
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.linked.listed_ranges import table_of
from xlfuzzy.sheet.writing.new_model import add_model


class OpenBook(Book, Protocol):
    """A workbook that is open in a spreadsheet program, where formulas and rows can be added."""

    def enter(self, area: Area, values: Sequence[OutputValue | FormulaWithValue]) -> None:
        """Fill an area in reading order, with formulas among the values."""
        ...

    def insert_rows(self, area: Area) -> None:
        """Insert rows, moving the cells below and stretching the names that span them."""
        ...

    def hide_columns(self, area: Area) -> None: ...

    def draw_over(self, page: Page) -> None:
        """Put a page's few cells, with their styles and checks, on the sheet of that title."""
        ...


def linked_model(book: Book, sheet: str) -> ModelRanges | None:
    """The model that cells of this sheet are to be added to, if there is one yet."""
    has_names = any(range_key(name.name) for name in book.names())
    linked = [each for each in find_models(book) if each.is_linked] if has_names else []
    models = [each for each in linked if table_of(book, each, VARIABLE_ROWS)]
    if linked and not models:
        raise InputError(
            "this workbook's linked model was set up by naming ranges by hand, so it has no tables "
            "to add to. Extend those ranges in Formulas > Name Manager."
        )
    here = [each for each in models if sheet in {area.sheet for area in variable_blocks(each)}]
    if len(here or models) > 1:
        raise InputError(
            f"it is not clear which of {listing(sheet_of(book, each) for each in here or models)} "
            "is meant. Select cells on the sheet with that model's variables, or type them "
            "straight into the model's own sheet."
        )
    return next(iter(here or models), None)


def variable_blocks(model: ModelRanges | None) -> list[Area]:
    """The model's ranges of variable cells, in order."""
    return [model.areas[key] for key in model.numbered(VARIABLE_CELLS)] if model else []


def sheet_of(book: Book, model: ModelRanges) -> str:
    """The title of the sheet that holds the model's tables."""
    return _table(book, model, VARIABLE_ROWS).sheet


def new_linked_model(book: Book) -> ModelRanges:
    """Add the sheet of an empty linked model, and return its ranges."""
    template = Template(
        objectives=2, constraints=6, title="Fuzzy model", about=ABOUT, link=LinkedRanges()
    )
    title = add_model(book, template, "Fuzzy Model")
    tables = ((each, table_of(book, each, VARIABLE_ROWS)) for each in find_models(book))
    return next(each for each, table in tables if table and table.sheet == title)


def free_rows(book: OpenBook, model: ModelRanges, name: str, count: int) -> Area:
    """`count` empty rows at the end of a named table, inserted if need be. One more stays spare."""
    table = _table(book, model, name)
    book.unwritable_cells(table)  # Raises InputError if the cells are locked.
    whole_rows = replace(table, left=1, right=max(table.right, _last_input_column(model, table)))
    filled = [
        at
        for at, row in enumerate(book.read(whole_rows))
        if not all(map(cell_values.is_blank, row))
    ]
    # A row that is inserted below the last would lie outside the names.
    start = min(filled[-1] + 1 if filled else 0, table.height - 1)
    if (missing := count - (table.height - 1 - start)) > 0:
        if table.height < 2:
            raise InputError(f"the table at {table} has only one row, so it cannot grow.")
        book.insert_rows(Area.sized(table.sheet, table.bottom, 1, missing, 1))
    return Area.sized(table.sheet, table.top + start, table.left, count, table.width)


def with_hidden_columns(book: OpenBook, model: ModelRanges) -> ModelRanges:
    """The model as it now lies, with hidden columns added beyond its tables if it has none."""
    model = next(each for each in find_models(book) if each.scope == model.scope)
    sheet = sheet_of(book, model)
    first, added = book.extent(sheet).right + 1, {}
    for dimension, key, distance in HIDDEN_COLUMNS:
        table, column = model.areas.get(f"{dimension}_cells"), first + distance
        if table and key not in model.areas:
            added[key] = Area(sheet, table.top, column, table.bottom, column)
            book.hide_columns(added[key])
    book.add_names({f"fz_{key}": area for key, area in added.items()}, model.scope)
    return replace(model, areas=model.areas | added)


def fill(
    book: OpenBook,
    model: ModelRanges,
    rows: Area,
    columns: Mapping[str, Sequence[OutputValue | FormulaWithValue]],
) -> None:
    """Enter values in some rows of a table. `columns` has the values by range key."""
    for key, values in columns.items():
        book.enter(column_of(model, key, rows), values)


def column_of(model: ModelRanges, key: str, rows: Area) -> Area:
    """The cells of the range `key` in these rows. Raises InputError if the range has been moved."""
    if (area := model.areas.get(key)) is None or area.width > 1 or area.sheet != rows.sheet:
        raise InputError(
            f"fz_{key} is no longer a column of the sheet {rows.sheet}. Point it there in "
            "Formulas > Name Manager."
        )
    return replace(rows, left=area.left, right=area.left)


def _table(book: Book, model: ModelRanges, name: str) -> Area:
    if table := table_of(book, model, name):
        return table
    raise InputError(
        f"the name {name} no longer points at its cells; mend it in Formulas > Name Manager."
    )


def _last_input_column(model: ModelRanges, table: Area) -> int:
    """The last column to check for entries: a row with only a relation or a limit is in use too."""
    beside = (model.areas.get(key) for key in ("rhs", "goal"))
    return max((area.right for area in beside if area and area.top == table.top), default=1)
