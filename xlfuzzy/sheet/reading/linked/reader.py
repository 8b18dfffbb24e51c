"""Derives a linked model's coefficients afresh from the formulas that it points at."""

from typing import Any

import numpy as np

from xlfuzzy.calc.derivation import CellForm, Derivation
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Error, Scalar
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.linked import LinkedForms
from xlfuzzy.model.model import Model
from xlfuzzy.model.variants import with_fields
from xlfuzzy.model.words import relation_of
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import (
    BLOCK_DIMENSIONS,
    LIMIT_RANGE,
    NAME_KEYS,
    VAGUE_DATA,
    VECTOR_DIMENSIONS,
    ConstantName,
    ModelRanges,
)
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.cells.share_tolerances import shares_in
from xlfuzzy.sheet.reading.linked.feedback import refuse_feedback
from xlfuzzy.sheet.reading.linked.limits.inserted import InsertedLimits
from xlfuzzy.sheet.reading.linked.limits.limit import (
    LimitValue,
    UnlistedLimit,
    is_no_limit,
    limit_values,
)
from xlfuzzy.sheet.reading.linked.limits.named_ranges import read_limit_range
from xlfuzzy.sheet.reading.linked.limits.pointers import repeats_deleted_cell
from xlfuzzy.sheet.reading.linked.limits.sorted_rows import left_behind
from xlfuzzy.sheet.reading.linked.limits.table import LimitTable
from xlfuzzy.sheet.reading.linked.naming import Namer, RowToName
from xlfuzzy.sheet.reading.linked.rows import Row
from xlfuzzy.sheet.reading.linked.vague_data import read_data
from xlfuzzy.sheet.reading.linked.variables import Variables

FORMULA_KEYS = {"objective": "objective_cells", "constraint": "constraint_cells"}
_MOST_FAULTS = 20


