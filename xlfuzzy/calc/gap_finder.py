"""Finds gaps: text and blanks that look like a missing number, by what lies around them.

A grid is a rectangle of cells that the model's formulas name. `gap_probe` tests which gaps matter.
"""

import contextlib
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlfuzzy.calc.evaluator import Evaluator
from xlfuzzy.calc.references.formula_reads import reads_of
from xlfuzzy.calc.repeated_cells import repeated_cell
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid
from xlfuzzy.model.errors import InputError

_NUMBER, _BLANK, _DASH, _PLACEHOLDER, _WORDS, _OTHER = range(6)
_DASHES = re.compile(r"[-.‐-―−_\s]+")
_PLACEHOLDERS = re.compile(
    r"\W*+(n\W?[ad]|tb[acd]|none|nil|null|nan|closed|unknown|missing|inf|x+|)\W*", re.IGNORECASE
)
# A larger table would take too long to fetch from Excel.
_MOST_CELLS = 300_000
_FEW_HOLES = 0.1
_LABEL_REACH = 8
_Mask = NDArray[np.bool_]
_Edges = tuple[str, int, int, int, int]


class Gap(NamedTuple):
    """A cell that holds `text`, or is blank, in a `grid` of numbers.

    Attributes
    ----------
    at_end, has_label
        It is blank at the end of a list, and so may be a spare place, unless it has a label.
    in_blank_line
        Its whole row or column of the grid is blank, and so may only part two groups.
    among_many
        Its grid has so many blanks that they may be its way to write 0.
    """

    cell: Area
    text: str
    grid: Area
    at_end: bool = False
    has_label: bool = False
    in_blank_line: bool = False
    among_many: bool = False


def is_stand_in(text: str) -> bool:
    """Whether text stands where a number might, as n/a, a dash, "12 kg" and empty text do."""
    return bool(_PLACEHOLDERS.fullmatch(text) or re.match(r"\W*\d", text))


def readable(evaluator: Evaluator, areas: Iterable[Area]) -> list[Area]:
    """The filled part of each area that is small enough to search."""
    extent = evaluator.sheets.extent
    return [
        evaluator.filled(area)
        for area in areas
        if area.size <= _MOST_CELLS or _size(area.overlap(extent(area.sheet))) <= _MOST_CELLS
    ]


def find_gaps(evaluator: Evaluator, variables: Sequence[Area]) -> list[Gap]:
    """The possible gaps behind all that has been evaluated. `variables` are their blocks."""
    sheets, areas = evaluator.sheets, readable(evaluator, evaluator.areas_read)
    shapes = {(each.height, each.width) for each in variables if min(each.height, each.width) > 1}
    grids = _joined(areas)
    # A cost for each route may lie beside other numbers, and is judged apart from them.
    grids += (area for area in areas if (area.height, area.width) in shapes)
    found: dict[Area, Gap] = {}
    for grid in dict.fromkeys(grids):
        is_per_variable = (grid.height, grid.width) in shapes
        gaps = (
            _gaps_in(evaluator, grid, is_per_variable) if grid.size > 1 else _lone(evaluator, grid)
        )
        for gap in gaps:
            found.setdefault(gap.cell, gap)
    for cell, (text, grid) in evaluator.ignored_text.items():
        if _kind(text) > _DASH:
            found.setdefault(cell, Gap(cell, text, grid))

    def passes_one_on(cell: Area) -> bool:
        """Whether a formula has its gap from another, which is then the one to mend."""
        read = [a for f in sheets.formulas_in(cell) for a in reads_of(f, sheets.resolver).areas]
        return bool(read) and any(
            source != cell and source in found for source in (*read, repeated_cell(evaluator, cell))
        )

    return [gap for cell, gap in found.items() if not passes_one_on(cell)]


def _gaps_in(evaluator: Evaluator, grid: Area, is_per_variable: bool) -> Iterator[Gap]:
    """The gaps in one rectangle. `is_per_variable` says that it has the variables' shape."""
    cells = evaluator.sheets.raw_values(grid)
    if set(map(type, itertools.chain.from_iterable(cells))) == {float}:
        return
    kinds = _kinds(evaluator, grid, cells)
    if not (numbers := kinds == _NUMBER).any():
        return
    in_rows, in_columns = numbers.any(axis=1)[:, None], numbers.any(axis=0)[None, :]
    amid = _between(in_rows, 0) & _between(in_columns, 1)
    # Labels and headings fill a column or a row, and a missing number does not.
    crossed = (in_rows | (grid.width == 1)) & (in_columns | (grid.height == 1))
    labelled = (kinds == _WORDS).sum(axis=0) > numbers.sum(axis=0)
    words = ((kinds == _WORDS) & amid & crossed) | ((kinds == _PLACEHOLDER) & ~labelled)
    holes = ((kinds == _BLANK) & amid) | ((kinds == _DASH) & (amid | crossed))
    if min(grid.height, grid.width) == 1 and (~amid).sum() == 1:
        holes |= kinds <= _DASH
    holes &= ~numbers & ~labelled

    typed = [cells[row][column] for row, column in np.argwhere(numbers).tolist()]
    few = max(1, typed.count(0.0), _FEW_HOLES * (int(holes.sum()) + len(typed)))
    among_many = np.zeros_like(holes)
    for kind in (_BLANK, _DASH):
        if (alike := holes & (kinds == kind)).sum() > few:
            among_many |= alike
    if set(typed) <= {0.0, 1.0, -1.0}:
        holes[:] = False
    if not is_per_variable:
        holes &= ~among_many
    for row, column in np.argwhere(words | holes).tolist():
        cell, text = grid.cell(row, column), str(cells[row][column] or "").strip()
        at_end = not text and not amid[row, column]
        yield Gap(
            cell,
            text,
            grid,
            at_end,
            at_end and _has_label(evaluator, cell, is_in_column=grid.width == 1),
            not text and not crossed[row, column],
            bool(among_many[row, column]),
        )


