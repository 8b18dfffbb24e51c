"""Values of the formulas among a model's inputs. One with no value is never read as 0."""

from collections import defaultdict
from collections.abc import Sequence

from xlfuzzy.batch.recalc.dependencies import Run
from xlfuzzy.batch.recalc.engine import Calculator, Worked, storable
from xlfuzzy.batch.recalc.staleness import stale_formulas
from xlfuzzy.calc.values.types import Error
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, ErrorValue, Grid, Unreadable, error_cell
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.words import listing


class InputFormulas:
    """`worked` holds the values that the file lacked, which are stored when it is saved."""

    def __init__(self, calculator: Calculator) -> None:
        self.worked: Worked = {}
        self._calculator, self._graph = calculator, calculator.graph
        # Where the add-in is missing, Excel stores an error for each of its formulas.
        ours = [f for f in calculator.calls.formulas() if not calculator.calls.reads_model(f)]
        fresh = calculator.work_out(ours)
        changed = [f for f, values in fresh.items() if not calculator.stored.agrees(f, values)]
        calculator.stored.outdated = {*changed, *self._graph.dependents(f.area for f in changed)}
        self._working = calculator.working()

    @property
    def in_doubt(self) -> set[Formula]:
        """Those that were worked out, and to which Excel may give another value."""
        remarked = [each for each in self._working.remarks if each in self._working.worked]
        return {*remarked, *self._graph.dependents(formula.area for formula in remarked)}

    def prepare(self, areas: Sequence[Area]) -> None:
        for area in areas:
            for formula in self._working.open_in(area):
                if formula not in self.worked and (
                    values := storable(self._working.work_out(formula))
                ):
                    self.worked[formula] = values

    def fill(self, area: Area, grid: Grid) -> None:
        """Put values, or the reason that there is none, where `grid` lacks them."""
        self.prepare([area])
        for formula in self._working.open_in(area):
            cells = dict(zip(formula.area.positions(), self._cells(formula), strict=True))
            for row, column in (area.overlap(formula.area) or area).positions():
                grid[row - area.top][column - area.left] = cells[row, column]

    def doubts(self, areas: Sequence[Area], results: Sequence[Area]) -> list[str]:
        if not (behind := self._graph.behind(areas)):
            return []
        warnings, calls = self._remarks(behind), self._calculator.calls
        solving = [formula for formula in calls.formulas() if calls.reads_model(formula)]
        fed_back = [*solving, *self._graph.dependents([*results, *(f.area for f in solving)])]
        if circular := [str(f.area) for f in fed_back if any(map(f.area.overlap, areas))]:
            warnings.append(
                f"{listing(dict.fromkeys(circular))}: an input depends on the results, so each "
                "solve may give another answer. Type a value there."
            )
        if stale := stale_formulas(self._calculator, self._working, behind):
            warnings.append(
                f"{listing(str(formula.area) for formula in stale)}: the stored value was used, "
                "but the formula seems to give another. Open the workbook in Excel, press "
                "Ctrl+Alt+F9, save it and solve again."
            )
        return warnings

    def _remarks(self, behind: list[Run]) -> list[str]:
        """Each is made once, with all the cells that it is true of."""
        remarks = {
            f: said for f, said in self._working.remarks.items() if f in self._working.worked
        }
        if remarks and not any(
            self._graph.reads(fill.first).has_dynamic_references for fill, _ in behind
        ):
            read = (fill.formula(place) for fill, places in behind for place in places)
            remarks = {formula: remarks[formula] for formula in read if formula in remarks}
        cells = defaultdict(list)
        for formula in sorted(remarks, key=lambda each: (each.area.sheet, each.area.top)):
            for text in remarks[formula]:
                cells[text].append(str(formula.area))
        return [
            f"{listing(where)}: this formula has no stored value, and {text}. To be sure of its "
            "value, open the workbook in Excel, save it and solve again."
            for text, where in cells.items()
        ]

    def _cells(self, formula: Formula) -> list[Cell]:
        if formula not in self.worked:
            return [self._unknown(formula)] * formula.area.size
        if formula in self._calculator.calls.failed and isinstance(
            self.worked[formula][0], ErrorValue
        ):
            return [Unreadable(self._calculator.calls.notes[formula])] * formula.area.size
        values = self.worked[formula]
        return [error_cell(v.code) if isinstance(v, ErrorValue) else v for v in values]

    def _unknown(self, formula: Formula) -> Unreadable:
        items = (item for row in self._working.work_out(formula) for item in row)
        cause = next(item for item in items if isinstance(item, Error) and not item.code)
        subject = "it" if cause.cell == formula.area else str(cause.cell)
        # A refusal's own cure is advice for a linked model.
        why = f"{subject} {cause.refusal.problem}." if cause.refusal else f"{subject}: {cause.why}"
        return Unreadable(
            f"this formula has no stored value, and only Excel can work it out: {why} "
            "Open the workbook in Excel or LibreOffice and save it, or type the value."
        )
