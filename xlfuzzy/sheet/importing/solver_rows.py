"""A Solver model's variables, objective and rows, as its formulas give them just now."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlfuzzy.calc.derivation import CellForm, Corners, Derivation
from xlfuzzy.calc.values.arithmetic import VariableBounds
from xlfuzzy.calc.values.types import Array, Scalar, fit
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.importing.solver_names import SolverConstraint, SolverModel
from xlfuzzy.sheet.reading.linked.rows import Row

_MOST_FAULTS = 10
_NO_TIME_LIMIT = 1e6


class VariableDomain(NamedTuple):
    """A variable's type and bounds, in the words of a model sheet."""

    type: str = "continuous"
    min: str | None = None
    max: float | None = None


class SolverRow(NamedTuple):
    """The row of one cell of a constraint, with that cell's place in it."""

    row: Row
    constraint: SolverConstraint
    place: int


@dataclass
class SolverRows:
    """A Solver model with its formulas evaluated as linear forms.

    `objective` is None where any plan will do.
    """

    model: SolverModel
    derivation: Derivation
    blocks: list[Area]
    kinds: dict[Area, VariableDomain]
    objective: CellForm | None
    rows: list[SolverRow]

    @property
    def settings(self) -> dict[str, float]:
        """The settings to carry over. Solver's time limit matters only with whole numbers."""
        seconds, kinds = self.model.seconds or 0, {kind.type for kind in self.kinds.values()}
        is_limited = kinds != {"continuous"} and 0 < seconds < _NO_TIME_LIMIT
        return {"time_limit": seconds} if is_limited else {}

    def disagreement(self) -> Area | None:
        """The first formula whose stored value differs from ours, if any does."""
        sides = [each.row.left for each in self.rows]
        sides += [each.row.right for each in self.rows if isinstance(each.constraint.right, Area)]
        return self.derivation.disagreement([*filter(None, [self.objective]), *sides])

    def only_says_not_negative(self, row: Row) -> bool:
        """Whether a row is x >= 0 for a variable that has that bound anyway."""
        kind = self.kinds.get(row.left.cell)
        is_floor = row.relation == ">=" and row.right.constant == 0 and not row.right.coefficients
        return kind is not None and kind.min is None and is_floor


def solver_rows(book: Book, model: SolverModel, data: Mapping[Area, Corners] = {}) -> SolverRows:
    """Evaluate a Solver model's formulas. Raises InputError, naming each that is not linear."""
    areas, constraints = _without_repeats(model.variables), list(model.constraints)
    if model.objective and model.target is not None:
        constraints.append(SolverConstraint(model.objective, "=", model.target))
    kinds = _kinds(book, model, areas)
    limits = [
        VariableBounds(
            -np.inf if kind.min else 0.0,
            1.0 if kind.type == "binary" else kind.max or np.inf,
            kind.type != "continuous",
        )
        for kind in kinds.values()
    ]
    derivation = Derivation(book.sheets(), areas, limits, blocks(data), data)
    faults: dict[Fault, None] = {}

    def form(value: Scalar, cell: Area) -> CellForm:
        try:
            return derivation.form(value, cell)
        except InputError as error:
            faults.update(dict.fromkeys(error.faults))
            return CellForm(0.0, {}, cell)

    objective = None
    if model.objective and model.target is None:
        objective = form(derivation.values(model.objective)[0], model.objective)
    rows = [
        SolverRow(Row.of(form(left, cell), each.relation, form(right, limit)), each, place)
        for each in constraints
        for place, (cell, left, (limit, right)) in enumerate(
            zip(
                each.left.items(),
                derivation.values(each.left),
                _limits(derivation, model, each),
                strict=True,
            )
        )
    ]
    if faults:
        raise InputError(list(faults)[:_MOST_FAULTS])
    return SolverRows(model, derivation, areas, kinds, objective, rows)


def _limits(
    derivation: Derivation, model: SolverModel, each: SolverConstraint
) -> Iterator[tuple[Area, Scalar]]:
    """For each cell on the left, its limit and the cell to blame for that."""
    left, right = each.left, each.right
    if isinstance(right, Area):
        repeats = left.size // right.size
        return zip(right.items() * repeats, derivation.values(right) * repeats, strict=True)
    array: Array = [[right]] if isinstance(right, float) else derivation.array(right, model.sheet)
    items = (item for row in fit(array, left.height, left.width) for item in row)
    return zip(left.items(), items, strict=True)


def _without_repeats(areas: list[Area]) -> list[Area]:
    """The ranges, less any cell that an earlier one has."""
    kept: list[Area] = []
    for area in areas:
        shared = [other for other in kept if area.overlap(other)]
        fresh = (cell for cell in area.items() if not any(map(cell.overlap, shared)))
        kept += blocks(fresh) if shared else [area]
    return kept


def _kinds(book: Book, model: SolverModel, areas: list[Area]) -> dict[Area, VariableDomain]:
    """Each variable's type and bounds.

    Solver's "non-negative" does not apply to a variable that has a lower bound of its own.
    """
    cells = [cell for area in areas for cell in area.items()]
    floors: dict[Area, float] = {}
    plain = Derivation(book.sheets(), areas, [VariableBounds(-np.inf, np.inf, False)] * len(cells))
    for each in model.constraints:
        if each.relation != "<=" and any(map(each.left.overlap, areas)):
            for cell, (_, limit) in zip(
                each.left.items(), _limits(plain, model, each), strict=True
            ):
                if isinstance(limit, float):
                    floors[cell] = max(floors.get(cell, limit), limit)
    default = 0.0 if model.non_negative else -1.0
    kinds = {
        cell: VariableDomain(min="free" if floors.get(cell, default) < 0 else None)
        for cell in cells
    }
    for area, word in model.types:
        for cell in area.items():
            if cell not in kinds:
                message = (
                    f"Solver holds this cell {word}, but it is not a variable cell; mend that."
                )
                raise InputError([Fault(message, str(cell))])
            if word == "binary":
                kinds[cell] = (
                    VariableDomain(max=1.0) if model.ignores_integers else VariableDomain(word)
                )
            elif not model.ignores_integers and kinds[cell].type != "binary":
                kinds[cell] = kinds[cell]._replace(type=word)
    return kinds
