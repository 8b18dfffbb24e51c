"""confidence: all rows and hard goals hold together in a share of the draws (Charnes and Cooper).

    mean of the row + margin ≤ limit,    P(every row's deviation from its mean ≤ its margin) ≥ share

An objective is its mean. A cautious one is the mean of its worst draws, which is its conditional
value at risk (Rockafellar and Uryasev). The margins are helpers, and `chance` finds their values.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.deviations import Atoms, Deviations, summed
from xlfuzzy.chance.risks import Risks
from xlfuzzy.model.algebra import CONSTANT, Expressions, Terms
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import listing, quote
from xlfuzzy.reductions.goals import Goals, goals_of
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.rows import Rows, join, rows_of
from xlfuzzy.reductions.table import REDUCTIONS


class _Forms(NamedTuple):
    """Expressions as their means, constant + matrix·x, and the terms that deviate from those."""

    constant: Floats
    matrix: Sparse
    terms: Terms

    @property
    def is_vague(self) -> Bools:
        return np.bincount(self.terms.rows, minlength=len(self.constant)) > 0


def reduce_with_confidence(model: Model, settings: Settings) -> Reduced:
    """The goals and rows at their means, with the margins that make them hold."""
    assert settings.confidence is not None
    algebra, width, (lower, upper) = model.algebra, len(model.variables), model.sides()
    atoms = Atoms.of(algebra, model.fuzzy_tolerance)
    gaps = _forms(model, atoms, (algebra.left_sides, 1.0), (algebra.limits, -1.0))
    objectives = _forms(model, atoms, (algebra.objectives, 1.0))
    _refuse_equalities(model, gaps.is_vague & lower & upper & (model.tolerance == 0))
    is_risky = gaps.is_vague | model.vague_tolerance
    is_hard = ~np.isnan(model.goal) & (model.goal_tolerance == 0) & objectives.is_vague
    is_cautious = objectives.is_vague & (settings.objective_coefficients == "cautious")

    # Each side of a constraint is a row, which with its sign must not come out too high.
    owner = np.append(np.flatnonzero(is_risky & upper), np.flatnonzero(is_risky & lower))
    sign = np.where(np.arange(len(owner)) < (is_risky & upper).sum(), 1.0, -1.0)
    hard, cautious, soft = np.flatnonzero(is_hard), np.flatnonzero(is_cautious), model.tolerance > 0
    met, size = width + np.cumsum(soft) - 1, width + int(soft.sum()) + 1
    sides = _picked(gaps, owner, sign)
    aims = _picked(
        objectives._replace(constant=objectives.constant - model.goal), hard, -model.sign[hard]
    )
    terms = sides.terms.joined(_tolerance_terms(model, atoms, owner, met))
    terms = terms.joined(replace(aims.terms, rows=aims.terms.rows + len(owner)))
    worse, count = _picked(objectives, cautious, -model.sign[cautious]), len(owner) + len(hard)

    helpers = Helpers(model)
    risks = Risks(
        settings.confidence,
        Deviations(atoms, terms, (count, size), jointly=True),
        np.append(owner, hard + len(model.rhs)),
        Sparse.stack(
            [
                _room(sides, model.tolerance[owner], met[owner], size),
                _room(aims, np.zeros(len(hard)), hard, size),
            ]
        ),
        Deviations(atoms, worse.terms, (len(cautious), size), jointly=False),
        width + np.arange(count + len(cautious)),
    )
    if len(risks.margins):
        least = np.append(np.full(count, -np.inf), np.zeros(len(cautious)))
        helpers.add_variables(len(least), lambda plan: risks.even_margins(plan), least)
    matrix = sides.matrix.widened(helpers.width)
    with_margins = matrix.plus(
        np.arange(len(owner)), risks.margins[: len(owner)], np.ones(len(owner))
    )
    rows = join(
        [
            rows_of(model, gaps.matrix, -gaps.constant, lower & ~is_risky, upper & ~is_risky),
            _signed_rows(with_margins, -sides.constant, model.tolerance[owner], owner, sign),
        ]
    )
    if settings.objective_coefficients in ("auto", "cautious"):
        goals = _goals(model, objectives, cautious, risks.margins[count:], helpers.width)
    else:
        goals = REDUCTIONS[settings.objective_coefficients].goals(model, settings, helpers)
    return replace(
        Reduced.of(model, goals, rows, helpers),
        confidence=settings.confidence,
        risks=risks if len(risks.margins) else None,
    )


def _forms(model: Model, atoms: Atoms, *sides: tuple[Expressions, float]) -> _Forms:
    """The sum of some sides, each times a sign. Terms that cancel or cannot vary are left out."""
    parts = [
        (side.terms.rows, side.terms.columns, side.terms.atoms, sign * side.terms.factors)
        for side, sign in sides
    ]
    rows, columns, numbers, factors = map(np.concatenate, zip(*parts, strict=True))
    height, width = sides[0][0].plain.shape
    columns, means = columns % (width + 1), factors * atoms.means[numbers]
    plain = [
        (side.plain.rows, side.plain.columns, sign * side.plain.values) for side, sign in sides
    ]
    plain += [
        (np.arange(height), np.full(height, width), sign * side.constant) for side, sign in sides
    ]
    entries = map(np.concatenate, zip(*plain, (rows, columns, means), strict=True))
    mean = summed((height, width + 1), *entries)

    merged = summed(
        (height * (width + 1), len(atoms.means)), rows * (width + 1) + columns, numbers, factors
    )
    rows, columns = np.divmod(merged.rows, width + 1)
    is_unused = np.append((model.min == 0) & (model.max == 0), False)[columns]
    varies = atoms.varies[merged.columns] & ~is_unused
    terms = Terms(
        rows, np.where(columns == width, CONSTANT, columns), merged.columns, merged.values
    )
    constant = mean.dot(np.arange(width + 1) == float(width))
    return _Forms(
        constant, mean.take_entries(mean.columns < width).widened(width), terms.take(varies)
    )


def _picked(forms: _Forms, rows: Ints, signs: Floats) -> _Forms:
    """These rows in this order, each times its sign. A row may be picked twice."""

    def places(owners: Ints) -> tuple[Ints, Ints]:
        starts, ends = np.searchsorted(owners, rows), np.searchsorted(owners, rows + 1)
        new = np.repeat(np.arange(len(rows)), ends - starts)
        return new, np.arange(len(new)) - np.searchsorted(new, new) + starts[new]

    old, (new, taken) = forms.matrix, places(forms.matrix.rows)
    matrix = Sparse(
        (len(rows), old.shape[1]), new, old.columns[taken], old.values[taken] * signs[new]
    )
    new, taken = places(forms.terms.rows)
    terms = forms.terms.take(taken)
    terms = Terms(new, terms.columns, terms.atoms, terms.factors * signs[new])
    return _Forms(forms.constant[rows] * signs, matrix, terms)


def _tolerance_terms(model: Model, atoms: Atoms, owner: Ints, met: Ints) -> Terms:
    """The terms −(1 − met)·tolerance of the rows whose tolerance is vague."""
    rows = np.flatnonzero(model.vague_tolerance[owner])
    numbers = len(atoms.means) - len(model.rhs) + owner[rows]
    ones = np.ones(len(rows))
    constants = Terms(rows, np.full(len(rows), CONSTANT), numbers, -ones)
    return constants.joined(Terms(rows, met[owner[rows]], numbers, ones))


def _room(rows: _Forms, tolerance: Floats, met: Ints, size: int) -> Sparse:
    """(1 − met)·tolerance less each row's mean, as a matrix that multiplies a point."""
    each, matrix = np.arange(len(met)), rows.matrix
    return summed(
        (len(met), size),
        np.concatenate([matrix.rows, each, each]),
        np.concatenate([matrix.columns, met * (tolerance > 0), np.full(len(met), size - 1)]),
        np.concatenate([-matrix.values, -tolerance, tolerance - rows.constant]),
    )


