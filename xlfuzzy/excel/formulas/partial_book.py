"""The part of a workbook that a formula has sent so far."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from xlfuzzy.excel.connection.wire import Record, read_grid
from xlfuzzy.excel.workbook.sheets import ExcelSheets
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area, blocks, split_sheet
from xlfuzzy.grid.cell import Grid
from xlfuzzy.sheet.book import NamedRange

_SMALL_AREA = 1000


class MissingRecords(BaseException):
    """Raised with the `wants` that the add-in must meet before the formula can be evaluated.

    It is no failure, so it is a BaseException, which gets past code that handles those.
    """

    def __init__(self, wants: Iterable[Record]) -> None:
        self.wants = list(wants)


class PartialBook:
    """A workbook to read a model from, made of the records in a formula's question.

    It raises MissingRecords for what has not been sent. FuzzyFacts.cls meets each kind of want.
    """

    def __init__(self, records: Iterable[Record]) -> None:
        self._records, self._sheets = list(records), list[ExcelSheets]()
        self._deferred: list[Record] = []
        self._sent: dict[str, list[Record]] = defaultdict(list)
        for kind, *fields in self._records:
            self._sent[kind].append(fields)
        self._cells, self._merged = self._by_area("cells"), self._by_area("merged")

    def sheet_names(self) -> list[str]:
        if not self._sent["names"]:
            raise MissingRecords([["names"]])
        return list(self._sent["names"][0])

    def names(self) -> list[NamedRange]:
        self.sheet_names()
        names = []
        for full_name, formula, *place in self._sent["name"]:
            scope, name = split_sheet(full_name)
            area = Area.parse(place[0], place[1]) if place else None
            names.append(NamedRange(name, scope, formula.removeprefix("="), area))
        return names

    def extent(self, sheet: str) -> Area:
        """The whole sheet, as the add-in has clipped whole rows and columns already."""
        return Area(sheet, 1, 1, LAST_ROW, LAST_COLUMN)

    def fetch(self, areas: Iterable[Area]) -> None:
        """Raise for all of these areas that are missing at once, as each raise costs a call."""
        if missing := [area for area in dict.fromkeys(areas) if area not in self._cells]:
            raise MissingRecords(["cells", area.sheet, area.cells] for area in missing)

    def read(self, area: Area) -> Grid:
        self.fetch([area])
        return read_grid(self._cells[area], area.width)

    def merged(self, area: Area) -> list[Area]:
        """The merged cells that touch an area that has been sent.

        None is known for a result range, which a formula neither reads nor writes.
        """
        addresses = dict.fromkeys(self._merged.get(area, ()))
        return [found for address in addresses if (found := Area.parse(area.sheet, address))]

    def value_warnings(self, areas: Sequence[Area]) -> list[str]:
        return []

    def sheets(self) -> ExcelSheets:
        if not self._sheets:
            self._sheets.append(ExcelSheets(self._records, self._defer))
        return self._sheets[0]

    def raise_if_incomplete(self) -> None:
        """Raise with all that a read found missing, so that the add-in sends it and asks again.

        The result of such a read must be discarded. Adjacent cells are asked for as one block.

        Only cells that the model reads are asked for. To read the calling cell, or one that depends
        on it, would be a circular reference.
        """
        wants = list(dict.fromkeys(map(tuple, self._deferred)))
        # Until the formulas are known, it is not known which of their values are needed.
        if others := [want for want in wants if want[0] != "bare"]:
            raise MissingRecords(others)
        areas = [area for _, sheet, cells in wants if (area := Area.parse(sheet, cells))]
        small = {cell for area in areas if area.size <= _SMALL_AREA for cell in area.items()}
        if areas := [*blocks(small), *(area for area in areas if area.size > _SMALL_AREA)]:
            raise MissingRecords(["bare", area.sheet, area.cells] for area in areas)

    def _defer(self, want: Record) -> list[Record]:
        """Note a want for `raise_if_incomplete`, and let the read go on as if it were blank.

        Nothing can be read without the outline, so that is asked for at once.
        """
        if want == ["outline"]:
            raise MissingRecords([want])
        self._deferred.append(want)
        return []

    def _by_area(self, kind: str) -> dict[Area | None, Record]:
        return {Area.parse(each[0], each[1]): each[2:] for each in self._sent[kind]}
