"""Evaluates formulas with the variables and the vague data left as unknowns."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlfuzzy.calc.functions.arguments import Arguments, Scope, operand
from xlfuzzy.calc.functions.criteria import RangeIndexCache
from xlfuzzy.calc.functions.data_only import DataOnlyFunctions, as_scalar
from xlfuzzy.calc.functions.table import FUNCTIONS
from xlfuzzy.calc.parsing.syntax import Chain, Constant, Literal, Node, Reference, parse
from xlfuzzy.calc.references.addresses import resolve
from xlfuzzy.calc.references.precedents import Precedents
from xlfuzzy.calc.references.sheets import Sheets, filled_part
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import Arithmetic
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import (
    TOO_LARGE,
    Array,
    CalculationError,
    Error,
    Refusal,
    RefusalError,
    Scalar,
    Value,
    as_array,
    elementwise,
    fit,
    is_overflow,
)
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.grid.cell import ErrorValue
from xlfuzzy.grid.formula import Formula

Position = tuple[str, int, int]
NOT_IN_A_CELL = "unplaced"
"""The kind of a formula that is in no cell, and so gives an array of any size."""

_DEEPEST = 12
_MOST_CELLS = 5_000_000
# Up to here, to read a range is quicker than to find its filled part.
_SMALL_RANGE = 100


def unplaced(text: str, sheet: str) -> Formula:
    """An array formula that is in no cell of this sheet."""
    return Formula(Area.at(sheet, 1, 1), text, NOT_IN_A_CELL, False)


class _TooDeepError(Exception):
    """Asks for a formula to be evaluated first, so that a long chain needs no deep recursion."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula


