"""Each cell that a model reads, as a constant plus a coefficient for each variable."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from xlfuzzy.calc import gap_messages
from xlfuzzy.calc.evaluator import NOT_IN_A_CELL, Evaluator, Position, unplaced
from xlfuzzy.calc.gap_finder import Gap, find_gaps
from xlfuzzy.calc.gap_probe import effects
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.calc.repeated_cells import blanks_behind
from xlfuzzy.calc.ruled_out import held_at_zero
from xlfuzzy.calc.value_errors import causes_of_value_error
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import Arithmetic, VariableBounds
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Array, Error, Scalar
from xlfuzzy.fuzzy.expression import DataExpression, Substitution, data_in
from xlfuzzy.fuzzy.intervals import IntervalBox, NonMonotoneError, NoRangeError
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.cell import Cell
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.algebra import CONSTANT
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.coefficients import FuzzyMatrix
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.forms import CornerFinder, LinearForm, NoCornersError, all_atoms
from xlfuzzy.model.words import quote

Corners = tuple[float, float, float, float]


@dataclass(frozen=True)
class CellForm(LinearForm):
    """What a cell comes to. That `cell` is blamed for any fault in it."""

    cell: Area


class Derivation:
    """Evaluates cells as linear forms, with the variables and the vague data left as unknowns.

    The variables are the cells of `areas`, row by row. What those hold now is never used.

    `data` has the corners of each cell that is vague, all of which lie within `data_areas`.
    """

    def __init__(
        self,
        sheets: Sheets,
        areas: Sequence[Area],
        variables: Sequence[VariableBounds],
        data_areas: Sequence[Area] = (),
        data: Mapping[Area, Corners] = {},
    ) -> None:
        self.sheets, self.data, self._blocks = sheets, data, areas
        self._variables, self._width = variables, len(variables)
        self._asked: dict[tuple[str, str], Formula] = {}
        self._corners = np.array(list(data.values())).reshape(-1, 4)
        leaves = [Linear(0.0, (), place) for place in range(len(variables))]
        places = ((block.sheet, *at) for block in areas for at in block.positions())
        unknowns: dict[Position, Scalar] = dict(zip(places, leaves, strict=True))
        for datum, cell in enumerate(data):
            unknowns[cell.sheet, cell.top, cell.left] = DataExpression(0.0, {datum: 1.0})
        self._supports = IntervalBox([(a, d) for a, _, _, d in data.values()])
        arithmetic = Arithmetic(variables, leaves, self._supports)
        self._evaluator = Evaluator(sheets, [*areas, *data_areas], unknowns, arithmetic)

    def text_warnings(self, rows: Iterable[tuple[LinearForm, str]] = ()) -> list[str]:
        """Warnings of text and blanks that count as 0 in the cells evaluated so far.

        `rows` has each constraint's left side less its right, and its relation. Nothing is said of
        a gap whose variables those hold at 0.
        """
        evaluator = self._evaluator
        texts = {cell: text for cell, (text, _) in evaluator.ignored_text.items()}
        found: dict[Gap, set[int]] = {}
        if gaps := find_gaps(evaluator, self._blocks):
            found = effects(evaluator, self._corners, gaps, self._asked.values())
        texts |= {gap.cell: gap.text for gap in found}
        with_digits = {cell: text for cell, text in texts.items() if any(map(str.isdigit, text))}
        ruled_out = held_at_zero(self._variables, rows) if found else set()
        cells = [cell for block in self._blocks for cell in block.items()] if found else []
        multiplied = {
            gap: [cells[at] for at in places - ruled_out - {CONSTANT}]
            for gap, places in found.items()
            if gap.cell not in with_digits and places - ruled_out
        }
        return [*gap_messages.of_numbers_as_text(with_digits), *gap_messages.of_gaps(multiplied)]

    def blank_limit_warnings(self, limits: Iterable[Area]) -> list[str]:
        """The warning of limits that are blank, or that only repeat a blank, as =E4 may."""
        cells = (cell for area in dict.fromkeys(limits) for cell in area.items())
        return gap_messages.of_blank_limits(blanks_behind(self._evaluator, cells))

    def unused_data(self, forms: Iterable[CellForm]) -> list[Area]:
        """The vague cells that feed none of these forms."""
        used = data_in(all_atoms(forms))
        return [cell for datum, cell in enumerate(self.data) if datum not in used]

    @property
    def data_formulas(self) -> list[Area]:
        """The formulas that use only plain data, whose stored values were taken as they are."""
        return blocks(
            formula.area.cell(0, 0) for formula in self._evaluator.precedents.constant_formulas
        )

    @property
    def areas_read(self) -> list[Area]:
        """The cells and ranges that the formulas followed so far refer to."""
        return self._evaluator.areas_read

    def dependent_cells(self, area: Area) -> list[Area]:
        """The cells of an area whose formulas may depend on the variables or on vague data."""
        precedents, formulas = self._evaluator.precedents, self.sheets.formulas_in(area)
        precedents.trace(formulas)
        parts = (
            area.overlap(each.area) for each in formulas if precedents.depends_on_unknowns(each)
        )
        return [cell for part in parts if part for cell in part.items()]

    def values(self, area: Area) -> list[Scalar]:
        """The value of each cell of an area, in reading order."""
        self._evaluator.precedents.trace(self.sheets.formulas_in(area))
        return [item for row in self.array(area.absolute, area.sheet) for item in row]

    def array(self, text: str, sheet: str) -> Array:
        """What an array formula would give on this sheet."""
        formula = self._asked.setdefault((text, sheet), unplaced(text, sheet))
        return self._evaluator.evaluate(formula)

    def areas(self, text: str, sheet: str) -> list[Area]:
        """The cells that a reference, a name or a list of them stands for. Empty for all else."""
        value = self._evaluator.evaluate_text(text, sheet)
        found = value if isinstance(value, tuple) else [value] if isinstance(value, Area) else []
        return list(map(self._evaluator.clipped, found))

    def form(self, value: Scalar, cell: Area) -> CellForm:
        """A cell's value as a form. Raises InputError, naming the cell where the trouble starts."""
        if isinstance(value, Linear):
            return CellForm(value.constant, value.coefficients(), cell)
        if isinstance(value, Error):
            why = value.why or f"this formula gives {value.code}, whatever the plan. Mend it."
            home = value.cell or cell
            if value.code == "#VALUE!" and (causes := causes_of_value_error(self._evaluator, home)):
                why = gap_messages.of_value_error(causes)
            raise InputError([Fault(why, str(home))])
        if isinstance(value, str):
            why = f"this cell gives the text {quote(value)}, and the model needs a number from it."
            raise InputError([Fault(why, str(cell))])
        return CellForm(value if isinstance(value, DataExpression) else float(value or 0), {}, cell)

    @contextmanager
    def locating_faults(self) -> Iterator[None]:
        """Turn a NoCornersError about one of our forms into an InputError that names its cell."""
        try:
            yield
        except NoCornersError as error:
            assert isinstance(error.form, CellForm)
            raise InputError([self._corner_fault(error.cause, error.form.cell)]) from None

    def coefficients(self, forms: Sequence[CellForm]) -> FuzzyMatrix:
        """The forms as a matrix, with four corners for each vague entry. Raises InputError."""
        with self.locating_faults():
            return CornerFinder(self._corners).coefficients(forms, self._width)

    def constants(self, forms: Sequence[CellForm]) -> Floats:
        """The four corners of each form's constant. Raises InputError."""
        with self.locating_faults():
            return CornerFinder(self._corners).constants(forms)

    def differing(
        self, forms: Sequence[CellForm], plan: Sequence[float], shown: Mapping[Area, Cell]
    ) -> list[Area]:
        """The cells that show another number than their forms give, with the data as typed."""
        outcomes, found = Substitution(self._corners[:, 1]), []
        for form in forms:
            if isinstance(value := shown.get(form.cell), float):
                terms = [float(outcomes.of(c)) * plan[at] for at, c in form.coefficients.items()]
                terms.append(float(outcomes.of(form.constant)))
                if abs(sum(terms) - value) > 1e-8 * max(map(abs, terms)) + 1e-9:
                    found.append(form.cell)
        return found

    def disagreement(self, forms: Sequence[CellForm]) -> Area | None:
        """The first formula behind these whose stored value differs from ours, if any does.

        Either the workbook was not recalculated, or it means something else than we take it to.
        """
        held = [
            cell for block in self._blocks for row in self.sheets.raw_values(block) for cell in row
        ]
        if not all(isinstance(cell, float | None) for cell in held):
            return None
        plan = [cell if isinstance(cell, float) else 0.0 for cell in held]

        def differing(among: Sequence[CellForm]) -> list[Area]:
            shown = {form.cell: self.sheets.raw_values(form.cell)[0][0] for form in among}
            return self.differing(among, plan, shown)

        suspects = differing(forms)
        for formula, ((value, *_), *_) in self._evaluator.evaluated.items() if suspects else ():
            is_number = formula.kind != NOT_IN_A_CELL and isinstance(
                value, Linear | DataExpression | float
            )
            if is_number and differing([self.form(value, cell := formula.area.cell(0, 0))]):
                return cell
        return suspects[0] if suspects else None

    def _corner_fault(self, cause: NoRangeError | None, cell: Area) -> Fault:
        if isinstance(cause, NonMonotoneError):
            return self._non_monotone(cause.datum, cell)
        too_large = "a number in this cell's formula is too large; keep it within ±1e20."
        return Fault(str(refusals.undefined(cause)) if cause else too_large, str(cell))

    def _non_monotone(self, datum: int, cell: Area) -> Fault:
        """Blame the first formula that is itself not monotone in this datum, or else `cell`."""
        for formula, grid in self._evaluator.evaluated.items():
            try:
                for value in (
                    item for row in grid for item in row if isinstance(item, DataExpression)
                ):
                    self._supports.exact(value)
            except NonMonotoneError as error:
                if error.datum == datum and formula.kind != NOT_IN_A_CELL:
                    cell = formula.area.cell(0, 0)
                    break
        return Fault(
            f"the vague datum {list(self.data)[datum]} pulls this formula up for some values and "
            "down for others, so its spread cannot be followed exactly. Narrow the spread, or "
            "calculate that part in a cell of its own and give that cell the spread.",
            str(cell),
        )