def _signed_rows(
    matrix: Sparse, limit: Floats, tolerance: Floats, owner: Ints, sign: Floats
) -> Rows:
    """The rows matrix·solution ≤ limit, each turned back to face the way that it was stated."""
    is_upper = sign > 0
    return Rows(
        replace(matrix, values=matrix.values * sign[matrix.rows]),
        np.where(is_upper, -np.inf, -limit),
        np.where(is_upper, limit, np.inf),
        tolerance * ~is_upper,
        tolerance * is_upper,
        owner,
    )


def _goals(model: Model, objectives: _Forms, cautious: Ints, margins: Ints, width: int) -> Goals:
    """Each objective's mean, which its margin makes worse if it is cautious."""
    coefficients = objectives.matrix.widened(width).to_dense()
    coefficients[cautious, margins] = -model.sign[cautious]
    return goals_of(model, coefficients, objectives.constant - model.objective_constant)


def _refuse_equalities(model: Model, is_exact: Bools) -> None:
    if names := listing(quote(model.constraint_names[row]) for row in np.flatnonzero(is_exact)):
        message = (
            f"no plan can meet {names} exactly when the numbers vary, so no confidence can be "
            "reached. Change = to <= or >=, give it a tolerance, or make its numbers exact; or "
            "clear confidence."
        )
        raise InputError([Fault(message, field="confidence")])
