"""Evaluates the FUZZY_ formulas of a 0.1 add-in, as xlwings user-defined functions."""

from collections.abc import Callable
from typing import Any

from xlfuzzy.excel.connection.error_codes import ERRORS
from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.legacy.channel import LegacyChannel
from xlfuzzy.excel.workbook.live_book import LiveBook, as_cell
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import error_cell
from xlfuzzy.model.errors import InputError, unexpected
from xlfuzzy.sheet.find_models import choose_model, find_models
from xlfuzzy.sheet.formulas.cache import SolveCache
from xlfuzzy.sheet.formulas.call import Argument, Caller, FormulaError, FormulaResult
from xlfuzzy.sheet.formulas.table import evaluate
from xlfuzzy.sheet.reading.reader import Reading, read_model

_ERROR_NUMBERS = {code: number for number, code in ERRORS.items()}
_cache = SolveCache()


def make_udf(name: str) -> Any:
    """The xlwings function for one formula. It takes the calling cell, then the arguments."""

    def udf(home: Any, *given: Any) -> FormulaResult | str:
        try:
            return evaluate(name, _caller(home), [_argument(each) for each in given])
        except FormulaError as error:
            code, why = error.code, error.why
        except InputError as error:
            code, why = "#VALUE!", str(error)
        except Exception as error:
            code, why = "#VALUE!", unexpected(error)
        # The wrapper turns this into a real error, and keeps the reason for Check Model.
        return f"{_ERROR_NUMBERS[code]} {' '.join(why.split())}"

    # xlwings would take the type hints for converters.
    udf.__name__, udf.__annotations__ = name, {}
    for decorate in (xlwings.arg("home", _RangeOrGrid), xlwings.arg("*given", _RangeOrGrid)):
        decorate(udf)
    return xlwings.func(udf)


class _RangeOrGrid:
    """An xlwings converter that keeps a range as one, for its address and its errors."""

    @staticmethod
    def reader(options: dict[str, Any]) -> Callable[[Any], None]:
        def convert(context: Any) -> None:
            if context.range is None:
                xlwings.conversion.ValueAccessor.reader({"ndim": 2, "err_to_str": True})(context)
            else:
                context.value = context.range

        return convert


def _book_of(block: Any) -> LiveBook:
    return LiveBook(block.sheet.book, LegacyChannel(block.sheet.book.app))


def _caller(home: Any) -> Caller:
    """Describe the calling cell. `home` is not a range if a macro calls the function."""
    is_cell = isinstance(home, xlwings.Range)

    def model(sheet: str | None) -> Reading:
        if not is_cell:
            raise InputError("with no arguments, this formula works only in a cell.")
        models = find_models(book := _book_of(home))
        return read_model(book, models[choose_model(models, sheet)], {}, with_warnings=False)

    sheet, shape = (home.sheet.name, home.shape) if is_cell else (None, (1, 1))
    return Caller(sheet, shape, model, _cache.solve)


def _argument(given: Any) -> Argument | None:
    """Convert a range or a grid of values from xlwings. None is an argument left out."""
    if given is None:
        return None
    if not isinstance(given, xlwings.Range):
        return Argument(
            [[error_cell(v) if v in _ERROR_NUMBERS else as_cell(v) for v in row] for row in given]
        )
    book, area = _book_of(given), Area.parse(given.sheet.name, given.address)
    if area is None:
        raise InputError(f"{given.address} is not one block of cells; select a single block.")
    area = area.clipped(book.extent)
    return Argument(book.read(area), area)