class LinkedReader:
    """Reads one linked model from its formulas. Faults and warnings go to `cells`.

    Attributes
    ----------
    objectives, rows
        Those in use, once `derive` has run. The rows of the table come first.
    unlisted
        The limits behind the other rows.
    limited
        The user's cells that were given a limit, even one that limits nothing, each with the cell
        of that limit if it has one.
    new_names
        The names that we derived and that the labels have changed since, by their cells.
    """

    def __init__(
        self, book: ReadableBook, cells: ModelCells, ranges: ModelRanges, variables: Variables
    ) -> None:
        self.variables, self.cells, self._book, self._ranges = variables, cells, book, ranges
        self.objectives: list[CellForm] = []
        self.rows: list[Row] = []
        self.unlisted: list[UnlistedLimit] = []
        self.limited: dict[Area, Area | None] = {}
        self.new_names: dict[Area, str] = {}
        self._typed_limits: list[float | FuzzyNumber | None] = []
        sheets, limits = book.sheets(), variables.limits()
        self.table = LimitTable(sheets, cells)
        self.derivation = self._plain = Derivation(sheets, variables.blocks, limits)
        refuse_feedback(cells, self._plain, variables.blocks)
        if data := read_data(cells, ranges, variables.blocks):
            areas = [cells.areas[key] for key in ranges.numbered(VAGUE_DATA)]
            self.derivation = Derivation(sheets, variables.blocks, limits, areas, data)

    @property
    def forms(self) -> list[CellForm]:
        """The objectives, and both sides of each row."""
        return [*self.objectives, *(side for row in self.rows for side in (row.left, row.right))]

    @property
    def forms_in_cells(self) -> list[CellForm]:
        """Those of `forms` whose cell shows their value.

        A constant has no cell, and an inserted cell's limit may have only that of a neighbour.
        """
        rights = zip(self.rows[len(self.rows) - len(self.unlisted) :], self.unlisted, strict=True)
        borrowed = {id(row.right) for row, each in rights if each.neighbour is not None}
        return [
            form
            for form in self.forms
            if id(form) not in borrowed and not isinstance(form.cell, ConstantName)
        ]

    def derive(self, used: dict[str, list[int]]) -> None:
        """Evaluate the objectives and rows. Rows that limit nothing are taken out of `used`."""
        self.objectives = self._forms("objective_cells", used["objective"])
        places = [place for place in used["constraint"] if place not in self.table.deleted]
        used["constraint"] = self._add_listed(places) if places else []
        context = self.cells, self.derivation, self._plain, self.variables.blocks
        unlisted = list(InsertedLimits(self.table, *context).find())
        for key in self._ranges.numbered(LIMIT_RANGE):
            unlisted += read_limit_range(key, *context)
        for each in unlisted:
            left, place = self._form(each.left, each.cell), each.places["rhs"]
            self.limited[each.cell] = None if isinstance(place, ConstantName) else place
            is_calculated = bool(self.derivation.dependent_cells(each.cell))
            if self._add_row(left, each.values.get("relation"), each.right, place, is_calculated):
                self.unlisted.append(each)

    def model(self, typed: dict[str, Any], used: dict[str, list[int]], with_labels: bool) -> Model:
        """The model, given the other ranges as they were `typed`. Raises InputError."""
        derivation, places = self.derivation, used["constraint"]
        arguments = typed | {"relation": self._relations(places)}
        keys = {key for each in self.unlisted for key in each.values}
        for key in keys | {k for k in arguments if VECTOR_DIMENSIONS.get(k) == "constraint"}:
            listed = arguments.get(key, [None] * len(places))
            arguments[key] = [*listed, *(each.values.get(key) for each in self.unlisted)]
        arguments |= self.variables.values
        arguments |= self._names(arguments, used, self._book if with_labels else None)
        left_sides = [row.left for row in self.rows]
        linked = LinkedForms(
            len(self.variables.cells),
            {str(cell): corners for cell, corners in derivation.data.items()},
            self.objectives,
            left_sides,
            [row.right for row in self.rows],
        )
        with derivation.locating_faults():
            model = Model(**arguments, rhs=self._typed_limits, _linked=linked)
        return with_fields(model, tolerance_is_share=np.array(self._shares(places), dtype=bool))

    def place(self, key: str, index: tuple[int, ...]) -> Area | None:
        """The cell to blame for an argument of `Model`, where that is not a range of its own."""
        if not index:
            return None
        if key in BLOCK_DIMENSIONS:
            is_goal = BLOCK_DIMENSIONS[key] == "objective"
            return (self.objectives[index[0]] if is_goal else self.rows[index[0]].left).cell
        if key in self.variables.places:
            return self.variables.places[key][index[0]] or self.variables.cells[index[0]]
        listed = len(self.rows) - len(self.unlisted)
        if VECTOR_DIMENSIONS.get(key) == "constraint" and index[0] >= listed:
            limit = self.unlisted[index[0] - listed]
            return limit.places.get(key, limit.cell)
        area = self.cells.areas.get(key)
        return area if key == "relation" and area and area.size == 1 else None

    def _names(
        self, typed: dict[str, Any], used: dict[str, list[int]], book: ReadableBook | None
    ) -> dict[str, list[str]]:
        """The names of the variables, objectives and constraints, by key."""
        namer = Namer(book, self.derivation.sheets, self.cells, self.variables)
        listed = {m.place: each.area for each in self.table.ranges for m in each.members}
        ranges = [*map(listed.get, used["constraint"]), *(each.range for each in self.unlisted)]
        goals, limits = (iter(typed.get(NAME_KEYS[each], ())) for each in FORMULA_KEYS)
        objectives = [RowToName(form.cell, next(goals, None)) for form in self.objectives]
        rows = [
            RowToName(row.left.cell, next(limits, None), row.relation, area)
            for row, area in zip(self.rows, ranges, strict=True)
        ]
        names = namer.of_rows("constraint", rows, used["constraint"])
        former, self.new_names = namer.former["constraint"], namer.new_names
        self.cells.warnings += left_behind(self.table, used["constraint"], names, former)
        return {
            "variables": namer.of_variables(),
            "objective_names": namer.of_rows("objective", objectives, used["objective"]),
            "constraint_names": names,
        }

    def _add_listed(self, places: list[int]) -> list[int]:
        """Add the rows at these places of the table. Returns the places of those that were kept."""
        cells, table, kept = self.cells, self.table, []
        lefts, rights = (
            self._forms("constraint_cells", places),
            limit_values(cells, "rhs", self.derivation),
        )
        dependent = set(self.derivation.dependent_cells(cells.areas["constraint_cells"]))
        for place, left, relation in zip(places, lefts, self._relations(places), strict=True):
            if place in table.cells:
                self.limited[table.cells[place]] = table.limit_cell(place)
            cell = table.cell("rhs", place)
            if self._add_row(left, relation, rights[place], cell, left.cell in dependent):
                kept.append(place)
        return kept

    def _add_row(
        self, left: CellForm, relation: object, limit: LimitValue, cell: Area, is_calculated: bool
    ) -> bool:
        """Add a row whose limit is in `cell`, unless it limits nothing. Returns whether it was.

        A left side that no variable feeds stays even if it holds, so that the user hears of it.
        """
        if is_no_limit(limit):
            return False
        typed: object
        if isinstance(limit, Linear | DataExpression | Error):
            right = self._form(limit, cell)
            typed = right.constant
        else:
            typed = self.cells.read(limit, cell, "rhs")
            likely = sum(typed.corners[1:3]) / 2 if isinstance(typed, FuzzyNumber) else typed
            right = CellForm(likely if isinstance(likely, float) else 0.0, {}, cell)
        row = Row.of(left, relation_of(relation), right)
        is_idle = row.always_holds and is_calculated and isinstance(typed, float)
        if row.relation and (row.has_no_limit or is_idle):
            return False
        self.rows.append(row)
        self._typed_limits.append(typed if isinstance(typed, float | FuzzyNumber) else None)
        return True

    def _relations(self, places: list[int]) -> list[str | None]:
        """The relation of each of these rows, as typed. One cell stands for all."""
        area = self.cells.areas.get("relation")
        if area and area.size == 1:
            return self.cells.vector("relation", [0], cell_values.text) * len(places)
        return self.cells.vector("relation", places, cell_values.text)

    def _shares(self, places: list[int]) -> list[bool]:
        """For each row, whether its tolerance is a share of its limit, and so moves with that."""
        found = shares_in(self.derivation.sheets, self.cells, "tolerance", "rhs")
        others = (each.tolerance_is_share or each.neighbour in found for each in self.unlisted)
        return [*(place in found for place in places), *others]

    def _forms(self, key: str, places: list[int]) -> list[CellForm]:
        """The forms of the cells at these places of a named range."""
        if not places:
            return []
        area, values = self.cells.areas[key], self.derivation.values(self.cells.areas[key])
        typed, forms, sheets = self.cells.flat(key), [], self.derivation.sheets
        noun = key.partition("_")[0]
        for place in places:
            cell, value = area.item(place), values[place]
            if typed[place] is None and isinstance(value, float) and not sheets.formulas_in(cell):
                self.cells.fault(cell, f"the {noun}'s value is missing; type = and click its cell.")
            if isinstance(value, Error) and any(
                map(repeats_deleted_cell, sheets.formulas_in(cell))
            ):
                self.cells.fault(
                    cell,
                    f"the cell of this {noun} was deleted (#REF!). Delete this row too, or type = "
                    "here and click another cell.",
                )
            forms.append(self._form(value, cell))
        return forms

    def _form(self, value: Scalar, cell: Area) -> CellForm:
        try:
            return self.derivation.form(value, cell)
        except InputError as error:
            self.cells.faults += error.faults if len(self.cells.faults) < _MOST_FAULTS else ()
            return CellForm(0.0, {}, cell)