class Evaluator:
    """Evaluates the formulas that depend on `sources`, and takes stored values for the rest.

    `unknowns` has what stands in the place of each variable's and each vague datum's value.

    Attributes
    ----------
    evaluated
        The formulas that had to be followed, each after those that it reads, and their values.
    ignored_text
        Text that SUMPRODUCT took for 0 where it would multiply a variable, and its range.
    """

    def __init__(
        self,
        sheets: Sheets,
        sources: Sequence[Area],
        unknowns: Mapping[Position, Scalar],
        arithmetic: Arithmetic,
    ) -> None:
        self.sheets, self.arithmetic, self.range_indexes = sheets, arithmetic, RangeIndexCache()
        self.precedents = Precedents(sheets, sources)
        self.evaluated: dict[Formula, Array] = {}
        self.ignored_text: dict[Area, tuple[str, Area]] = {}
        self.sources, self.unknowns, self._data_only = (
            sources,
            unknowns,
            DataOnlyFunctions(sheets.from_1904),
        )
        self._grids: dict[Area, Array] = {}
        self._ranges_read: dict[Area, None] = {}
        self._in_progress: set[Formula] = set()
        self._depth = 0
        self._filled = functools.lru_cache(2**12)(self._find_filled)

    @property
    def areas_read(self) -> list[Area]:
        """The areas that the formulas seen so far name, or have reached as OFFSET does."""
        cells = (area for area in self._grids if area.size == 1)
        return [*self.precedents.areas, *self._ranges_read, *cells]

    def evaluate(self, formula: Formula) -> Array:
        """The values of a formula, which need not be in the workbook. Each is evaluated once."""
        waiting = [formula]
        while waiting:
            try:
                self._formula(waiting[-1], is_waiting=True)
                waiting.pop()
            except _TooDeepError as deep:
                self._in_progress.add(waiting[-1])
                waiting.append(deep.formula)
        return self.evaluated[formula]

    def evaluate_text(self, text: str, sheet: str) -> Value:
        """The value of formula text that is in no cell. A reference is returned as its area."""
        self.evaluate(formula := unplaced(f"ROWS(({text}))", sheet))
        return self.value(parse(text), Scope(formula, True, {}))

    def settled(self, node: Node | None, scope: Scope) -> Value:
        """A node's value, outside any call to `evaluate`. None if it cannot be had."""
        while True:
            try:
                return self.value(node, scope)
            except _TooDeepError as deep:
                self.evaluate(deep.formula)
            except (RefusalError, RecursionError):
                return None

    def clipped(self, area: Area) -> Area:
        """An area with whole rows and columns cut down to the used cells, variables included."""
        if area.height < LAST_ROW and area.width < LAST_COLUMN:
            return area
        used = [
            self.sheets.extent(area.sheet),
            *(s for s in self.sources if s.sheet == area.sheet),
        ]
        last = Area(area.sheet, 1, 1, max(a.bottom for a in used), max(a.right for a in used))
        return area.clipped(lambda _: last)

    def filled(self, area: Area) -> Area:
        """The first rows and columns of an area, beyond which all its cells are blank."""
        return area if area.size <= _SMALL_RANGE else self._filled(area)

    def _find_filled(self, area: Area) -> Area:
        return filled_part(area, [self.sheets.filled(area), *self.sources])

    def read(self, area: Area) -> Array | Padded[Scalar]:
        """The values of a range, with one blank row and column for all beyond its filled part."""
        self._ranges_read[area] = None
        if (filled := self.filled(area)) == area:
            return self.grid(area)
        bottom, right = min(filled.bottom + 1, area.bottom), min(filled.right + 1, area.right)
        core, used = self.grid(replace(area, bottom=bottom, right=right)), self.clipped(area)
        return Padded(core, area.height, area.width, (used.height, used.width)).simplified()

    def grid(self, area: Area) -> Array:
        """The values of an area's cells. The caller must not change them, as they are cached."""
        if area.size == 1 and (found := self.unknowns.get((area.sheet, area.top, area.left))):
            return [[found]]
        if area not in self._grids:
            self._grids[area] = self._cell_values(area)
        return self._grids[area]

    def value(self, node: Node | None, scope: Scope) -> Value:
        """The value of a node of a syntax tree. A reference gives its area, which is not read."""
        if node is None:
            return None
        if isinstance(node, Literal):
            if isinstance(node.value, list):
                return [list(map(_constant, row)) for row in node.value]
            return _constant(node.value)
        if isinstance(node, Chain):
            result = operand(self, self.value(node.first, scope), scope)
            for sign, other in node.rest:
                right = operand(self, self.value(other, scope), scope)
                result = elementwise(self.arithmetic.operators[sign], result, right)
            return result
        try:
            if isinstance(node, Reference):
                return self._reference(node.word, scope)
            value = FUNCTIONS.get(node.name, self._data_only)(Arguments(self, node, scope))
            return Error("#NUM!") if is_overflow(value) else value
        except OverflowError:
            return Error(None, TOO_LARGE)
        except CalculationError as failure:
            return failure.error
        except RefusalError as refused:
            return Error(None, refused.refusal)

    def _reference(self, word: str, scope: Scope) -> Value:
        """The value of an address, a defined name, a part of a table or a name from LET."""
        if scope.bound and word.casefold() in scope.bound:
            return scope.bound[word.casefold()]
        if word in scope.names:
            raise RefusalError(refusals.CIRCULAR)
        found = resolve(self.sheets.resolver, word, scope.formula, bool(scope.names))
        if not isinstance(found, list):
            named = {} if scope.named is None else scope.named
            if word not in named:
                inner = Scope(scope.formula, True, {}, (*scope.names, word), named)
                named[word] = self.value(found, inner)
            return named[word]
        if not found:
            if word.upper() in ("TRUE", "FALSE"):
                return word.upper() == "TRUE"
            raise RefusalError(Refusal(f"uses {word}, which is no cell or name that is known"))
        return found[0] if len(found) == 1 else tuple(found)

    def _cell_values(self, area: Area) -> Array:
        """An area's values: the unknowns, the formulas that depend on them, and stored values."""
        if area.size > _MOST_CELLS:
            raise RefusalError(Refusal(f"reads {area.size:,} cells", "Give it a smaller range."))
        formulas = self.sheets.formulas_in(area)
        if formulas:
            self.precedents.trace(formulas)
        dependent = [
            formula for formula in formulas if self.precedents.depends_on_unknowns(formula)
        ]
        if dependent and dependent[0].area == area and not self._is_unknown(area):
            return self._formula(dependent[0])
        if sum((area.overlap(each.area) or area).size for each in dependent) == area.size:
            grid: Array = [[None] * area.width for _ in range(area.height)]
        else:
            grid = [list(map(as_scalar, row)) for row in self.sheets.raw_values(area)]
        for down, row in enumerate(grid):
            for across, cell in enumerate(row):
                if type(cell) is Error:
                    row[across] = replace(cell, cell=area.cell(down, across))
        for formula in dependent:
            if not self._is_unknown(home := formula.area):
                values = self._formula(formula)
                for row_at, column in (area.overlap(home) or home).positions():
                    value = values[row_at - home.top][column - home.left]
                    grid[row_at - area.top][column - area.left] = value
        for shared in filter(None, map(area.overlap, self.sources)):
            for row_at, column in shared.positions():
                if found := self.unknowns.get((area.sheet, row_at, column)):
                    grid[row_at - area.top][column - area.left] = found
        return grid

    def _is_unknown(self, area: Area) -> bool:
        return area.size == 1 and (area.sheet, area.top, area.left) in self.unknowns

    def _formula(self, formula: Formula, is_waiting: bool = False) -> Array:
        """Evaluate one formula, unless that is done. `is_waiting` marks a retry, not a circle."""
        home = formula.area
        if formula in self.evaluated:
            return self.evaluated[formula]
        if formula in self._in_progress and not is_waiting:
            return fit([[Error(None, refusals.CIRCULAR, home.cell(0, 0))]], home.height, home.width)
        if self._depth == _DEEPEST:
            raise _TooDeepError(formula)
        tree, scope = parse(formula.text), Scope(formula, formula.kind != "normal", {})
        self._in_progress.add(formula)
        self._depth += 1
        try:
            is_plain = tree is not None and formula.kind != "dataTable"
            value = (
                operand(self, self.value(tree, scope), scope)
                if is_plain
                else Error(None, refusals.UNPARSABLE)
            )
            if formula.kind == NOT_IN_A_CELL:
                value = as_array(value)
        except RefusalError as refused:
            value = Error(None, refused.refusal)
        except RecursionError:
            # The formulas that wait for this one may have used up the stack.
            if self._depth > 1:
                raise _TooDeepError(formula) from None
            value = Error(None, refusals.TOO_DEEP)
        finally:
            self._depth -= 1
            self._in_progress.discard(formula)
        if isinstance(value, Padded):
            value = value.cut(min(value.height, home.height), min(value.width, home.width))
        grid = as_array(value)
        if formula.kind != NOT_IN_A_CELL:
            grid = fit(grid, home.height, home.width)
        first = None if formula.kind == NOT_IN_A_CELL else home.cell(0, 0)
        self.evaluated[formula] = [[_stored(item, first) for item in row] for row in grid]
        return self.evaluated[formula]


def _constant(value: Constant) -> Scalar:
    return Error(value.code) if isinstance(value, ErrorValue) else value


def _stored(item: Scalar, home: Area | None) -> Scalar:
    """A value as its cell holds it: a blank is 0, and a new error records where it arose."""
    if isinstance(item, Error) and item.cell is None:
        return replace(item, cell=home)
    return 0.0 if item is None else item
