"""The formulas of one sheet as Excel lists them, found by area."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence

from xlfuzzy.excel.workbook.formula_text import to_file_syntax
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.formula import Formula, Table
from xlfuzzy.model.errors import Fault, InputError


class FormulaIndex:
    """An index of one sheet's formulas. Each entry is an area, a kind and a text."""

    def __init__(self, entries: Iterable[tuple[Area, str, str]], tables: Sequence[Table]) -> None:
        self._hidden, self._large = list[Area](), list[Formula]()
        self._columns: dict[int, list[Formula]] = defaultdict(list)
        # A formula cannot ask Excel how far an array reaches, but all its cells have one text.
        arrays, found = defaultdict(list), []
        for area, kind, text in dict.fromkeys(entries):
            if kind == "hidden":
                self._hidden.append(area)
            elif kind == "array":
                arrays[text].append(area)
            else:
                found.append((area, kind, text))
        for text, cells in arrays.items():
            kind = "dataTable" if text.startswith("TABLE(") else "array"
            found += ((area, kind, text) for area in blocks(cells))
        for area, kind, text in sorted(found, key=lambda each: each[0].top):
            table = next((each.name for each in tables if each.area.overlap(area)), "")
            formula = Formula(area, to_file_syntax(text, table), kind, has_value=True)
            (self._large if area.size > 1 else self._columns[area.left]).append(formula)

    def within(self, area: Area) -> list[Formula]:
        """The formulas that overlap an area. Raises InputError if the sheet hides any there."""
        if hidden := next(filter(None, map(area.overlap, self._hidden)), None):
            message = (
                "this sheet hides its formulas, and the model depends on these cells. Click "
                "Review > Unprotect Sheet, and try again."
            )
            raise InputError([Fault(message, str(hidden))])
        found = [formula for formula in self._large if area.overlap(formula.area)]
        wanted = range(area.left, area.right + 1)
        for column in wanted if len(wanted) < len(self._columns) else sorted(self._columns):
            if column in wanted and (line := self._columns.get(column)):
                start = bisect_left(line, area.top, key=_row)
                found += line[start : bisect_right(line, area.bottom, key=_row)]
        return found


def _row(formula: Formula) -> int:
    return formula.area.top
