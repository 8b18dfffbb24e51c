"""Reads the long form: one row for each coefficient, as row name, variable name and value."""

import functools
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.grid.cell import Cell
from xlfuzzy.model.arguments import HUGE, TOO_LARGE
from xlfuzzy.model.arrays import Ints
from xlfuzzy.model.words import fold, quote, suggest
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import FuzzyEntries, ModelCells
from xlfuzzy.sheet.reading.coefficients import Entries

# A hint compares a name with every other, so only the first few faults get one.
_MOST_HINTS = 10


@dataclass
class _NameIndex:
    """Finds the index of a name as typed, or else in another letter case if only one fits.

    `where` says in messages which ranges the names come from.
    """

    names: list[str | None]
    where: str

    def __post_init__(self) -> None:
        self._places: dict[str, int] = {}
        self._folded: dict[str, int | None] = {}
        self._misses = 0
        for place, name in enumerate(self.names):
            if name:
                self._places[name] = place
                self._folded[fold(name)] = None if fold(name) in self._folded else place
        self.find = functools.cache(self._find)

    def _find(self, cell: Cell) -> int | None:
        name = cell_values.text(cell) or ""
        return self._places.get(name, self._folded.get(fold(name)))

    def places(self, typed: list[Cell]) -> Ints:
        """The index of each name, or −1 where it is not found."""
        known = dict.fromkeys(typed, -1)
        for cell in known:
            with suppress(ValueError):
                known[cell] = -1 if (found := self.find(cell)) is None else found
        return np.fromiter(map(known.__getitem__, typed), np.int64, len(typed))

    def place(self, cell: Cell) -> int:
        """The index of one name. Raises ValueError, with a suggestion, if it is not found."""
        if (found := self.find(cell)) is not None:
            return found
        name = cell_values.text(cell)
        if name is None:
            raise ValueError(f"the name is missing; type one from {self.where}, or clear the row.")
        self._misses += 1
        hint = suggest(name, self._places) if self._misses <= _MOST_HINTS else ""
        raise ValueError(f"{quote(name)} is not in {self.where}; add it there or mend it.{hint}")


def read_terms(cells: ModelCells, room: dict[str, int]) -> tuple[Entries, Entries]:
    """Read fz_terms into the entries of the objectives and of the constraints.

    Rows and columns are numbered by where their names stand. `room` has each dimension's length.
    """
    goals, limits, variables = (
        cells.vector(key, list(range(room[dimension])), cell_values.text)
        for key, dimension in (
            ("objective_names", "objective"),
            ("constraint_names", "constraint"),
            ("variables", "variable"),
        )
    )
    for place, name in enumerate(limits):
        if name and name in goals:
            message = f"{quote(name)} names an objective too, and fz_terms needs to tell them apart"
            cells.fault(cells.areas["constraint_names"].item(place), f"{message}; change one.")
    rows = _NameIndex(goals + limits, "fz_objective_names or fz_constraint_names")
    columns = _NameIndex(variables, "fz_variables")

    def coefficient(cell: Cell) -> float | FuzzyNumber | None:
        value = cell if type(cell) is float else cells.coefficient(cell)
        if isinstance(value, float) and not abs(value) < HUGE:
            raise ValueError(TOO_LARGE)
        return value

    terms = cells.grids["terms"]
    row_of = rows.places([term[0] for term in terms])
    column_of = columns.places([term[1] for term in terms])
    values = np.array([value if type(value) is float else np.nan for _, _, value in terms])
    kept = (row_of >= 0) & (column_of >= 0)
    fuzzy: FuzzyEntries = {}
    # Two known names and a plain number need no second look.
    for line in np.flatnonzero(~(kept & (np.abs(values) < HUGE))).tolist():
        term = terms[line]
        if all(map(cell_values.is_blank, term)) or (line == 0 and _is_heading(term, rows, columns)):
            continue
        row = cells.parse("terms", line, 0, rows.place)
        column = cells.parse("terms", line, 1, columns.place)
        value = cells.parse("terms", line, 2, coefficient)
        if row is not None and column is not None and isinstance(value, FuzzyNumber):
            fuzzy[row, column] = value
        values[line] = value if isinstance(value, float) else 0.0
    lines = np.flatnonzero(kept)
    _refuse_repeats(cells, lines, row_of[kept] * len(variables) + column_of[kept])

    every = Entries(row_of[kept], column_of[kept], values[kept], fuzzy, lines=lines)
    return every.between(0, len(goals)), every.between(len(goals), len(rows.names))


def _is_heading(term: list[Cell], rows: _NameIndex, columns: _NameIndex) -> bool:
    """Whether a row of fz_terms holds only words, and no name of the model's."""
    words = all(isinstance(cell, str) for cell in term) and not any(map(str.isdigit, str(term[2])))
    return words and rows.find(term[0]) is None and columns.find(term[1]) is None


def _refuse_repeats(cells: ModelCells, lines: Ints, keys: Ints) -> None:
    """Record a fault for each repeated coefficient, as adding or replacing would be a guess."""
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    area = cells.areas["terms"]
    for repeat in np.flatnonzero(first[group] != np.arange(len(keys))):
        cells.fault(
            area.cell(int(lines[repeat]), 0),
            f"this row and variable already have a coefficient in "
            f"{area.cell(int(lines[first[group[repeat]]]), 2)}; keep one of the two lines.",
        )
