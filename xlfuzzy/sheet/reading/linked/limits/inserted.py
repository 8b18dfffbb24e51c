"""Gives a cell that was inserted into a limited range the limit of its neighbours."""

import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.values.types import Scalar
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.cell import Cell, Unreadable
from xlfuzzy.model.words import DO_NOT_RELY, listing, relation_of
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.linked.limits.filling import Entry, SameRow, fill
from xlfuzzy.sheet.reading.linked.limits.limit import UnlistedLimit, is_no_limit
from xlfuzzy.sheet.reading.linked.limits.row_ranges import LimitedRange
from xlfuzzy.sheet.reading.linked.limits.table import LimitTable

_NEIGHBOURS = 3
# A wrong guess at one of these would be another limit, so without them a model is refused.
_ESSENTIAL = ("relation", "rhs", "constraint_constant", "rhs_low", "rhs_core_end", "rhs_high")
ADD_A_ROW = (
    "Give it a row in the limits: select it and click Add Limit, or fill in a spare row. If it is "
    "to have no limit, type none as that row's limit."
)


class _NewRow(NamedTuple):
    """The entries that a new cell's row would have, by key, and the nearest row that is there.

    A key is missing if the neighbours follow no one rule.
    """

    entries: dict[str, Entry]
    place: int
    has_own_limit: bool


