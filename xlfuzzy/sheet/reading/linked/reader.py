"""Derives a linked model's coefficients afresh from the formulas that it points at."""

import hashlib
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
from xlfuzzy.model.words import RELATIONS, fold, listing
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import BLOCK_DIMENSIONS, NAME_KEYS, VAGUE_DATA, ModelRanges
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.linked import naming
from xlfuzzy.sheet.reading.linked.rows import Row
from xlfuzzy.sheet.reading.linked.vague_data import read_data
from xlfuzzy.sheet.reading.linked.variables import Variables

FORMULA_KEYS = {"objective": "objective_cells", "constraint": "constraint_cells"}
_MOST_FAULTS = 20
# These may depend on the variables, or are only names.
_MAY_DEPEND = frozenset({*FORMULA_KEYS.values(), "rhs", *NAME_KEYS.values(), "criteria"})


class LinkedReader:
    """Reads one linked model from its formulas. Faults and warnings go to `cells`.

    Attributes
    ----------
    objectives, rows
        Those in use, once `derive` has run.
    """

    def __init__(
        self, book: ReadableBook, cells: ModelCells, ranges: ModelRanges, variables: Variables
    ) -> None:
        self.variables, self._book, self._cells = variables, book, cells
        self.objectives: list[CellForm] = []
        self.rows: list[Row] = []
        self._typed_limits: list[float | FuzzyNumber | None] = []
        sheets, limits = book.sheets(), variables.limits()
        self.derivation = plain = Derivation(sheets, variables.blocks, limits)
        self._refuse_feedback(plain)
        if data := read_data(cells, ranges, variables.blocks):
            areas = [cells.areas[key] for key in ranges.numbered(VAGUE_DATA)]
            self.derivation = Derivation(sheets, variables.blocks, limits, areas, data)

    @property
    def forms(self) -> list[CellForm]:
        """The objectives, and both sides of each row."""
        return [*self.objectives, *(side for row in self.rows for side in (row.left, row.right))]

    def derive(self, used: dict[str, list[int]]) -> None:
        """Evaluate the objectives and rows. Rows that limit nothing are taken out of `used`."""
        cells = self._cells
        self.objectives = self._forms("objective_cells", used["objective"])
        lefts, places = self._forms("constraint_cells", used["constraint"]), used["constraint"]
        if not places:
            return
        area, values = cells.areas["rhs"], self.derivation.values(cells.areas["rhs"])
        relations = self.relations(places)
        dependent = set(self.derivation.dependent_cells(cells.areas["constraint_cells"]))
        kept = []
        for place, left, relation in zip(places, lefts, relations, strict=True):
            right, typed = self._limit(place, area.item(place), values[place])
            row = Row.of(left, RELATIONS.get(fold(relation or "").replace(" ", ""), ""), right)
            is_idle = row.always_holds and left.cell in dependent and isinstance(typed, float)
            if not (row.relation and (row.has_no_limit or is_idle)):
                kept.append(place)
                self.rows.append(row)
                self._typed_limits.append(typed)
        used["constraint"] = kept

    def relations(self, places: list[int]) -> list[str | None]:
        """The relation of each of these rows, as typed. One cell stands for all."""
        area = self._cells.areas.get("relation")
        if area and area.size == 1:
            return self._cells.vector("relation", [0], cell_values.text) * len(places)
        return self._cells.vector("relation", places, cell_values.text)

    def model(self, typed: dict[str, Any], used: dict[str, list[int]], with_labels: bool) -> Model:
        """The model, given the other ranges as they were `typed`. Raises InputError."""
        derivation, variables = self.derivation, self.variables
        book, left_sides = self._book if with_labels else None, [row.left for row in self.rows]
        for form, goal in zip(self.objectives, typed.get("goal", ()), strict=False):
            if isinstance(form.constant, DataExpression) and goal is not None:
                self._cells.warnings.append(
                    f"{form.cell}: the part of this objective that no variable changes is vague. "
                    "It is held against the goal at its most likely value."
                )
        derived: dict[str, Any] = {
            **variables.values,
            "variables": naming.of_variables(book, variables),
            "objective_names": naming.of_rows(
                book, derivation, variables, self.objectives, typed.get("objective_names")
            ),
            "constraint_names": naming.of_rows(
                book, derivation, variables, left_sides, typed.get("constraint_names")
            ),
            "relation": self.relations(used["constraint"]),
            "rhs": self._typed_limits,
        }
        forms = LinkedForms(
            len(variables.cells),
            {str(cell): corners for cell, corners in derivation.data.items()},
            self.objectives,
            left_sides,
            [row.right for row in self.rows],
        )
        with derivation.locating_faults():
            return Model(**typed | derived, _linked=forms)

    def warnings(self) -> list[str]:
        """Those of text in sums, of spreads that have no effect, and of stale values."""
        derivation, found = self.derivation, self.derivation.text_warnings()
        if unused := derivation.unused_data(self.forms):
            found.append(
                f"{listing(map(str, unused))}: this vague data feeds no objective or limit, so its "
                "spread has no effect."
            )
        for key, area in self._cells.areas.items() if derivation.data else ():
            is_bound = key.rpartition("_")[2] in ("min", "max", "goal")
            is_plain = is_bound or VAGUE_DATA.fullmatch(key)
            if is_plain and (fed := derivation.dependent_cells(area)):
                found.append(
                    f"{fed[0]}: spreads are not followed into fz_{key}, so this takes the most "
                    "likely value of the vague data behind it."
                )
        if stale := derivation.disagreement(self.forms):
            found.append(
                f"{stale}: this shows another value than its formula seems to give. The formula "
                "was used. Open the workbook in Excel, press Ctrl+Alt+F9 and solve again; if this "
                "warning stays, do not rely on the plan."
            )
        return found

    def place(self, key: str, index: tuple[int, ...]) -> Area | None:
        """The cell to blame for an argument of `Model`, where that is not a range of its own."""
        if not index:
            return None
        if key in BLOCK_DIMENSIONS:
            is_goal = BLOCK_DIMENSIONS[key] == "objective"
            return (self.objectives[index[0]] if is_goal else self.rows[index[0]].left).cell
        if key in self.variables.places:
            return self.variables.places[key][index[0]] or self.variables.cells[index[0]]
        area = self._cells.areas.get(key)
        return area if key == "relation" and area and area.size == 1 else None

    def _forms(self, key: str, places: list[int]) -> list[CellForm]:
        """The forms of the cells at these places of a named range."""
        if not places:
            return []
        area, values = self._cells.areas[key], self.derivation.values(self._cells.areas[key])
        typed, forms = self._cells.flat(key), []
        for place in places:
            cell, value = area.item(place), values[place]
            if (
                typed[place] is None
                and isinstance(value, float)
                and not self.derivation.sheets.formulas_in(cell)
            ):
                dimension = key.partition("_")[0]
                self._cells.fault(
                    cell, f"the {dimension}'s value is missing; type = and click its cell."
                )
            forms.append(self._form(value, cell))
        return forms

    def _limit(
        self, place: int, cell: Area, value: Scalar
    ) -> tuple[CellForm, float | FuzzyNumber | None]:
        """A limit's form, and its number unless that is vague. A typed one may be fuzzy."""
        is_derived = isinstance(value, Linear | DataExpression | Error)
        if is_derived or self.derivation.dependent_cells(cell):
            form = self._form(value, cell)
            return form, form.constant if isinstance(form.constant, float) else None
        (typed,) = self._cells.vector("rhs", [place], self._cells.coefficient)
        corners = typed.corners if isinstance(typed, FuzzyNumber) else (typed or 0.0,) * 4
        return CellForm((corners[1] + corners[2]) / 2, {}, cell), typed

    def _form(self, value: Scalar, cell: Area) -> CellForm:
        try:
            return self.derivation.form(value, cell)
        except InputError as error:
            self._cells.faults += error.faults if len(self._cells.faults) < _MOST_FAULTS else ()
            return CellForm(0.0, {}, cell)

    def _refuse_feedback(self, plain: Derivation) -> None:
        """Refuse a tolerance, bound or goal that depends on what the variable cells hold."""
        for key, area in self._cells.areas.items():
            if key not in self._cells.grids or key in _MAY_DEPEND:
                continue
            inside = [
                shared.cell(0, 0)
                for block in self.variables.blocks
                if (shared := area.overlap(block))
            ]
            for cell in (
                []
                if VAGUE_DATA.fullmatch(key) and inside
                else inside or plain.dependent_cells(area)
            ):
                (value,) = plain.values(cell)
                is_unsure = isinstance(value, Error) and value.code is None
                if is_unsure or (isinstance(value, Linear) and value.coefficients()):
                    self._cells.fault(
                        cell,
                        f"this cell of fz_{key} depends on the variable cells, so each solve would "
                        "give another answer. Type a number here, or state it as a limit.",
                    )
                    break


def fingerprint(model: Model) -> bytes:
    """A hash that is the same for two models with the same derived numbers."""
    arrays = [model.objective_constant, model.fuzzy_rhs, model.stated.constant, model.min]
    for block in (model.fuzzy_objectives, model.fuzzy_matrix):
        crisp = block.crisp
        places = block.rows, block.columns, crisp.rows, crisp.columns
        arrays += [block.corners, crisp.values, np.concatenate(places).astype(np.float64)]
    return hashlib.sha256(b"|".join(each.tobytes() for each in arrays)).digest()
