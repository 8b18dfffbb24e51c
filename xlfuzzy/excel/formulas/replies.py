"""Evaluates a FUZZY_ formula from its question, and writes the reply. See `connection.wire`."""

from typing import cast

from xlfuzzy import __version__
from xlfuzzy.excel.connection import wire
from xlfuzzy.excel.connection.messages import OUTDATED
from xlfuzzy.excel.formulas.partial_book import MissingRecords, PartialBook
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError, unexpected
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.find_models import choose_model, find_models
from xlfuzzy.sheet.formulas.cache import SolveCache
from xlfuzzy.sheet.formulas.call import Argument, Caller, FormulaError, FormulaResult
from xlfuzzy.sheet.formulas.table import evaluate
from xlfuzzy.sheet.reading.reader import Reading, read_model


def reply_to(question: str, cache: SolveCache) -> str:
    """The reply to a question: the result, an error, or the wants that must be met first."""
    try:
        (_, version, name, *calling_cells), *records = wire.read_records(question)
        if version != __version__:
            return wire.write_failure("fault", "#N/A", OUTDATED)
        return wire.write_table(_evaluate(name, calling_cells, records, cache))
    except MissingRecords as missing:
        return wire.write_records([["want"], *missing.wants])
    except FormulaError as error:
        return wire.write_failure("error", error.code, error.why)
    except InputError as error:
        return wire.write_failure("error", "#VALUE!", str(error))
    except Exception as error:
        return wire.write_failure("fault", "#VALUE!", unexpected(error))


def _evaluate(
    name: str, calling_cells: wire.Record, records: list[wire.Record], cache: SolveCache
) -> FormulaResult:
    """Evaluate the formula. `calling_cells` has their sheet, height and width, or is empty."""

    def model(sheet: str | None) -> Reading:
        if not calling_cells:
            raise InputError("with no arguments, this formula works only in a cell.")
        book = PartialBook(records)
        # Finding models takes only the names, the sheets and their extents.
        models = find_models(cast(Book, book))
        ranges = models[choose_model(models, sheet)]
        book.fetch(areas := ranges.input_cells.values())
        book.fetch(merged.cell(0, 0) for area in areas for merged in book.merged(area))
        try:
            return read_model(book, ranges, {}, with_warnings=False)
        finally:
            book.raise_if_incomplete()

    sheet, size = (
        (calling_cells[0], (int(calling_cells[1]), int(calling_cells[2])))
        if calling_cells
        else (None, (1, 1))
    )
    arguments = [_argument(each) for each in records if each[0] in ("range", "values")]
    return evaluate(name, Caller(sheet, size, model, cache.solve), arguments)


def _argument(record: wire.Record) -> Argument | None:
    """The argument that a `range` or `values` record holds, or None if it was left out."""
    if record[0] == "values":
        cells = list(record[2:])
        return None if cells == [wire.LEFT_OUT] else Argument(wire.read_grid(cells, int(record[1])))
    area = Area.parse(record[1], record[2])
    if area is None:
        raise InputError(f"{record[2]} is not one block of cells; select a single block.")
    return Argument(wire.read_grid(record[3:], area.width), area)
