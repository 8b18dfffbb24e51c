"""Reads the hidden names in which Solver and OpenSolver keep one model for each sheet."""

from dataclasses import dataclass, field

from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.parsing.constants import constant_value
from xlfuzzy.calc.parsing.syntax import Reference, parse
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.reading.linked.variables import MOST_VARIABLES

_RELATIONS = {1: "<=", 2: "=", 3: ">="}
_TYPES = {4: "integer", 5: "binary"}
_ALL_DIFFERENT = 6
_HOW_TO_MEND = "Open Data > Solver on that sheet, mend it there, and try again."


@dataclass(frozen=True)
class SolverConstraint:
    """One line of Solver's list of constraints. `right` is a range, a constant, or a formula."""

    left: Area
    relation: str
    right: Area | float | str


@dataclass
class SolverModel:
    """A model as Solver's window shows it. With a `target`, the objective must equal that."""

    sheet: str
    variables: list[Area]
    objective: Area | None = None
    sense: str = "min"
    target: float | None = None
    constraints: list[SolverConstraint] = field(default_factory=list)
    types: list[tuple[Area, str]] = field(default_factory=list)
    non_negative: bool = True
    ignores_integers: bool = False
    seconds: float | None = None


def solver_sheets(book: Book) -> list[str]:
    """The sheets that have a Solver model, in order."""
    scopes = {name.scope for name in book.names() if name.name.lower() == "solver_adj"}
    return [sheet for sheet in book.sheet_names() if sheet in scopes]


def read_solver_model(book: Book, sheet: str) -> SolverModel:
    """Read the Solver model of a sheet. Raises InputError if it is broken or not linear."""
    names = _HiddenNames(book, sheet)
    model = SolverModel(sheet, names.areas("adj", "the variable cells"))
    if sum(area.size for area in model.variables) > MOST_VARIABLES:
        names.refuse(f"has more than {MOST_VARIABLES:,} variable cells.")
    # OpenSolver minimises unless it is told otherwise.
    kind = names.number("typ", 2)
    if names.texts.get("opt"):
        model.objective = names.areas("opt", "the objective")[0].cell(0, 0)
        model.sense = "max" if kind == 1 else "min"
        model.target = names.number("val", 0) if kind == 3 else None
    model.non_negative = names.number("neg", 1) == 1
    model.ignores_integers = names.number("rlx", 2) == 1
    model.seconds = _constant(names.texts.get("tim", ""))
    # Solver leaves the names of deleted constraints behind, above this count.
    for place in range(1, int(names.number("num", 0)) + 1):
        for left in names.areas(f"lhs{place}", f"constraint {place}"):
            _add_constraint(model, names, place, left)
    return model


def _add_constraint(model: SolverModel, names: "_HiddenNames", place: int, left: Area) -> None:
    """Add Solver's constraint number `place` on the cells `left`, as a row or as their type."""
    code, text = int(names.number(f"rel{place}", 0)), names.texts.get(f"rhs{place}", "")
    if code == _ALL_DIFFERENT:
        message = (
            "Solver requires these cells to be all different (dif), which is not linear. Restate "
            "that with binary variables, one for each item and place."
        )
        raise InputError([Fault(message, str(left))])
    if code in _TYPES:
        model.types.append((left, _TYPES[code]))
        return
    if code not in _RELATIONS:
        names.refuse(f"has a kind of constraint on {left} that is not linear.")
    if not text or "#REF!" in text:
        names.refuse(f"has lost the limit of its constraint on {left}.")
    constant = _constant(text)
    right = constant if constant is not None else names.limit(text)
    if isinstance(right, Area) and right.size not in (1, left.size):
        names.refuse(f"compares {left} with {right}, which is of another size.")
    model.constraints.append(SolverConstraint(left, _RELATIONS[code], right))


class _HiddenNames:
    """The solver_ names of one sheet. `texts` has their formulas, by name without solver_."""

    def __init__(self, book: Book, sheet: str) -> None:
        self.sheet, self._derivation = sheet, Derivation(book.sheets(), [], [])
        self.texts = {
            name.name[7:].lower(): name.formula
            for name in book.names()
            if name.scope == sheet and name.name.lower().startswith("solver_")
        }

    def refuse(self, problem: str) -> None:
        raise InputError(f"the Solver model on {self.sheet} {problem} {_HOW_TO_MEND}")

    def number(self, key: str, default: float) -> float:
        number = _constant(self.texts.get(key, str(default)))
        if number is None:
            self.refuse(f"has a setting that cannot be read (solver_{key}).")
        return number or 0.0

    def areas(self, key: str, what: str) -> list[Area]:
        """The ranges that a name refers to. If there are none, the refusal calls them `what`."""
        text = self.texts.get(key, "")
        areas = self._derivation.areas(text, self.sheet)
        if not areas:
            self.refuse(f"no longer points at cells for {what} (={text}).")
        return areas

    def limit(self, text: str) -> Area | str:
        """A constraint's right side: its range if it is one, or else the formula itself."""
        is_reference = isinstance(parse(text), Reference)
        areas = self._derivation.areas(text, self.sheet) if is_reference else []
        return areas[0] if len(areas) == 1 else text


def _constant(text: str) -> float | None:
    """The number that a name's formula consists of, perhaps in quotes or with %, or else None."""
    found = constant_value(text.strip().strip('"'))
    return float(found) if isinstance(found, float) else None
