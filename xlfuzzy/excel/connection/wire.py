r"""The wire format between the add-in's formulas and Python, on Windows and on a Mac.

It is one line of ASCII: records separated by ``;`` and fields by ``|``. Those two, the backslash
and all that is not printable are written as a backslash and the five digits of a UTF-16 unit.

A formula sends a *question*, which holds every value that its reply depends on. Where Python needs
more of the workbook, it replies with *wants*, and the add-in adds the records that meet them.
A question's records are::

    call|version|formula[|sheet|height|width]     first; the rest is absent where a macro calls
    range|sheet|address|cell...                   an argument that is a range, or
    values|width|cell...                          one that is not
    names|sheet...                                for the want ``names``, followed by each
    name|name|formula[|sheet|address]
    cells|sheet|address|cell...                   for the want ``cells|sheet|address``, with
    merged|sheet|address|address...

A linked model has further wants, which `xlfuzzy.excel.workbook.sheets` lists.

A cell is empty, or a letter and a value: n a number, s text, b true or false, d a date, e an
error, u a formula not yet calculated, m an argument left out. A reply is one of::

    table;cell|cell;cell|cell
    error|number|reason       the inputs give an error value, which the add-in may cache
    fault|number|reason       the call itself failed, so it must not be cached
    want;want;want            ask again, with these added
    wait|ticket               still solving: send this back
"""

import datetime
import math
import re
from collections.abc import Iterable, Sequence

from xlfuzzy.excel.connection.error_codes import ERRORS, NOT_CALCULATED, numbered_error
from xlfuzzy.grid.cell import Cell, Grid
from xlfuzzy.sheet.formulas.call import FormulaResult

Record = Sequence[str]

LEFT_OUT = "m"
_ERROR_NUMBERS = {code: number for number, code in ERRORS.items()}
_DAY_ZERO = datetime.datetime(1899, 12, 30)
_FIXED_CELLS: dict[str, Cell] = {"b0": False, "b1": True, "u": NOT_CALCULATED}
_ESCAPE = re.compile(r"\\([0-9]{5})?")


def read_records(text: str) -> list[Record]:
    """Split a message into records of unescaped fields. Raises ValueError if it is garbled."""
    records = (record.split("|") for record in text.split(";"))
    return [[_unescaped(field) if "\\" in field else field for field in each] for each in records]


def read_text(field: str) -> str:
    """The text in a field that starts with the letter s and is still escaped."""
    return _unescaped(field[1:])


def write_records(records: Iterable[Record]) -> str:
    """Join records into one message, escaping their fields."""
    return ";".join("|".join(map(_escaped, record)) for record in records)


def read_grid(fields: Record, width: int) -> Grid:
    """The rows of cells that these fields spell, `width` to a row. Raises ValueError."""
    if width < 1 or len(fields) % width:
        raise ValueError(f"the add-in sent {len(fields)} cells for rows of {width}")
    cells = list(map(read_cell, fields))
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def write_table(table: FormulaResult) -> str:
    """The reply that carries a formula's result."""
    return write_records([["table"], *([_field(value) for value in row] for row in table)])


def write_failure(kind: str, code: str, why: str) -> str:
    """The reply for an error value such as #N/A. `kind` is "error" or "fault"."""
    return write_records([[kind, str(_ERROR_NUMBERS[code]), " ".join(why.split())]])


def _field(value: float | str) -> str:
    if isinstance(value, str):
        return f"s{value}"
    # VBA would read "inf" and "nan" as 0.
    if not abs(value) < float("inf"):
        raise ArithmeticError(f"the result is {value}")
    return f"n{float(value)!r}".replace("e", "E")


def read_cell(field: str) -> Cell:
    """The cell that a field spells. Raises ValueError if it spells none."""
    kind, text = field[:1], field[1:]
    if kind in ("", "s"):
        return text or None
    try:
        if kind in "nd":
            # VBA writes 15 digits, and then what they leave over.
            first, _, rest = text.partition(" ")
            if math.isfinite(number := float(first) + float(rest or 0)):
                return number if kind == "n" else _DAY_ZERO + datetime.timedelta(number)
        elif kind == "e":
            return numbered_error(text)
        else:
            return _FIXED_CELLS[field]
    except (KeyError, OverflowError, ValueError):
        pass
    raise ValueError(f"the add-in sent {field[:40]!r} for a cell")


def _unescaped(field: str) -> str:
    def unit(found: re.Match[str]) -> str:
        if not found[1] or int(found[1]) > 0xFFFF:
            raise ValueError(f"the add-in sent a stray backslash in {field[:40]!r}")
        return chr(int(found[1]))

    units = _ESCAPE.sub(unit, field)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def _escaped(text: str) -> str:
    def units(found: re.Match[str]) -> str:
        data = found[0].encode("utf-16-be", "surrogatepass")
        return "".join(f"\\{int.from_bytes(data[i : i + 2]):05}" for i in range(0, len(data), 2))

    return re.sub(r"[^ -~]|[;|\\]", units, text)
