"""From a Solver model to a model sheet that holds a copy of its coefficients."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlfuzzy.model.arrays import Floats, Sparse
from xlfuzzy.sheet.importing.naming import ImportedNames
from xlfuzzy.sheet.importing.solver_rows import SolverRow, SolverRows
from xlfuzzy.sheet.importing.tolerances import why_hard
from xlfuzzy.sheet.pages.templates.template import Template

_SPARE = 2
_WIDEST_TABLE = 60


def rows_to_copy(found: SolverRows) -> list[SolverRow]:
    """The rows that limit the plan."""
    return [
        each
        for each in found.rows
        if not (
            each.row.has_no_limit or each.row.always_holds or found.only_says_not_negative(each.row)
        )
    ]


def numbers(found: SolverRows, kept: Sequence[SolverRow]) -> tuple[Floats, Sparse]:
    """The objective's coefficients, and the matrix."""
    forms = [*filter(None, [found.objective])]
    objective = found.derivation.coefficients(forms).crisp.to_dense().sum(axis=0)
    matrix = found.derivation.coefficients([each.row.net for each in kept]).crisp
    return _tidy(objective), Sparse(matrix.shape, matrix.rows, matrix.columns, _tidy(matrix.values))


def convert(
    found: SolverRows, kept: Sequence[SolverRow], names: ImportedNames, tolerance: float
) -> Template:
    """The template of the model sheet.

    `tolerance` is the share of its limit by which each inequality may be overrun.
    """
    model, kinds, rows = found.model, list(found.kinds.values()), [each.row for each in kept]
    limits = _tidy(np.array([row.right.constant for row in rows]))
    constants = _tidy(np.array([row.left.constant for row in rows]))
    contents: dict[str, Sequence[Any]] = {
        "variables": names.variables,
        "type": [kind.type for kind in kinds],
        "min": [kind.min for kind in kinds],
        "max": [kind.max for kind in kinds],
        "source": list(found.kinds),
        "objective_names": [names.objective],
        "sense": [model.sense],
        "objective_constant": _tidy(
            np.array([found.objective.constant if found.objective else 0.0])
        ).tolist(),
        "constraint_names": names.rows,
        "relation": [row.relation for row in rows],
        "rhs": limits.tolist(),
        "tolerance": [
            None if why_hard(row) else each or None
            for row, each in zip(rows, _tidy(tolerance * np.abs(limits)).tolist(), strict=True)
        ],
    }
    if constants.any():
        contents["constraint_constant"] = [each or None for each in constants.tolist()]
    return Template(
        variables=len(kinds) + _SPARE,
        objectives=1 + _SPARE,
        constraints=len(rows) + _SPARE,
        title=f"Fuzzy model of {model.sheet}",
        about="Give a tolerance to each limit that can bend, and a goal if you have one.",
        source=f"Imported from the Solver model on {model.sheet}. The numbers are copies.",
        contents=contents | _coefficients(contents, *numbers(found, kept)),
        settings=found.settings,
    )


def _coefficients(
    contents: dict[str, Sequence[Any]], objective: Floats, matrix: Sparse
) -> dict[str, Sequence[Any]]:
    """The coefficients as a table, or in long form where a table would be wide and sparse."""
    height, width = matrix.shape
    is_full = 3 * len(matrix.values) > height * width > 0 and width < 1000 > height
    if (width <= _WIDEST_TABLE and height < 10_000) or is_full:
        table = [[value or None for value in row] for row in matrix.to_dense().tolist()]
        return {"objectives": [objective.tolist()], "matrix": table}
    names, rows = contents["variables"], contents["constraint_names"]
    goal = contents["objective_names"][0]
    terms = [
        (goal, name, gain) for name, gain in zip(names, objective.tolist(), strict=True) if gain
    ]
    entries = zip(
        matrix.rows.tolist(), matrix.columns.tolist(), matrix.values.tolist(), strict=True
    )
    terms = terms or [(goal, names[0], 0.0)]
    return {
        "terms": [*terms, *((rows[row], names[column], value) for row, column, value in entries)]
    }


def _tidy(numbers: Floats) -> Floats:
    """Drop the rounding noise that arithmetic leaves."""
    return np.array([float(f"{number:.13g}") + 0.0 for number in numbers.tolist()])
