"""The table of a linked model's limits, with the user's cell and range behind each row."""

from functools import cached_property

from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.formula import Formula
from xlfuzzy.sheet.names import ROW_RANGES, VECTORS
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.linked.limits import pointers
from xlfuzzy.sheet.reading.linked.limits.filling import Entry, entry_of
from xlfuzzy.sheet.reading.linked.limits.row_ranges import limited_ranges


def hidden_cells(cells: ModelCells, key: str, beside: Area) -> Area | None:
    """The cells of a hidden column that are in the same rows as the column `beside`."""
    area = cells.areas.get(key)
    if area is None or area.sheet != beside.sheet or max(area.width, beside.width) > 1:
        return None
    return Area(area.sheet, beside.top, area.left, beside.bottom, area.left)


class LimitTable:
    """The rows of fz_constraint_cells and the ranges beside it, each known by its place.

    Attributes
    ----------
    cells
        The user's cell that each row only repeats, where it does.
    ranges
        The user's ranges that were given a limit as a whole.
    deleted
        The rows of such a range whose cell has been deleted, but not the range. They limit nothing.
    """

    def __init__(self, sheets: Sheets, model: ModelCells) -> None:
        self._sheets, self._model = sheets, model
        self._formulas: dict[str, dict[Area, Formula]] = {}
        area = model.areas.get("constraint_cells")
        own = [self._formula("constraint_cells", at) for at in range(area.size if area else 0)]
        repeated = (pointers.repeated_cell(sheets, formula) for formula in own)
        self.cells = {place: cell for place, cell in enumerate(repeated) if cell}
        column = area and hidden_cells(model, ROW_RANGES, area)
        hidden = pointers.formulas_by_cell(sheets, column) if column else {}
        by_place = {cell.top - column.top: each for cell, each in hidden.items() if column}
        self.ranges, in_ranges = limited_ranges(sheets, by_place, self.cells)
        self.deleted = {place for place in in_ranges if pointers.repeats_deleted_cell(own[place])}

    @cached_property
    def keys(self) -> list[str]:
        """The keys of the columns that say something about each row's limit."""
        keys = (key for key in VECTORS["constraint"] if key != "constraint_cells")
        return [key for key in keys if key in self._model.grids]

    def cell(self, key: str, place: int) -> Area:
        """A row's cell in a column. One cell may stand for all."""
        area = self._model.areas[key]
        return area.item(place % area.size)

    def without_deleted(self, areas: list[Area]) -> list[Area]:
        """The areas, less the cells of the `deleted` rows."""
        keys = [key for key in self.keys if self._model.areas[key].size > 1]
        gone = {self.cell(key, place) for key in keys for place in self.deleted}
        parts = blocks(gone)
        return [
            kept
            for area in areas
            for kept in (
                blocks({*area.items()} - gone) if any(map(area.overlap, parts)) else [area]
            )
        ]

    def entry(self, key: str, place: int) -> Entry:
        """What a row holds in a column."""
        if formula := self._formula(key, place):
            same_row = {self.cell(each, place): each for each in ("constraint_cells", "rhs")}
            return entry_of(formula, self._sheets.resolver, same_row)
        area = self._model.areas[key]
        row, column = divmod(place % area.size, area.width)
        return Entry(value=self._model.grids[key][row][column])

    def own_entries(self, place: int) -> tuple[Entry, ...]:
        """What a row holds besides its name, less the references, which differ from row to row."""
        entries = (self.entry(key, place) for key in self.keys if key != "constraint_names")
        return tuple(
            each._replace(pieces=tuple("" if isinstance(p, Area) else p for p in each.pieces))
            for each in entries
        )

    def limit_cell(self, place: int) -> Area | None:
        """The user's cell that a row's limit only repeats, where it does."""
        return pointers.repeated_cell(self._sheets, self._formula("rhs", place))

    def _formula(self, key: str, place: int) -> Formula | None:
        if self._model.is_constant(key):
            return None
        if key not in self._formulas:
            self._formulas[key] = pointers.formulas_by_cell(self._sheets, self._model.areas[key])
        return self._formulas[key].get(self.cell(key, place))