def _has_label(evaluator: Evaluator, cell: Area, is_in_column: bool) -> bool:
    """Whether a place in a list has text to its left or, if the list is a row, above it."""
    top = cell.top if is_in_column else max(cell.top - _LABEL_REACH, 1)
    left = max(cell.left - _LABEL_REACH, 1) if is_in_column else cell.left
    with contextlib.suppress(InputError):
        near = evaluator.sheets.raw_values(Area(cell.sheet, top, left, cell.top, cell.left))
        return any(_kind(each) == _WORDS for row in near for each in row)
    return False


def _lone(evaluator: Evaluator, cell: Area) -> Iterator[Gap]:
    """The gap in a cell that is read by itself, judged by its eight neighbours."""
    if _kind(evaluator.sheets.raw_values(cell)[0][0]) in (_BLANK, _DASH, _PLACEHOLDER):
        top, left = max(cell.top - 1, 1), max(cell.left - 1, 1)
        gaps = _gaps_in(evaluator, Area(cell.sheet, top, left, cell.top + 1, cell.left + 1), False)
        # Excel refuses to show a neighbour whose formula is hidden, which the model does not need.
        with contextlib.suppress(InputError):
            yield from (gap for gap in gaps if gap.cell == cell)


def _kinds(evaluator: Evaluator, grid: Area, cells: Grid) -> NDArray[np.int8]:
    """What each cell holds. The variables, and formulas that depend on them, are no data."""
    kinds = np.array([[_kind(cell) for cell in row] for row in cells], np.int8)
    for source in filter(None, map(grid.overlap, evaluator.sources)):
        for row, column in source.positions():
            if unknown := evaluator.unknowns.get((grid.sheet, row, column)):
                is_variable = isinstance(unknown, Linear)
                kinds[row - grid.top, column - grid.left] = _OTHER if is_variable else _NUMBER
    for formula in evaluator.sheets.formulas_in(grid):
        values, home = evaluator.evaluated.get(formula), formula.area
        for row, column in (grid.overlap(home) or home).positions() if values else ():
            if values and isinstance(values[row - home.top][column - home.left], Linear):
                kinds[row - grid.top, column - grid.left] = _OTHER
    return kinds


def _kind(cell: Cell) -> int:
    if not isinstance(cell, str):
        return _NUMBER if isinstance(cell, float) else _BLANK if cell is None else _OTHER
    if not cell.strip():
        return _BLANK
    if _DASHES.fullmatch(cell):
        return _DASH
    return _PLACEHOLDER if _PLACEHOLDERS.fullmatch(cell) else _WORDS


def _between(marks: _Mask, axis: int) -> _Mask:
    """True from the first mark along an axis to the last."""
    after = np.logical_or.accumulate(marks, axis)
    return after & np.flip(np.logical_or.accumulate(np.flip(marks, axis), axis), axis)


def _joined(areas: Iterable[Area]) -> list[Area]:
    """Join the areas that make a rectangle together, as the rows of a recipe do."""
    found = [(area.sheet, area.left, area.right, area.top, area.bottom) for area in areas]
    while len(joined := _stacked(_stacked(found))) < len(found):
        found = joined
    grids = sorted((sheet, top, left, bottom, right) for sheet, left, right, top, bottom in found)
    return [Area(*edges) for edges in grids]


def _stacked(rectangles: list[_Edges]) -> list[_Edges]:
    """Join those that share their first two edges and touch, and swap their pairs of edges."""
    found: list[_Edges] = []
    for sheet, first, last, start, end in sorted(rectangles):
        before = found[-1] if found else ("", 0, 0, 0, 0)
        if before[0] == sheet and before[3:] == (first, last) and start <= before[2] + 1:
            found[-1] = sheet, before[1], max(before[2], end), first, last
        else:
            found.append((sheet, start, end, first, last))
    return found


def _size(area: Area | None) -> int:
    return area.size if area else 0
