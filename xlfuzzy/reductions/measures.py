"""possibility, necessity and credibility at the level h (Dubois and Prade; Liu and Liu).

With a row written as g(x, data) ≤ 0, where each datum has one value throughout:

    possibility    g ≤ 0 for some data whose memberships are at least h
    necessity      g ≤ 0 for all data whose memberships are at least 1 − h
    credibility    possibility at 2h up to h = ½, and necessity at 2h − 1 above it

An = row is a ≤ row and a ≥ row. A goal is the best value that is reached with the measure. Under
necessity, `budget` limits how many of a row's data leave their cores (Bertsimas and Sim, 2004).
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from xlfuzzy.fuzzy.number import narrow
from xlfuzzy.model.algebra import Expressions, Terms
from xlfuzzy.model.arrays import Floats, Sparse
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import listing, quote
from xlfuzzy.reductions.extremes.forms import matrix_sum, split_constants
from xlfuzzy.reductions.extremes.highest import highest
from xlfuzzy.reductions.extremes.region import NoExtremeError, Region
from xlfuzzy.reductions.goals import Goals, goals_of
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.reduction import Reduction
from xlfuzzy.reductions.rows import Rows, join, rows_of

# The widest bounds that a binary choice may rest on, as a multiple of a typical limit.
_WIDEST = 1e9


class Case(NamedTuple):
    """What a measure comes to: the best or the worst case over the data's cuts at `cut`."""

    is_best: bool
    cut: float
    budget: float = np.inf

    @property
    def sign(self) -> float:
        """The case of an overrun g is this times the highest value of this times g."""
        return -1.0 if self.is_best else 1.0


def case_of(measure: str, settings: Settings) -> Case:
    h = settings.level
    if measure == "credibility":
        return Case(True, 2 * h) if h <= 0.5 else Case(False, 2 - 2 * h)
    if measure == "possibility":
        return Case(True, h)
    return Case(False, 1 - h, np.inf if settings.budget is None else settings.budget)


def rows(measure: str, model: Model, settings: Settings, helpers: Helpers) -> Rows:
    """A row for each side of a constraint with vague numbers, and the others as they are."""
    left, right, count = model.algebra.left_sides, model.algebra.limits, len(model.rhs)
    is_vague = np.isin(np.arange(count), np.append(left.terms.rows, right.terms.rows))
    (lower, upper), case = model.sides(), case_of(measure, settings)
    # Each row's overrun of an upper limit, and then each one's shortfall from a lower limit.
    signs = case.sign * np.array([1.0 * upper, -1.0 * lower]) * is_vague
    overruns = _combined([(left, signs), (right, -signs)])
    matrix, constant = _extremes(model, overruns, case, helpers, "matrix", measure)

    none, is_first = np.zeros(count, dtype=bool), np.arange(2 * count) < count
    parts = [rows_of(model, model.matrix, model.rhs, lower & ~is_vague, upper & ~is_vague)]
    for half, sign, sides in (
        (is_first, case.sign, (none, upper & is_vague)),
        (~is_first, -case.sign, (lower & is_vague, none)),
    ):
        part = matrix.take_rows(half)
        part = replace(part, values=sign * part.values)
        parts.append(rows_of(model, part, 0.0 - sign * constant[half], *sides))
    return join(parts)


def goals(measure: str, model: Model, settings: Settings, helpers: Helpers) -> Goals:
    """One goal for each objective: its value in the case that the measure stands for."""
    case = case_of(measure, settings)
    signs = -case.sign * model.sign
    losses = _combined([(model.algebra.objectives, signs[None])])
    matrix, constant = _extremes(model, losses, case, helpers, "objectives", measure)
    coefficients = signs[:, None] * matrix.to_dense()
    return goals_of(model, coefficients, signs * constant - model.objective_constant)


def tolerance(measure: str, corners: Floats, settings: Settings) -> Floats:
    """Each fuzzy tolerance at the end of its cut that goes with the measure."""
    case = case_of(measure, settings)
    return narrow(corners, case.cut)[:, 3 if case.is_best else 0].copy()


