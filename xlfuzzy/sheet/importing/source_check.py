"""Detects that the Solver model behind an imported copy has changed."""

import math
from collections.abc import Sequence

import numpy as np

from xlfuzzy.grid.area import split_sheet
from xlfuzzy.model.arrays import Floats, Sparse
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.importing.conversion import numbers, rows_to_copy
from xlfuzzy.sheet.importing.solver_names import read_solver_model, solver_sheets
from xlfuzzy.sheet.importing.solver_rows import SolverRows, solver_rows
from xlfuzzy.sheet.reading.reader import Reading


def source_checksum(found: SolverRows) -> float:
    """A checksum of a Solver model's coefficients, limits, relations, types and sense."""
    kept, kinds = rows_to_copy(found), found.kinds.values()
    objective, matrix = numbers(found, kept)
    constant = found.objective.constant if found.objective else 0.0
    limits = -np.array([each.row.net.constant for each in kept])
    words = [found.model.sense, *(each.row.relation for each in kept), *(k.type for k in kinds)]
    free = np.array([kind.min is not None for kind in kinds])
    return _checksum(np.concatenate([objective, [constant], limits, free]), matrix, words)


def source_changes(book: Book, reading: Reading) -> list[str]:
    """A warning if this model is an imported copy that no longer matches its Solver model.

    A copy with no fz_source_check is compared by its own numbers.
    """
    model, (first, *_), *_ = reading.model, *reading.grids.get("source", [[None]])
    sheet = split_sheet(first)[0] if isinstance(first, str) else None
    if model is None or sheet is None or sheet not in solver_sheets(book):
        return []
    try:
        book.sheets()
    except InputError:
        # An add-in from release 0.1 cannot read formulas.
        return []
    ((stored, *_), *_) = reading.grids.get("source_check", [[None]])
    if isinstance(stored, float):
        what = "has changed since this copy was imported, and the copy was solved"
    elif "source_check" in reading.grids:
        return []
    else:
        what = "differs from this imported copy, so one of the two was changed. The copy was solved"
        parts = model.objectives[:1].ravel(), model.objective_constant[:1], model.rhs, model.min < 0
        words = [*model.sense[:1], *model.relation, *model.type]
        stored = _checksum(np.concatenate(parts), model.matrix, words)
    try:
        now = source_checksum(solver_rows(book, read_solver_model(book, sheet)))
    except InputError:
        now = math.nan
    if math.isclose(now, stored, rel_tol=1e-11, abs_tol=1e-9):
        return []
    return [
        f"The Solver model on {sheet} {what}, so this result is out of date if {sheet} is the "
        "newer. Import it again, or link it, which never goes out of date."
    ]


def _checksum(vector: Floats, matrix: Sparse, words: Sequence[str]) -> float:
    """Hash to one float. Logarithms let a small coefficient count as much as a big M."""
    letters = np.array([float(sum(map(ord, word))) for word in words])
    values = np.concatenate([vector, letters, matrix.values])
    places = np.arange(len(values), dtype=np.float64)
    places[len(values) - len(matrix.values) :] += 0.37 * matrix.columns + 0.11 * matrix.rows
    sizes = np.sign(values) * np.log1p(1e6 * np.abs(values))
    return float(f"{math.fsum(sizes * np.sin(1 + places)):.14g}")
