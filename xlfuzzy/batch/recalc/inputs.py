"""Values of the formulas among a model's inputs. One with no value is never read as 0."""

from collections import defaultdict
from collections.abc import Sequence

from xlfuzzy.batch.recalc.dependencies import Run
from xlfuzzy.batch.recalc.engine import FormulaEngine, FormulaValues, storable
from xlfuzzy.batch.recalc.staleness import stale_formulas
from xlfuzzy.calc.values.types import Error
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, ErrorValue, Grid, Unreadable, error_cell
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.words import listing


class InputFormulas:
    """Evaluates the input formulas that have no stored value, and checks those that do.

    `evaluated` holds the values that the file lacked, which are stored when it is saved.
    """

    def __init__(self, engine: FormulaEngine) -> None:
        self.evaluated: FormulaValues = {}
        self._engine, self._graph = engine, engine.graph
        # Where the add-in is missing, Excel stores an error for each of its formulas.
        ours = [f for f in engine.calls.formulas() if not engine.calls.reads_model(f)]
        fresh = engine.evaluate(ours)
        changed = [f for f, values in fresh.items() if not engine.stored.agrees(f, values)]
        engine.stored.outdated = {*changed, *self._graph.dependents(f.area for f in changed)}
        self._evaluator = engine.evaluator()

    @property
    def with_caveats(self) -> set[Formula]:
        """The formulas that were evaluated with a caveat, and all that depend on them."""
        found = [each for each in self._evaluator.caveats if each in self._evaluator.evaluated]
        return {*found, *self._graph.dependents(formula.area for formula in found)}

    def prepare(self, areas: Sequence[Area]) -> None:
        """Calculate the formulas in these areas that have no stored value."""
        for area in areas:
            for formula in self._evaluator.formulas_to_evaluate(area):
                if formula not in self.evaluated and (
                    values := storable(self._evaluator.evaluate(formula))
                ):
                    self.evaluated[formula] = values

    def fill(self, area: Area, grid: Grid) -> None:
        """Put values, or the reason that there is none, where `grid` lacks them."""
        self.prepare([area])
        for formula in self._evaluator.formulas_to_evaluate(area):
            cells = dict(zip(formula.area.positions(), self._cells(formula), strict=True))
            for row, column in (area.overlap(formula.area) or area).positions():
                grid[row - area.top][column - area.left] = cells[row, column]

    def value_warnings(self, areas: Sequence[Area], results: Sequence[Area]) -> list[str]:
        """Warnings about the formulas behind these inputs: caveats, feedback and stale values."""
        if not (precedents := self._graph.precedents(areas)):
            return []
        warnings, calls = self._caveat_warnings(precedents), self._engine.calls
        solving = [formula for formula in calls.formulas() if calls.reads_model(formula)]
        fed_back = [*solving, *self._graph.dependents([*results, *(f.area for f in solving)])]
        if circular := [str(f.area) for f in fed_back if any(map(f.area.overlap, areas))]:
            warnings.append(
                f"{listing(dict.fromkeys(circular))}: an input depends on the results, so each "
                "solve may give another answer. Type a value there."
            )
        if stale := stale_formulas(self._engine, self._evaluator, precedents):
            warnings.append(
                f"{listing(str(formula.area) for formula in stale)}: the stored value was used, "
                "but the formula seems to give another. Open the workbook in Excel, press "
                "Ctrl+Alt+F9, save it and solve again."
            )
        return warnings

    def _caveat_warnings(self, precedents: list[Run]) -> list[str]:
        """One warning for each caveat among these formulas, with all the cells that have it."""
        caveats = {
            f: texts
            for f, texts in self._evaluator.caveats.items()
            if f in self._evaluator.evaluated
        }
        if caveats and not any(
            self._graph.reads(fill.first).has_dynamic_references for fill, _ in precedents
        ):
            read = (fill.formula(place) for fill, places in precedents for place in places)
            caveats = {formula: caveats[formula] for formula in read if formula in caveats}
        cells = defaultdict(list)
        for formula in sorted(caveats, key=lambda each: (each.area.sheet, each.area.top)):
            for text in caveats[formula]:
                cells[text].append(str(formula.area))
        return [
            f"{listing(where)}: this formula has no stored value, and {text}. To be sure of its "
            "value, open the workbook in Excel, save it and solve again."
            for text, where in cells.items()
        ]

    def _cells(self, formula: Formula) -> list[Cell]:
        """The cells that a formula fills, as the model's reader is to see them."""
        if formula not in self.evaluated:
            return [self._unreadable(formula)] * formula.area.size
        if formula in self._engine.calls.failed and isinstance(
            self.evaluated[formula][0], ErrorValue
        ):
            return [Unreadable(self._engine.calls.notes[formula])] * formula.area.size
        values = self.evaluated[formula]
        return [error_cell(v.code) if isinstance(v, ErrorValue) else v for v in values]

    def _unreadable(self, formula: Formula) -> Unreadable:
        """What stands for a formula that cannot be evaluated, naming the cell that is the cause."""
        items = (item for row in self._evaluator.evaluate(formula) for item in row)
        cause = next(item for item in items if isinstance(item, Error) and not item.code)
        subject = "it" if cause.cell == formula.area else str(cause.cell)
        # A refusal's own cure is advice for a linked model.
        why = f"{subject} {cause.refusal.problem}." if cause.refusal else f"{subject}: {cause.why}"
        return Unreadable(
            f"this formula has no stored value, and only Excel can calculate it: {why} "
            "Open the workbook in Excel or LibreOffice and save it, or type the value."
        )
