"""One pass of working formulas out, by the rules that linked models are followed with."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import cast

from xlfuzzy.batch.recalc.changes import ChangedSheets, Changes
from xlfuzzy.batch.recalc.dependencies import Graph
from xlfuzzy.batch.recalc.fuzzy_calls import FuzzyCalls
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.evaluator import Evaluator
from xlfuzzy.calc.functions.arguments import Arguments, Scope, operand
from xlfuzzy.calc.functions.data_only import as_scalar
from xlfuzzy.calc.parsing.syntax import Call, Node, parse
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import Arithmetic
from xlfuzzy.calc.values.caveats import listening
from xlfuzzy.calc.values.types import (
    Array,
    Error,
    FailedError,
    Refusal,
    RefusalError,
    Scalar,
    Value,
    fit,
)
from xlfuzzy.fuzzy.intervals import IntervalBox
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.grid.formula import Formula
from xlfuzzy.grid.index import AreaIndex

# Each takes some 40 bytes while it is in use.
MOST_CELLS = 12_000_000
_KEPT_CELLS = 3_000_000
_AS_THEY_ARE = {float, str, bool, type(None)}


class _WaitError(Exception):
    """These must be worked out first. A long chain of formulas so needs no recursion."""

    def __init__(self, formulas: list[Formula]) -> None:
        self.formulas = formulas


class FileEvaluator(Evaluator):
    """A formula keeps its stored value unless it has none, or is among those to do `afresh`.

    `lacking` says why a formula cannot be worked out at all. `remarks` has, by formula, what
    Excel may do otherwise.
    """

    def __init__(
        self,
        graph: Graph,
        stored: StoredValues,
        calls: FuzzyCalls,
        lacking: Callable[[Formula], str | None],
        afresh: Collection[Formula],
        changes: Changes,
    ) -> None:
        super().__init__(
            ChangedSheets(graph, stored, changes), [], {}, Arithmetic([], [], IntervalBox([]))
        )
        self.remarks: dict[Formula, list[str]] = {}
        self._graph, self._stored, self._calls, self._lacking = graph, stored, calls, lacking
        by_sheet = defaultdict(list)
        for formula in {*afresh, *stored.outdated}:
            by_sheet[formula.area.sheet].append((formula.area, formula))
        self._afresh = {sheet: AreaIndex(pairs) for sheet, pairs in by_sheet.items()}
        self._ranges: dict[Area, Array] = {}
        self._kept = 0
        self._lacks: dict[tuple[str, str, str], str | None] = {}
        self._begun: dict[Formula, None] = {}

    def work_out(self, formula: Formula) -> Array:
        waiting = [formula]
        while waiting:
            if (next_up := waiting[-1]) not in self.worked:
                self._begun[next_up] = None
                try:
                    self.worked[next_up] = self._values(next_up)
                except _WaitError as wait:
                    waiting += reversed(wait.formulas)
                    continue
                del self._begun[next_up]
            waiting.pop()
        return self.worked[formula]

    def try_out(self, formula: Formula) -> Array:
        """What a formula gives, while those that read it go on seeing its stored value."""
        values = self.work_out(formula)
        del self.worked[formula]
        return values

    def part_of(self, formula: Formula, node: Node) -> Scalar | Array:
        """What one part of a formula comes to."""
        scope = Scope(formula, False, {})
        while True:
            self._begun[formula] = None
            try:
                with listening():
                    return operand(self, self.value(node, scope), scope)
            except _WaitError as wait:
                for each in wait.formulas:
                    self.work_out(each)
            finally:
                del self._begun[formula]

    def value(self, node: Node | None, scope: Scope) -> Value:
        if type(node) is not Call or node.name not in self._calls.add_in.functions:
            return super().value(node, scope)
        try:
            return self._calls.call(Arguments(self, node, scope))
        except FailedError as failure:
            return failure.error

    def clipped(self, area: Area) -> Area:
        """Whole columns of different sheets must stay of one length."""
        if area.height < LAST_ROW and area.width < LAST_COLUMN:
            return area
        read = self._graph.reads(next(reversed(self._begun))).areas if self._begun else []
        whole = (a for a in (area, *read) if a.height == LAST_ROW or a.width == LAST_COLUMN)
        used = [self.sheets.extent(each.sheet) for each in whole]
        last = Area(area.sheet, 1, 1, max(a.bottom for a in used), max(a.right for a in used))
        return area.clipped(lambda _: last)

    def grid(self, area: Area) -> Array:
        area = self.clipped(area)
        if area.size <= 16:
            return self._cells(area)
        if area not in self._ranges:
            grid = self._cells(area)
            if self._kept > _KEPT_CELLS:
                self._ranges, self._kept = {}, 0
            self._ranges[area], self._kept = grid, self._kept + area.size
        return self._ranges[area]

    def _cells(self, area: Area) -> Array:
        if area.size > MOST_CELLS:
            raise RefusalError(Refusal(f"reads {area.size:,} cells at once"))
        formulas = self.open_in(area)
        if waiting := [each for each in formulas if each not in self.worked]:
            if any(each in self._begun for each in waiting):
                raise RefusalError(Refusal("is circular"))
            raise _WaitError(waiting)
        bare = self.sheets.bare(area)
        if set(map(type, itertools.chain.from_iterable(bare))) <= _AS_THEY_ARE:
            grid = cast(Array, bare)
        else:
            grid = [list(map(as_scalar, row)) for row in bare]
        for formula in formulas:
            home, values = formula.area, self.worked[formula]
            for row, column in (area.overlap(home) or home if home.size > 1 else home).positions():
                grid[row - area.top][column - area.left] = values[row - home.top][
                    column - home.left
                ]
        return grid

    def open_in(self, area: Area) -> list[Formula]:
        """The formulas of an area whose stored values are not used."""
        found = self._afresh[area.sheet].touching(area) if area.sheet in self._afresh else []
        for fill, places in self._graph.runs_in(area):
            found += map(fill.formula, self._stored.missing(fill, places))
        return found

    def _values(self, formula: Formula) -> Array:
        home, scope = formula.area, Scope(formula, formula.kind != "normal", {})
        self._calls.forget(formula)
        with listening() as heard:
            try:
                if lack := self._lack(formula):
                    raise RefusalError(Refusal(lack))
                value = operand(self, self.value(parse(formula.text), scope), scope)
            except RefusalError as refused:
                value = Error(None, refused.refusal)
            except RecursionError:
                value = Error(None, refusals.TOO_DEEP)
        if heard:
            self.remarks[formula] = heard
        grid = value if isinstance(value, list) else [[value]]
        return [[_shown(item, home) for item in row] for row in self._fitted(formula, grid)]

    def _lack(self, formula: Formula) -> str | None:
        """The same for every copy of a formula."""
        if (key := (formula.area.sheet, formula.text, formula.kind)) not in self._lacks:
            self._lacks[key] = self._lacking(formula)
        return self._lacks[key]

    def _fitted(self, formula: Formula, grid: Array) -> Array:
        """Excel repeats a single row or column across an array formula, but not across a spill."""
        height, width = formula.area.height, formula.area.width
        is_cut = len(grid) > height or len(grid[0]) > width
        if is_cut and (formula.kind == "spill" or self._calls.are_in(formula)):
            self._calls.notes[formula] = (
                f"this formula gives {len(grid)} by {len(grid[0])} values, and the file has "
                f"room for {height} by {width}. Enter it again in Excel to see all."
            )
        if formula.kind != "spill":
            return fit(grid, height, width)
        blank: list[Scalar] = [""] * width
        return ([(row + blank)[:width] for row in grid] + [blank] * height)[:height]


def _shown(item: Scalar, home: Area) -> Scalar:
    if isinstance(item, Error):
        return item if item.cell else replace(item, cell=home)
    if isinstance(item, float) and not math.isfinite(item):
        return Error("#NUM!", cell=home)
    return 0.0 if item is None else item
