"""Has formualizer apply one spreadsheet function to values that are in no workbook.

It is given no whole formula: it would round, compare and take arrays unlike a spreadsheet.
"""

import functools
from collections.abc import Sequence
from typing import Any

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid, Unreadable, error_cell

_SHEET = "Scratch"
_MOST_KEPT = 50_000
_CODES = {
    "Div": "#DIV/0!",
    "Na": "#N/A",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}


class FormualizerWorkbook:
    """A scratch workbook in formualizer, on which single functions are called."""

    def __init__(self, from_1904: bool) -> None:
        library = _library()
        options = library.EvaluationConfig()
        options.date_system = "1904" if from_1904 else "1900"
        options.enable_parallel = False
        config = library.WorkbookConfig(mode=library.WorkbookMode.Interactive, eval_config=options)
        self._book = library.Workbook(config=config)
        self._book.set_changelog_enabled(False)
        self._book.set_temporal_egress("serial")
        self._book.add_sheet(_SHEET)
        # An array is caught here, before it can spill.
        self._answers: list[Any] = []
        self._book.register_function("XLFUZZY_KEEP", self._answers.append, min_args=1, max_args=1)
        self._cache: dict[str, Grid | None] = {}

    def apply(self, function: str, arguments: Sequence[Grid | None]) -> Grid | None:
        """The result of a function on these values, or None if it cannot be had.

        An argument that is left out is None.
        """
        key = repr((function, arguments))
        if key not in self._cache or function.startswith("RAND"):
            if len(self._cache) > _MOST_KEPT:
                self._cache.clear()
            self._cache[key] = self._evaluate(function, arguments)
        return self._cache[key]

    def _evaluate(self, function: str, arguments: Sequence[Grid | None]) -> Grid | None:
        """Write the arguments to the scratch sheet, and calculate one call on them."""
        texts, left = [], 2
        for grid in arguments:
            if not grid:
                texts.append("")
                continue
            area = Area.sized(_SHEET, 1, left, len(grid), len(grid[0]))
            # From the bottom up, as formualizer copies a sheet each time that it grows.
            for row, column in reversed(list(area.positions())):
                self._book.set_value(
                    _SHEET, row, column, _to_formualizer(grid[row - 1][column - left])
                )
            texts.append(area.cells)
            left += area.width
        self._answers.clear()
        try:
            self._book.set_formula(_SHEET, 1, 1, f"=XLFUZZY_KEEP({function}({','.join(texts)}))")
            self._book.evaluate_all()
            (*_, answer) = self._answers
            return (
                [list(map(_from_formualizer, row)) for row in answer]
                if isinstance(answer, list)
                else [[_from_formualizer(answer)]]
            )
        except MemoryError:
            raise
        except Exception:
            return None


def _to_formualizer(cell: Cell) -> Any:
    if not isinstance(cell, Unreadable):
        return cell
    kinds = (kind for kind, code in _CODES.items() if code == cell.code)
    return _library().LiteralValue.error(next(kinds, "Name"), None)


def _from_formualizer(value: Any) -> Cell:
    """A result as a cell. Raises KeyError for an odd error, which may be formualizer's own."""
    if isinstance(value, dict):
        return error_cell(_CODES[value["kind"]])
    cell: Cell = float(value) if type(value) is int else value
    return cell


@functools.cache
def has_function(function: str) -> bool:
    """Whether formualizer implements a function."""
    probe = _library().Workbook()
    probe.add_sheet("Probe")
    try:
        probe.set_formula("Probe", 1, 1, f"={function}()")
        value = probe.evaluate_cell("Probe", 1, 1)
    except Exception:
        return False
    return not (isinstance(value, dict) and value.get("kind") in ("Name", "NImpl"))


def _library() -> Any:
    # Loaded late: most models need none of its functions.
    import formualizer

    return formualizer
