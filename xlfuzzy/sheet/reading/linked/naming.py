"""Names for a linked model's variables and rows: those that are typed, or else the labels."""

import functools
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area, around, blocks
from xlfuzzy.model.words import quote
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import AUTO_NAME_KEYS, NAME_KEYS
from xlfuzzy.sheet.reading.cells import cell_values, labels
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.linked.limits.pointers import formulas_by_cell, origins
from xlfuzzy.sheet.reading.linked.limits.table import hidden_cells
from xlfuzzy.sheet.reading.linked.moved_labels import MovedLabels
from xlfuzzy.sheet.reading.linked.variables import Variables

_MOST_WARNINGS = 3
_MOST_APART = 50
_MOST_STRETCH = 1.5


class RowToName(NamedTuple):
    """An objective's or constraint's cell, its typed name, and the range that it was added in."""

    cell: Area
    typed: str | None
    relation: str = ""
    range: Area | None = None


class Namer:
    """Names the parts of one model. With no `book` to find labels in, addresses stand for them.

    A name that we put on the model's sheet is derived again, as its labels may have been sorted or
    retyped. `new_names` collects those that have changed, by the cells to write them to.
    `former` has what they were, by dimension and row.
    """

    def __init__(
        self, book: ReadableBook | None, sheets: Sheets, cells: ModelCells, variables: Variables
    ) -> None:
        self._book, self._sheets, self._cells, self._variables = book, sheets, cells, variables
        self.new_names: dict[Area, str] = {}
        self.former: dict[str, dict[int, str]] = defaultdict(dict)

    def of_variables(self) -> list[str]:
        """A name for each variable."""
        variables, typed = self._variables, self._variables.values["variables"]
        if self._book is None or all(typed):
            return _filled(typed, [[str(cell)] for cell in variables.cells])
        return _filled(typed, labels.variable_candidate_names(self._book, variables.blocks))

    def of_rows(
        self, dimension: str, rows: Sequence[RowToName], places: Sequence[int]
    ) -> list[str]:
        """A name for each objective or constraint. The first of them are at `places` of a table.

        A cell of the table that only repeats another, as =Plan!D4 does, takes that one's label.
        """
        rows, book, relations = list(rows), self._book, [row.relation for row in rows]
        if places:
            repeated = origins(self._sheets, self._cells.areas[f"{dimension}_cells"])
            for at, place in enumerate(places):
                rows[at] = rows[at]._replace(cell=repeated[place])
        names = [row.typed for row in rows]
        if book is None:
            return _filled(names, [[str(row.cell)] for row in rows], relations)
        ours, areas = self._derived_before(book, dimension, rows, places)
        names = [None if at in ours else name for at, name in enumerate(names)]
        by_area = functools.cache(lambda a: labels.candidate_names(book, a, self._variables.blocks))
        options = [
            [] if name else by_area(area)[area.index(row.cell)]
            for name, row, area in zip(names, rows, areas, strict=True)
        ]
        final = _filled(names, options, relations)
        for at, targets in ours.items():
            if (old := rows[at].typed) and old != final[at]:
                self.former[dimension][at] = old
                self.new_names |= dict.fromkeys(targets, final[at])
        return final

    def _derived_before(
        self, book: ReadableBook, dimension: str, rows: Sequence[RowToName], places: Sequence[int]
    ) -> tuple[dict[int, list[Area]], list[Area]]:
        """The rows whose names we derived, with the cells of those; and the range of each row.

        A sheet of 0.2 has no record of them. There a name counts as ours if it is just what 0.2
        would call another cell of the same range. Other names that have lost their label stay.
        """
        key, model = NAME_KEYS[dimension], self._cells
        if key not in model.areas or model.is_constant(key):
            return {}, _ranges(rows, ())
        area, names = model.areas[key], [row.typed for row in rows]
        hidden = hidden_cells(model, AUTO_NAME_KEYS[dimension], area)
        held = (cell for row in (book.read(hidden) if hidden else ()) for cell in row)
        recorded = {cell_values.text(cell) for cell in held if isinstance(cell, str | float)}
        formulas = formulas_by_cell(self._sheets, area)
        plain = {at: place for at, place in enumerate(places) if area.item(place) not in formulas}
        ours = {at: place for at, place in plain.items() if names[at] and names[at] in recorded}
        others = {at: name for at in plain if at not in ours and (name := names[at])}
        areas, cells = _ranges(rows, ours), [row.cell for row in rows]
        moved = MovedLabels(book, self._variables.blocks, cells, areas, others)
        ours |= {at: places[at] for at in moved.derived}
        for at, label in list(moved.misleading.items())[:_MOST_WARNINGS]:
            model.warnings.append(
                f"{area.item(places[at])}: this row is named {quote(others[at])}, but its cell "
                f"{cells[at]} is now labelled {quote(label)}. If the labels were sorted, type the "
                "name again, or clear it to have it follow them."
            )
        return {
            at: [area.item(place), *([hidden.item(place)] if hidden else [])]
            for at, place in ours.items()
        }, areas


def _ranges(rows: Sequence[RowToName], apart: Collection[int]) -> list[Area]:
    """For each row, the range whose labels name it: its own, or that of the rows around it.

    The rows `apart` were named one by one. So they are again, unless that takes too many reads.
    """
    alone = {at for at in apart if not rows[at].range}
    runs: list[list[int]] = []
    for at, row in enumerate(rows):
        if row.range or (at in alone and len(alone) <= _MOST_APART):
            continue
        last = rows[runs[-1][-1]] if runs else row
        is_later = (last.cell.top, last.cell.left) < (row.cell.top, row.cell.left)
        if is_later and (last.cell.sheet, last.relation) == (row.cell.sheet, row.relation):
            runs[-1].append(at)
        else:
            runs.append([at])
    found = [row.range or row.cell for row in rows]
    for run in runs:
        cells = [rows[at].cell for at in run]
        whole = around(cells)
        # Lines that were inserted into a range of 0.2 leave gaps in it.
        parts = [whole] if whole.size <= _MOST_STRETCH * len(cells) else blocks(cells)
        part_of = {cell: part for part in parts for cell in part.items()}
        for at in run:
            found[at] = part_of[rows[at].cell]
    return found


def _filled(
    typed: Sequence[object], options: list[list[str]], relations: Sequence[str] = ()
) -> list[str]:
    """The typed names, with a unique one from the options for each that is blank."""
    blank = [at for at, name in enumerate(typed) if not name]
    taken = [str(name) for name in typed if name]
    marks = [relations[at] for at in blank] if any(relations) else ()
    found = iter(labels.unique_names([options[at] for at in blank], taken, marks))
    return [str(name) if name else next(found) for name in typed]
