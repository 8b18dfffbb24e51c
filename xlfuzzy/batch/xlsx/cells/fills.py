"""Gathers a sheet's formulas, so that one which was filled down a column is kept once."""

from dataclasses import dataclass, replace

from xlfuzzy.batch.xlsx.cells.records import KIND_BITS, SPILLS, TEXT, CellRecords
from xlfuzzy.batch.xlsx.xml.markup import unescape
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Fill, Formula
from xlfuzzy.grid.shifting import RowShifter


@dataclass(slots=True)
class _OpenFill:
    """A run of one formula filled down a column, which the next row may extend.

    `source` is the shared formula that it copies, if any.
    """

    first: Formula
    source: Formula | None
    count: int = 1
    pattern: RowShifter | None = None

    def is_continued_by(self, row: int, text: str, source: Formula | None, has_value: bool) -> bool:
        """Whether this formula, in the same column, is the run's next copy."""
        first = self.first
        if row != first.area.top + self.count or has_value != first.has_value:
            return False
        if source or self.source:
            return source is self.source
        self.pattern = self.pattern or RowShifter(first.text)
        return text == self.pattern.down(self.count)


class FillFinder:
    """Groups a sheet's formulas into fills, given its records in reading order."""

    def __init__(self, sheet: str) -> None:
        self._sheet = sheet
        self._found: list[_OpenFill] = []
        self._by_column: dict[int, _OpenFill] = {}
        self._shared: dict[str | None, Formula] = {}

    def fills(self) -> list[Fill]:
        return [Fill(each.first, each.count) for each in self._found]

    def add(self, records: CellRecords) -> None:
        """Extend a run with each formula in these records, or start a new one."""
        indices = [index for index, _, _ in records.formulas]
        rows, columns, codes = (each[indices].tolist() for each in records[:3])
        for record, row, column, code in zip(records.formulas, rows, columns, codes, strict=True):
            (index, attributes, text), source = record, None
            kind, text, stored = attributes.get("t"), unescape(text), records.values[index]
            has_value = bool(stored) or (stored is not None and code & KIND_BITS == TEXT)
            if kind in ("array", "dataTable"):
                area = Area.parse(self._sheet, attributes.get("ref", ""))
                area = area or Area.at(self._sheet, row, column)
                kind = "spill" if code & SPILLS else kind
                self._found.append(_OpenFill(Formula(area, text, kind, has_value), None))
                continue
            if kind == "shared":
                if text:
                    self._shared[attributes.get("si")] = self._new(row, column, text, has_value)
                source = self._shared.get(attributes.get("si"))
            above = self._by_column.get(column)
            if above and above.is_continued_by(row, text, source, has_value):
                above.count += 1
            # A copy of a shared formula that is lost has no text, but is no typed value either.
            elif text or kind == "shared":
                first = self._new(row, column, text, has_value)
                if source:
                    down, across = row - source.area.top, column - source.area.left
                    first = replace(first, text=source.text, down=down, across=across)
                self._by_column[column] = fill = _OpenFill(first, source)
                self._found.append(fill)

    def _new(self, row: int, column: int, text: str, has_value: bool) -> Formula:
        return Formula(Area.at(self._sheet, row, column), text, "normal", has_value)