def _combined(parts: Sequence[tuple[Expressions, Floats]]) -> Expressions:
    """Σ factor·expression. Each part has some lines of factors, and each line makes new rows."""
    constant = np.sum([(factors * part.constant).ravel() for part, factors in parts], axis=0)
    plain, terms = [], []
    for part, factors in parts:
        for number, line in enumerate(factors):
            top, entries = number * len(line), part.plain
            plain.append((entries.rows + top, entries.columns, entries.values * line[entries.rows]))
            own = part.terms.take(line[part.terms.rows] != 0)
            terms.append(replace(own, rows=own.rows + top, factors=own.factors * line[own.rows]))
    shape = len(constant), parts[0][0].plain.shape[1]
    return Expressions(constant, matrix_sum(shape, plain), reduce(Terms.joined, terms))


def _extremes(
    model: Model, wanted: Expressions, case: Case, helpers: Helpers, field: str, measure: str
) -> tuple[Sparse, Floats]:
    """The highest value of each expression, as a matrix and constants. Adds their helpers."""
    region = Region(narrow(model.algebra.corners, case.cut), case.budget)
    bounds = helpers.columns.min, helpers.columns.max
    bounds = _trusted(model, *bounds) if case.is_best else bounds
    found = highest(model.algebra, wanted, region, bounds, is_wanted_high=case.is_best)
    if found.failures:
        count = len(model.rhs if field == "matrix" else model.sense)
        failures = {row % count: error for row, error in found.failures.items()}
        raise InputError(
            [_fault(model, field, measure, *each) for each in sorted(failures.items())]
        )
    for block in found.helpers:
        helpers.add_variables(
            len(block.lower), block.values, block.lower, block.upper, block.integer
        )
        matrix, constant = split_constants(block.forms)
        helpers.add_rows(matrix, low=-constant)
    return split_constants(found.forms)


def _trusted(model: Model, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The bounds without those so far out that a solver would lose the plan beside their big M."""
    sizes = np.abs(model.rhs[model.rhs != 0])
    most = _WIDEST * (float(np.median(sizes)) if len(sizes) else 1.0)
    is_wide = upper - lower > most
    return (
        np.where(is_wide & (lower < -most / 2), -np.inf, lower),
        np.where(is_wide & (upper > most / 2), np.inf, upper),
    )


def _fault(model: Model, field: str, measure: str, row: int, error: NoExtremeError) -> Fault:
    """The refusal of one constraint or objective."""
    is_row, culprits = field == "matrix", sorted(set(error.culprits))
    name = quote((model.constraint_names if is_row else model.objective_names)[row])
    setting = "coefficients" if is_row else "objective_coefficients"
    other = f"set {setting} to a ranking such as centroid"
    if error.cause == "unbounded":
        variables = [each for each in culprits if each < len(model.variables)]
        message = (
            f"{measure} takes the best case of {name}, and which end of a vague number is best "
            f"there depends on the plan. That choice needs a realistic minimum and maximum for "
            f"{listing(quote(model.variables[each]) for each in variables)}; give them, or {other}."
        )
        return Fault(message, field=field, index=(row, variables[0] if variables else 0))
    data = listing(each for at, each in enumerate(model.algebra.names) if at in culprits)
    if error.cause == "interior":
        problem = (
            f"{name} both rises and falls with {data}, through products or powers, so its extremes "
            "may lie anywhere in between"
        )
    else:
        problem = f"the products of {data} in {name} make too many cases to try"
    message = (
        f"{measure} cannot be worked out exactly: {problem}. Take such a cell out of the vague "
        f"data, or set confidence, or {other}."
    )
    return Fault(message, field=field, index=(row, 0))


_WORDS = {
    "possibility": (
        "a possibility of at least {level:g} (the setting level): some values of its numbers, each "
        "with at least that membership, are enough. That is hopeful, and not safe."
    ),
    "necessity": (
        "a necessity of at least {level:g} (the setting level, of which 1 is the worst case): its "
        "numbers may come out badly by that share of their spreads."
    ),
    "credibility": (
        "a credibility of at least {level:g} (the setting level), where 0 is the best case, 0.5 "
        "the most likely numbers and 1 the worst case."
    ),
}
MEASURES = tuple(_WORDS)


def by(measure: str) -> Reduction:
    """The reduction that uses this measure throughout."""
    settings = ("level", "budget") if measure == "necessity" else ("level",)
    return Reduction(
        rows=partial(rows, measure),
        goals=partial(goals, measure),
        tolerance=partial(tolerance, measure),
        row_words=f"must hold with {_WORDS[measure]}",
        goal_words=f"is judged by the best value that it reaches with {_WORDS[measure]}",
        tolerance_words=f"the largest value that it reaches with the {measure} asked for",
        row_settings=settings,
        goal_settings=settings,
    )
