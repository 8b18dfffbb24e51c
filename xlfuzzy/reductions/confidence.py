"""confidence: all rows and hard goals hold together in a share of the draws (Charnes and Cooper).

    mean of the row + margin ≤ limit,    P(every row's deviation from its mean ≤ its margin) ≥ share

An objective is its mean. A cautious one is the mean of its worst draws, which is its conditional
value at risk (Rockafellar and Uryasev). The margins are helpers, and `chance` finds their values.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.chance.deviations import Atoms, Deviations
from xlfuzzy.chance.risks import Risks
from xlfuzzy.model.algebra import CONSTANT, Terms
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import listing, quote
from xlfuzzy.reductions.goals import Goals, goals_of
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.mean_forms import MeanForms, mean_forms, picked
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.rows import Rows, join, rows_of
from xlfuzzy.reductions.table import REDUCTIONS


def reduce_with_confidence(model: Model, settings: Settings) -> Reduced:
    """The goals and rows at their means, with the margins that make them hold."""
    assert settings.confidence is not None
    algebra, (lower, upper) = model.algebra, model.sides()
    atoms = Atoms.of(algebra, model.fuzzy_tolerance)
    gaps = mean_forms(model, atoms, (algebra.left_sides, 1.0), (algebra.limits, -1.0))
    objectives = mean_forms(model, atoms, (algebra.objectives, 1.0))
    _refuse_equalities(model, gaps.is_vague & lower & upper & (model.tolerance == 0))
    is_risky, rule = gaps.is_vague | model.vague_tolerance, settings.objective_coefficients
    cautious = np.flatnonzero(objectives.is_vague & (rule == "cautious"))

    # Each side of a constraint is a row, which with its sign must not come out too high.
    owner = np.append(np.flatnonzero(is_risky & upper), np.flatnonzero(is_risky & lower))
    sign = np.where(np.arange(len(owner)) < (is_risky & upper).sum(), 1.0, -1.0)
    sides = picked(gaps, owner, sign)
    risks = _risks(model, settings.confidence, atoms, (sides, owner), (objectives, cautious))

    helpers, margins, count = Helpers(model), risks.margins, risks.limits.count
    if len(margins):
        least = np.where(np.arange(len(margins)) < count, -np.inf, 0.0)
        helpers.add_variables(len(margins), risks.even_margins, least)
    each = np.arange(len(owner))
    matrix = sides.matrix.widened(helpers.width).plus(each, margins[each], np.ones(len(owner)))
    plain = rows_of(model, gaps.matrix, -gaps.constant, lower & ~is_risky, upper & ~is_risky)
    rows = join([plain, _signed_rows(matrix, -sides.constant, model.tolerance[owner], owner, sign)])
    if rule in ("auto", "cautious"):
        goals = _goals(model, objectives, cautious, margins[count:], helpers.width)
    else:
        goals = REDUCTIONS[rule].goals(model, settings, helpers)
    reduced = Reduced.of(model, goals, rows, helpers)
    return replace(reduced, confidence=settings.confidence, risks=risks if len(margins) else None)


def _risks(
    model: Model,
    confidence: float,
    atoms: Atoms,
    limits: tuple[MeanForms, Ints],
    goals: tuple[MeanForms, Ints],
) -> Risks:
    """The risks of the limits' sides, with their owners; and of objectives, with those cautious."""
    (sides, owner), (objectives, cautious) = limits, goals
    width, soft = len(model.variables), model.tolerance > 0
    met, size = width + np.cumsum(soft) - 1, width + int(soft.sum()) + 1
    hard = np.flatnonzero(~np.isnan(model.goal) & (model.goal_tolerance == 0) & objectives.is_vague)
    over_goal = objectives._replace(constant=objectives.constant - model.goal)
    aims, worse = (picked(over_goal, each, -model.sign[each]) for each in (hard, cautious))
    terms = sides.terms.joined(_tolerance_terms(model, atoms, owner, met))
    terms = terms.joined(replace(aims.terms, rows=aims.terms.rows + len(owner)))
    rooms = (
        _room(sides, model.tolerance[owner], met[owner], size),
        _room(aims, np.zeros(len(hard)), hard, size),
    )
    count = len(owner) + len(hard)
    return Risks(
        confidence,
        Deviations(atoms, terms, (count, size), jointly=True),
        np.append(owner, hard + len(model.rhs)),
        Sparse.stack(rooms),
        Deviations(atoms, worse.terms, (len(cautious), size), jointly=False),
        width + np.arange(count + len(cautious)),
    )


def _tolerance_terms(model: Model, atoms: Atoms, owner: Ints, met: Ints) -> Terms:
    """The terms −(1 − met)·tolerance of the rows whose tolerance is vague."""
    rows = np.flatnonzero(model.vague_tolerance[owner])
    numbers = len(atoms.means) - len(model.rhs) + owner[rows]
    ones = np.ones(len(rows))
    constants = Terms(rows, np.full(len(rows), CONSTANT), numbers, -ones)
    return constants.joined(Terms(rows, met[owner[rows]], numbers, ones))


def _room(rows: MeanForms, tolerance: Floats, met: Ints, size: int) -> Sparse:
    """(1 − met)·tolerance less each row's mean, as a matrix that multiplies a point."""
    each, matrix = np.arange(len(met)), rows.matrix
    return Sparse.summed(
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


def _goals(model: Model, objectives: MeanForms, cautious: Ints, margins: Ints, width: int) -> Goals:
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
