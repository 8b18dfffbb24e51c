"""Works out formulas with formualizer."""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import Any

from xlfuzzy.batch.xlsx.writing import ErrorValue, Stored
from xlfuzzy.sheet.area import Area
from xlfuzzy.sheet.book import Cell, Unreadable

_CODES = {
    "Div": "#DIV/0!",
    "Na": "#N/A",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}


class Engine:
    """One state of a workbook. A value of None means that the engine cannot tell."""

    def __init__(self, data: bytes) -> None:
        try:
            self._book = _library().Workbook.from_bytes(data)
            self._book.set_temporal_egress("serial")
        except Exception:
            self._book = None

    def pin(self, area: Area, cells: Sequence[Cell]) -> None:
        """Put constants in the place of a formula."""
        if self._book is None:
            return
        for position, cell in itertools.zip_longest(area.positions(), cells):
            if isinstance(cell, Unreadable):
                kinds = (kind for kind, code in _CODES.items() if code == cell.code)
                cell = _library().LiteralValue.error(next(kinds, "Name"), None)
            self._book.set_value(area.sheet, *position, cell)

    def rewrite(self, cell: Area, formula: str) -> None:
        try:
            self._book.set_formula(cell.sheet, cell.top, cell.left, formula)
        except Exception:
            self.pin(cell, [Unreadable("", "#NAME?")])

    def value(self, cell: Area) -> Stored:
        if self._book is None:
            return None
        try:
            value = self._book.evaluate_cell(cell.sheet, cell.top, cell.left)
            # Where the engine spills =A1:A9*2, Excel takes the one cell in the formula's row.
            if self._book.inspect_cell(cell.absolute).cell.spill is not None:
                return None
        except Exception:
            return None
        if isinstance(value, dict):
            # Other kinds, such as an unknown name or a circle, may be the engine's own failing.
            return ErrorValue(_CODES[value["kind"]]) if value.get("kind") in _CODES else None
        if isinstance(value, str | bool):
            return value
        return float(value) if isinstance(value, int | float) and math.isfinite(value) else None


@functools.cache
def knows(function: str) -> bool:
    """Asked apart, because IFERROR would hide an unknown function behind a wrong value."""
    probe = _library().Workbook()
    probe.add_sheet("Probe")
    try:
        probe.set_formula("Probe", 1, 1, f"={function}()")
        value = probe.evaluate_cell("Probe", 1, 1)
    except Exception:
        return False
    return not (isinstance(value, dict) and value.get("kind") in ("Name", "NImpl"))


def _library() -> Any:
    # Loaded late: most models need no formula worked out.
    import formualizer

    return formualizer
