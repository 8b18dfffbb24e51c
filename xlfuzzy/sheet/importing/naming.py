"""Names for the parts of a Solver model, from the labels beside their cells."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from xlfuzzy.grid.area import Area
from xlfuzzy.model.words import ANY_PLAN
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.importing.solver_rows import SolverRow, SolverRows
from xlfuzzy.sheet.reading.cells.labels import (
    candidate_names,
    unique_names,
    variable_candidate_names,
)


class ImportedNames(NamedTuple):
    """The names that a Solver model's variables, objective and rows get on the model sheet."""

    variables: list[str]
    objective: str
    rows: list[str]


def names_of(book: Book, found: SolverRows, kept: Sequence[SolverRow]) -> ImportedNames:
    """Name the variables, the objective and the rows in `kept`, with no name used twice."""

    @functools.cache
    def options(area: Area) -> list[list[str]]:
        return candidate_names(book, area, found.blocks)

    objective = options(found.objective.cell)[0][0] if found.objective else ANY_PLAN
    return ImportedNames(
        unique_names(variable_candidate_names(book, found.blocks)),
        objective,
        unique_names(
            [options(each.constraint.left)[each.place] for each in kept],
            [objective],
            [each.row.relation for each in kept],
        ),
    )
