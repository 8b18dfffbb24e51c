"""Names for the parts of a Solver model, from the labels beside their cells."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from xlfuzzy.grid.area import Area
from xlfuzzy.model.words import ANY_PLAN
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.importing.solver_rows import SolverRow, SolverRows
from xlfuzzy.sheet.reading.cells.labels import distinct, labels, of_variables


class Names(NamedTuple):
    """The names that a Solver model's variables, objective and rows get on the model sheet."""

    variables: list[str]
    objective: str
    rows: list[str]


def names_of(book: Book, found: SolverRows, kept: Sequence[SolverRow]) -> Names:
    """Name the variables, the objective and the rows in `kept`, with no name used twice."""

    @functools.cache
    def options(area: Area) -> list[list[str]]:
        return labels(book, area, found.blocks)

    objective = options(found.objective.cell)[0][0] if found.objective else ANY_PLAN
    return Names(
        distinct(of_variables(book, found.blocks)),
        objective,
        distinct([options(each.constraint.left)[each.place] for each in kept], [objective]),
    )
