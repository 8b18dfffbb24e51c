"""The evaluator of linked models, adapted to calculate a file's formulas as plain values."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import cast

from xlfuzzy.batch.recalc.changes import ChangedSheets, Changes
from xlfuzzy.batch.recalc.dependencies import DependencyGraph
from xlfuzzy.batch.recalc.fuzzy_calls import FuzzyCalls
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.evaluator import Evaluator
from xlfuzzy.calc.functions.arguments import Arguments, Scope, operand
from xlfuzzy.calc.functions.data_only import as_scalar
from xlfuzzy.calc.parsing.syntax import Call, Node, parse
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import Arithmetic
from xlfuzzy.calc.values.caveats import collecting_caveats
from xlfuzzy.calc.values.types import (
    MOST_CELLS,
    Array,
    CalculationError,
    Error,
    Operand,
    Refusal,
    RefusalError,
    Scalar,
    Value,
    as_padded,
    fit,
)
from xlfuzzy.fuzzy.intervals import IntervalBox
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.grid.formula import Formula
from xlfuzzy.grid.index import AreaIndex

_KEPT_CELLS = 3_000_000
_PLAIN_TYPES = {float, str, bool, type(None)}


class _PrecedentsPendingError(Exception):
    """Asks for these formulas to be evaluated first, so that a long chain needs no recursion."""

    def __init__(self, formulas: list[Formula]) -> None:
        self.formulas = formulas


class FileEvaluator(Evaluator):
    """One pass of evaluation over a file, with `changes` written into it.

    A formula keeps its stored value unless it has none, or is among the `forced`. `obstacle` says
    why a formula cannot be evaluated at all. `caveats` has, by formula, what Excel may do
    otherwise.
    """

    def __init__(
        self,
        graph: DependencyGraph,
        stored: StoredValues,
        calls: FuzzyCalls,
        obstacle: Callable[[Formula], str | None],
        forced: Collection[Formula],
        changes: Changes,
    ) -> None:
        super().__init__(
            ChangedSheets(graph, stored, changes), [], {}, Arithmetic([], [], IntervalBox([]))
        )
        self.caveats: dict[Formula, list[str]] = {}
        self._graph, self._stored, self._calls, self._find_obstacle = graph, stored, calls, obstacle
        by_sheet = defaultdict(list)
        for formula in {*forced, *stored.outdated}:
            by_sheet[formula.area.sheet].append((formula.area, formula))
        self._forced = {sheet: AreaIndex(pairs) for sheet, pairs in by_sheet.items()}
        self._written = changes.cells
        self._ranges: dict[Area, Array] = {}
        self._kept = 0
        self._obstacles: dict[tuple[str, str, str], str | None] = {}
        self._started: dict[Formula, None] = {}

    def evaluate(self, formula: Formula) -> Array:
        waiting = [formula]
        while waiting:
            if (next_up := waiting[-1]) not in self.evaluated:
                self._started[next_up] = None
                try:
                    self.evaluated[next_up] = self._values(next_up)
                except _PrecedentsPendingError as wait:
                    waiting += reversed(wait.formulas)
                    continue
                del self._started[next_up]
            waiting.pop()
        return self.evaluated[formula]

    def evaluate_for_check(self, formula: Formula) -> Array:
        """A formula's values, while those that read it go on seeing its stored value."""
        values = self.evaluate(formula)
        del self.evaluated[formula]
        return values

    def evaluate_part(self, formula: Formula, node: Node) -> Operand:
        """The value of one node of a formula. Its caveats are dropped."""
        scope = Scope(formula, False, {})
        while True:
            self._started[formula] = None
            try:
                with collecting_caveats():
                    return operand(self, self.value(node, scope), scope)
            except _PrecedentsPendingError as wait:
                for each in wait.formulas:
                    self.evaluate(each)
            finally:
                del self._started[formula]

    def value(self, node: Node | None, scope: Scope) -> Value:
        if type(node) is not Call or node.name not in self._calls.add_in.functions:
            return super().value(node, scope)
        try:
            return self._calls.call(Arguments(self, node, scope))
        except CalculationError as failure:
            return failure.error

    def clipped(self, area: Area) -> Area:
        """Cut whole rows and columns to one length on all the sheets that the formula reads."""
        if area.height < LAST_ROW and area.width < LAST_COLUMN:
            return area
        read = self._graph.reads(next(reversed(self._started))).areas if self._started else []
        whole = (a for a in (area, *read) if a.height == LAST_ROW or a.width == LAST_COLUMN)
        used = [self.sheets.extent(each.sheet) for each in whole]
        last = Area(area.sheet, 1, 1, max(a.bottom for a in used), max(a.right for a in used))
        return area.clipped(lambda _: last)

    def grid(self, area: Area) -> Array:
        if area.size <= 16:
            return self._cells(area)
        if area not in self._ranges:
            grid = self._cells(area)
            if self._kept > _KEPT_CELLS:
                self._ranges, self._kept = {}, 0
            self._ranges[area], self._kept = grid, self._kept + area.size
        return self._ranges[area]

    def _cells(self, area: Area) -> Array:
        """An area's values. Raises _PrecedentsPendingError if some must be evaluated first."""
        if area.size > MOST_CELLS:
            raise RefusalError(Refusal(f"reads {area.size:,} cells at once"))
        formulas = self.formulas_to_evaluate(area)
        if waiting := [each for each in formulas if each not in self.evaluated]:
            if any(each in self._started for each in waiting):
                raise RefusalError(Refusal("is circular"))
            raise _PrecedentsPendingError(waiting)
        raw_values = self.sheets.raw_values(area)
        if set(map(type, itertools.chain.from_iterable(raw_values))) <= _PLAIN_TYPES:
            grid = cast(Array, raw_values)
        else:
            grid = [list(map(as_scalar, row)) for row in raw_values]
        for formula in formulas:
            home, values = formula.area, self.evaluated[formula]
            for row, column in (area.overlap(home) or home if home.size > 1 else home).positions():
                grid[row - area.top][column - area.left] = values[row - home.top][
                    column - home.left
                ]
        return grid

    def formulas_to_evaluate(self, area: Area) -> list[Formula]:
        """The formulas of an area whose stored values are missing or are not to be used."""
        found = self._forced[area.sheet].touching(area) if area.sheet in self._forced else []
        for fill, places in self._graph.runs_in(area):
            found += map(fill.formula, self._stored.missing(fill, places))
        return found

    def _values(self, formula: Formula) -> Array:
        """Evaluate one formula, and record its caveats."""
        home, scope = formula.area, Scope(formula, formula.kind != "normal", {})
        if (written := self._written.get(home.sheet, {})) and (home.top, home.left) in written:
            return [[as_scalar(written[home.top, home.left])]]  # A plan replaces a formula like =5.
        self._calls.forget(formula)
        with collecting_caveats() as caveats:
            try:
                if obstacle := self._obstacle(formula):
                    raise RefusalError(Refusal(obstacle))
                value = operand(self, self.value(parse(formula.text), scope), scope)
            except RefusalError as refused:
                value = Error(None, refused.refusal)
            except RecursionError:
                value = Error(None, refusals.TOO_DEEP)
        if caveats:
            self.caveats[formula] = caveats
        return [[_cell_value(item, home) for item in row] for row in self._fitted(formula, value)]

    def _obstacle(self, formula: Formula) -> str | None:
        """Why a formula cannot be evaluated, which is looked up once for all its copies."""
        if (key := (formula.area.sheet, formula.text, formula.kind)) not in self._obstacles:
            self._obstacles[key] = self._find_obstacle(formula)
        return self._obstacles[key]

    def _fitted(self, formula: Formula, value: Operand) -> Array:
        """A result at the size of the formula's area.

        Excel repeats a single row or column across an array formula, but not across a spill.
        """
        height, width = formula.area.height, formula.area.width
        whole = as_padded(value)
        is_cut = whole.used[0] > height or whole.used[1] > width
        if is_cut and (formula.kind == "spill" or self._calls.has_calls(formula)):
            self._calls.notes[formula] = (
                f"this formula gives {whole.used[0]} by {whole.used[1]} values, and the file has "
                f"room for {height} by {width}. Enter it again in Excel to see all."
            )
        grid = whole.cut(min(whole.height, height), min(whole.width, width))
        if formula.kind != "spill":
            return fit(grid, height, width)
        blank: list[Scalar] = [""] * width
        return ([(row + blank)[:width] for row in grid] + [blank] * height)[:height]


def _cell_value(item: Scalar, home: Area) -> Scalar:
    """A value as its cell shows it: a blank is 0, and an overflow is #NUM!."""
    if isinstance(item, Error):
        return item if item.cell else replace(item, cell=home)
    if isinstance(item, float) and not math.isfinite(item):
        return Error("#NUM!", cell=home)
    return 0.0 if item is None else item
