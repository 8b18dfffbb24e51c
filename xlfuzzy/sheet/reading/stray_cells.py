"""Finds rows and columns that look like part of the model, but lie outside its ranges.

A *line* is a row or a column, and its *step* is its distance from the range.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Protocol, runtime_checkable

from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.grid.cell import Cell
from xlfuzzy.model import notation
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.settings import RULES, standard_key
from xlfuzzy.model.words import RELATIONS, SENSES, fold
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import BLOCKS, VECTOR_DIMENSIONS
from xlfuzzy.sheet.reading import sizes
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells

# How far from a range to look: so many lines, or fewer where that would be too many cells.
_MOST_LINES, _FEWEST_LINES, _MOST_CELLS = 200, 10, 20_000
_MOST_WARNINGS = 3

LinesByStep = dict[int, dict[Area, Cell]]
"""The filled cells of each line, by its step: 1 is just after the range, −1 just before."""


@runtime_checkable
class _FindsFormulas(Protocol):
    """A workbook that can point out its formulas, as a `Book` can."""

    def unwritable_cells(self, area: Area) -> list[tuple[Area, str]]: ...


class StrayCellFinder:
    """Searches around a model's ranges for rows and columns that the user meant to be in them.

    Next to a range, any number is suspect. Further off, a line must have the same kinds of cell as
    the model's own. Each range costs the same number of reads, whatever its size.
    """

    def __init__(self, book: ReadableBook, cells: ModelCells, named: list[Area]) -> None:
        self._book, self._cells, self._named = book, cells, named
        self._seen: dict[tuple[str, bool], LinesByStep] = {}

    def warnings(self) -> list[str]:
        """A warning for each of the first few stray lines."""
        found: dict[tuple[str, int], str] = {}
        for kind, step, warning in (*self._next_to_blocks(), *self._further_off()):
            found.setdefault((kind, step), warning)
        warnings = list(dict.fromkeys(found.values()))
        if len(warnings) > _MOST_WARNINGS:
            warnings[_MOST_WARNINGS - 1] += f" There are {len(warnings) - _MOST_WARNINGS} more."
        return warnings[:_MOST_WARNINGS]

    def _next_to_blocks(self) -> Iterator[tuple[str, int, str]]:
        """The kind, step and warning of each line with a number that touches the coefficients."""
        blocks = [(key, kind) for key, rows in BLOCKS.items() for kind in (rows, "variable")]
        for key, kind in (*blocks, ("terms", "term")):
            numbers = self._find(key, kind, _is_number)
            for step in sorted(numbers.keys() & {-1, 1}):
                yield (
                    kind,
                    step,
                    f"{numbers[step]}: this number lies just outside fz_{key} "
                    f"({self._cells.areas[key]}) and is not used. If it is part of the model, "
                    "insert its row or column inside the range.",
                )

    def _further_off(self) -> Iterator[tuple[str, int, str]]:
        """The kind, step and warning of each line that looks like a whole part of a model."""
        for kind, key, lines in (
            ("constraint", "relation", self._constraints()),
            ("objective", "sense", self._objectives()),
            ("variable", "objectives", self._variables()),
            ("term", "terms", self._terms()),
            ("setting", "settings", self._settings()),
        ):
            for step in sorted(lines, key=abs):
                line = "row" if self._runs_down(key, kind) else "column"
                yield (
                    kind,
                    step,
                    f"{lines[step]}: this {line} looks like {'an' if kind == 'objective' else 'a'} "
                    f"{kind}, but lies outside fz_{key} ({self._cells.areas[key]}) and is not "
                    f"used. If it is part of the model, insert a {line} inside the range, and "
                    "move it there.",
                )

    def _constraints(self) -> dict[int, Area]:
        """The lines with a limit and a coefficient, or with a relation and either, by step."""
        relations = self._find("relation", "constraint", lambda cell: _word(cell) in RELATIONS)
        limits = self._find("rhs", "constraint", _is_number)
        coefficients = self._find("matrix", "constraint", _is_number)
        found = {step: limits[step] for step in limits.keys() & coefficients.keys()}
        filled = limits | coefficients
        return self._without_formulas(found) | {
            step: cell for step, cell in relations.items() if step in filled
        }

    def _objectives(self) -> dict[int, Area]:
        """The lines with a sense and a coefficient, or in long form a name, by step."""
        senses = self._find("sense", "objective", lambda cell: _word(cell) in SENSES)
        coefficients = self._find("objectives", "objective", _is_number)
        if "objectives" not in self._cells.areas:
            coefficients = self._find("objective_names", "objective", _is_text)
        return {step: cell for step, cell in senses.items() if step in coefficients}

    def _variables(self) -> dict[int, Area]:
        """The lines with an objective's coefficient, and a constraint's or a name, by step."""
        gains = self._find("objectives", "variable", _is_number)
        uses = self._find("matrix", "variable", _is_number)
        names = self._find("variables", "variable", _is_text)
        found = {step: cell for step, cell in gains.items() if step in uses or step in names}
        return self._without_formulas(found)

    def _terms(self) -> dict[int, Area]:
        """The rows around fz_terms with a known variable and a number, by step."""
        if not (lines := self._lines("terms", "term")):
            return {}
        variables = set(map(_word, self._cells.flat("variables"))) - {None}
        whole = {step: list(line.items()) for step, line in lines.items() if len(line) == 3}
        return {
            step: first[0]
            for step, (first, variable, value) in whole.items()
            if _is_number(value[1]) and _word(variable[1]) in variables
        }

    def _settings(self) -> dict[int, Area]:
        """The rows around fz_settings with a known setting and a value, by step."""
        lines = self._lines("settings", "setting")
        whole = {step: list(line.items()) for step, line in lines.items() if len(line) == 2}
        return {
            step: place
            for step, ((place, key), _) in whole.items()
            if isinstance(key, str) and standard_key(key) in RULES
        }

    def _without_formulas(self, found: dict[int, Area]) -> dict[int, Area]:
        """Drop the cells with formulas, which are likelier to be totals, if the host can tell."""
        if not found or not isinstance(self._book, _FindsFormulas):
            return found
        sheet = next(iter(found.values())).sheet
        left, right = min(a.left for a in found.values()), max(a.right for a in found.values())
        top, bottom = min(a.top for a in found.values()), max(a.bottom for a in found.values())
        with suppress(InputError):
            around = Area(sheet, top, left, bottom, right)
            formulas = [place for place, _ in self._book.unwritable_cells(around)]
            return {s: cell for s, cell in found.items() if not any(map(cell.overlap, formulas))}
        return found

    def _find(self, key: str, kind: str, fits: Callable[[Cell], bool]) -> dict[int, Area]:
        """In each line around a range, the first cell that passes the test `fits`."""
        firsts = {
            step: next((place for place, cell in line.items() if fits(cell)), None)
            for step, line in self._lines(key, kind).items()
        }
        return {step: place for step, place in firsts.items() if place}

    def _lines(self, key: str, kind: str) -> LinesByStep:
        """The filled cells where more items of this kind would go, except those in fz_ ranges."""
        if key not in self._cells.areas or self._cells.is_constant(key):
            return {}
        area, down = self._cells.areas[key], self._runs_down(key, kind)
        if (key, down) not in self._seen:
            lines = self._seen[key, down] = {}
            start, end = (area.top, area.bottom) if down else (area.left, area.right)
            for strip in _strips(area, down):
                named = [other for other in self._named if strip.overlap(other)]
                for row, line in enumerate(self._book.read(strip), start=strip.top):
                    for column, cell in enumerate(line, start=strip.left):
                        if cell is not None and not _covers(named, row, column):
                            at = row if down else column
                            step = at - (end if at > end else start)
                            lines.setdefault(step, {})[Area.at(area.sheet, row, column)] = cell
        return self._seen[key, down]

    def _runs_down(self, key: str, kind: str) -> bool:
        """Whether a range has a row, and not a column, for each item of this kind."""
        area = self._cells.areas[key]
        if key in BLOCKS:
            return (kind != "variable") != sizes.is_transposed(self._cells, key)
        if key in VECTOR_DIMENSIONS and area.size > 1:
            return area.width == 1
        return kind != "variable"


def _strips(area: Area, down: bool) -> list[Area]:
    """The areas to search: the lines before an area and those after it."""
    depth = _MOST_CELLS // (area.width if down else area.height)
    depth = min(max(depth, _FEWEST_LINES), _MOST_LINES)
    if down:
        before = replace(area, top=max(area.top - depth, 1), bottom=area.top - 1)
        after = replace(area, top=area.bottom + 1, bottom=min(area.bottom + depth, LAST_ROW))
    else:
        before = replace(area, left=max(area.left - depth, 1), right=area.left - 1)
        after = replace(area, left=area.right + 1, right=min(area.right + depth, LAST_COLUMN))
    return [strip for strip in (before, after) if strip.size]


def _covers(areas: list[Area], row: int, column: int) -> bool:
    return any(a.top <= row <= a.bottom and a.left <= column <= a.right for a in areas)


def _word(cell: Cell) -> str | None:
    """A cell's text in one letter case and without spaces, or None if it is not text."""
    return re.sub(r"\s", "", fold(cell)) if isinstance(cell, str) else None


def _is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell_values.is_blank(cell)


def _is_number(cell: Cell) -> bool:
    """Whether a cell holds a number, which may be fuzzy or stored as text."""
    if isinstance(cell, str):
        with suppress(ValueError):
            return notation.fuzzy_number(cell, ".") is not None
    return isinstance(cell, float)