class InsertedLimits:
    """Finds the limits of inserted cells. Faults and warnings go to `cells`.

    `plain` takes the vague data as they are typed, and `variables` are the variable cells.
    """

    def __init__(
        self,
        table: LimitTable,
        cells: ModelCells,
        derivation: Derivation,
        plain: Derivation,
        variables: Sequence[Area],
    ) -> None:
        self._table, self._cells, self._variables = table, cells, variables
        self._derivation, self._plain, self._sheets = derivation, plain, derivation.sheets

    def find(self) -> Iterator[UnlistedLimit]:
        """The limits, range by range. A cell that has been given a row of its own keeps that."""
        table, own_rows = self._table, defaultdict(list)
        members = {member.place for each in table.ranges for member in each.members}
        for place in table.cells.keys() - members:
            own_rows[table.cells[place]].append(place)
        for limited in table.ranges:
            new, deleted = limited.unlisted()
            # After a sort this is another item's cell, and LibreOffice may pass a new cell for it.
            if deleted := [c for c in deleted if c not in own_rows and self._is_calculated(c)]:
                self._warn(
                    deleted,
                    f"this has no limit, unlike the rest of {limited.area}, as its row of the "
                    f"limits was deleted. {ADD_A_ROW}",
                )
            unfilled, unsure = list[Area](), defaultdict(list)
            for cell, row in self._rows(limited, new) if new else ():
                if any(self._overrules(place, row) for place in own_rows.get(cell, ())):
                    continue
                if not self._is_calculated(cell):
                    unfilled += [cell] * self._is_in_use(cell, limited)
                elif all(key in row.entries for key in _ESSENTIAL if key in table.keys):
                    yield self._limit(cell, limited.area, row)
                    for key in set(table.keys) - row.entries.keys() - {"constraint_names"}:
                        unsure[key].append(cell)
                else:
                    self._cells.fault(
                        cell,
                        f"this cell is new in {limited.area}, and its limit does not follow from "
                        "those of its neighbours. If their limits are in a range, insert a cell "
                        f"at the same place there. Or else {ADD_A_ROW[0].lower()}{ADD_A_ROW[1:]}",
                    )
            if unfilled:
                self._warn(
                    unfilled,
                    f"this is new in {limited.area} and has no formula, so nothing is limited "
                    f"here: {DO_NOT_RELY}. Copy its neighbour's formula into it, or delete its "
                    "row or column.",
                )
            for key, unsure_cells in sorted(unsure.items()):
                self._warn(
                    unsure_cells,
                    f"this is new in {limited.area}, and has the limit of its neighbours but no "
                    f"{key}, as theirs differ. To give it one, select it and click Add Limit, or "
                    "fill in a spare row of the limits.",
                )

    def _rows(self, limited: LimitedRange, new: list[Area]) -> list[tuple[Area, _NewRow]]:
        """The row for each new cell: first for new columns, from left and right, then new rows."""
        places = {member.cell: member.place for member in limited.members}
        found: dict[Area, _NewRow] = {}

        def entry(cell: Area, key: str) -> Entry | None:
            is_new = cell in found
            return found[cell].entries.get(key) if is_new else self._table.entry(key, places[cell])

        old_rows = {cell.top for cell in places}
        for is_across in (True, False):
            lines = defaultdict(list)
            for cell in sorted([*places, *found], key=lambda each: (each.top, each.left)):
                lines[cell.top if is_across else cell.left].append(cell)

            def step(cell: Area, is_across: bool = is_across) -> int:
                return cell.left if is_across else cell.top

            for cell in (each for each in new if (each.top in old_rows) == is_across):
                if not (line := lines.get(cell.top if is_across else cell.left)):
                    continue
                split = bisect.bisect(line, step(cell), key=step)
                sides = line[max(split - _NEIGHBOURS, 0) : split][::-1], line[split:][:_NEIGHBOURS]
                entries = {}
                for key in self._table.keys:
                    before, after = (
                        [(step(each), known) for each in side if (known := entry(each, key))]
                        for side in sides
                    )
                    if filled := fill(before, after, step(cell)):
                        entries[key] = filled
                nearest = (sides[0] or sides[1])[0]
                place = found[nearest].place if nearest in found else places[nearest]
                found[cell] = _NewRow(entries, place, entries.get("rhs") != entry(nearest, "rhs"))
        return [(cell, found[cell]) for cell in new if cell in found]

    def _overrules(self, place: int, row: _NewRow) -> bool:
        """Whether a row that the user added for a new cell stands in for the limit of its range.

        It does not if it adds a second limit to one that the user's sheet has for that cell.
        """
        table, limit = self._table, self._table.entry("rhs", place)
        if "rhs" not in row.entries or is_no_limit(limit.value):
            return True
        relations = (table.entry("relation", place), row.entries.get("relation", Entry()))
        if len({relation_of(each.value) for each in relations}) > 1:
            return False
        return limit == row.entries["rhs"] or not row.has_own_limit

    def _is_calculated(self, cell: Area) -> bool:
        """Whether a cell is a variable or holds a formula, unlike a blank line or a heading."""
        return any(map(cell.overlap, self._variables)) or bool(self._sheets.formulas_in(cell))

    def _is_in_use(self, cell: Area, limited: LimitedRange) -> bool:
        """Whether a new cell's row or column has numbers or variables, unlike a mere heading."""
        extent = self._sheets.extent(cell.sheet)
        if any(member.cell.top == cell.top for member in limited.members):
            line = replace(extent, left=cell.left, right=cell.left)
        else:
            line = replace(extent, top=cell.top, bottom=cell.top)
        values = (value for row in self._sheets.raw_values(line) for value in row)
        return any(map(line.overlap, self._variables)) or any(isinstance(v, float) for v in values)

    def _limit(self, cell: Area, area: Area, row: _NewRow) -> UnlistedLimit:
        """Evaluate a new cell, and the entries of its row."""
        (left,), rhs = self._derivation.values(cell), row.entries["rhs"]
        limit = UnlistedLimit(cell, area, left, None, neighbour=row.place)
        limit.places = {key: self._table.cell(key, row.place) for key in row.entries}
        limit.places["rhs"] = rhs.repeated_cell or limit.places["rhs"]
        for key, entry in row.entries.items():
            derivation = self._derivation if key == "rhs" else self._plain
            text, sheet = _text(entry, cell, rhs), self._table.cell(key, row.place).sheet
            value: Scalar | Cell = derivation.array(text, sheet)[0][0] if text else entry.value
            if key == "rhs":
                limit.right = value
            elif key == "constraint_names":
                # A name that was typed is the neighbour's own, unlike one made by a formula.
                is_label = isinstance(value, str) and any(type(p) is Area for p in entry.pieces)
                limit.values[key] = cell_values.text(str(value)) if is_label else None
            else:
                if not isinstance(value, float | str | None):
                    value = Unreadable(f"this formula gives no plain value for {cell}. {ADD_A_ROW}")
                limit.values[key] = self._cells.read(value, limit.places[key], key)
        return limit

    def _warn(self, cells: list[Area], message: str) -> None:
        self._cells.warnings.append(f"{listing(map(str, blocks(cells)))}: {message}")


def _text(entry: Entry, cell: Area, limit: Entry) -> str:
    """An entry's formula for the limited `cell`. Empty if it holds a value."""

    def text(piece: str | Area | SameRow) -> str:
        if not isinstance(piece, SameRow):
            return piece if isinstance(piece, str) else piece.absolute
        if piece.key == "constraint_cells":
            return cell.absolute
        if limit.pieces and entry is not limit:
            return f"({_text(limit, cell, limit)})"
        return f"({float(limit.value)!r})" if isinstance(limit.value, float) else "#VALUE!"

    return "".join(map(text, entry.pieces))
