"""The edits that a result may advise, and the model and settings that they lead to."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from xlfuzzy.fuzzy.number import most_likely
from xlfuzzy.model.algebra import CONSTANT, Algebra
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import with_fields

ChangeKind = Literal["limit", "tolerance", "maximum", "floor", "alpha_min", "level", "bounds"]
ADDED = ("limit", "tolerance", "maximum")
"""The kinds whose amount is added to what is there. That of the others takes its place."""


class Change(NamedTuple):
    """One edit. `item` numbers the constraints and then the objectives, or else the variables.

    The limit of an objective is its goal. The change of `bounds` is to range.
    """

    kind: ChangeKind
    item: int = 0
    amount: float = 0.0


def changed(
    model: Model, settings: Settings, changes: Iterable[Change], *, spreads_follow: bool = False
) -> tuple[Model, Settings]:
    """The model and settings after these edits.

    With `spreads_follow`, a fuzzy limit moves in proportion, as 100 ± 10% does. Otherwise each of
    its corners moves by the same amount.
    """
    for kind, item, amount in changes:
        objective = item - len(model.rhs)
        if kind == "alpha_min":
            settings = replace(settings, alpha_min=amount)
        elif kind == "level":
            settings = replace(settings, level=amount)
        elif kind == "bounds":
            settings = replace(settings, bounds="range")
        elif kind == "maximum":
            model = _added(model, item, max=amount)
        elif kind == "floor":
            field, place = ("floor", item) if objective < 0 else ("goal_floor", objective)
            floors = getattr(model, field).copy()
            floors[place] = amount
            model = with_fields(model, **{field: floors})
        elif objective >= 0:
            field = "goal" if kind == "limit" else "goal_tolerance"
            model = _added(model, objective, **{field: amount})
        elif kind == "tolerance":
            model = _added(model, item, tolerance=amount, fuzzy_tolerance=amount)
        else:
            model = _with_limit_moved(model, item, amount, spreads_follow)
    return model, settings


def _with_limit_moved(model: Model, row: int, amount: float, spreads_follow: bool) -> Model:
    """A copy with one limit moved. A tolerance that is a share of it stays that share."""
    corners = model.stated.limits[row]
    limit = float(most_likely(corners))
    factor = 1 + amount / limit if limit else 1.0
    scale = factor if spreads_follow and factor > 0 else 1.0
    widening = (corners - limit) * (scale - 1)
    limits = model.stated.limits.copy()
    limits[row] += amount + widening
    shift = amount - limit * (scale - 1)
    model = with_fields(model, algebra=_with_limit_mapped(model.algebra, row, scale, shift))
    if model.stated.subtracted[row]:
        constants = model.fuzzy_matrix.constant_spread.copy()
        constants[row] -= widening[::-1]
        model = with_fields(model, fuzzy_matrix=model.fuzzy_matrix.with_constants(constants))
        widening = 0 * widening
    model = _added(model, row, rhs=amount, fuzzy_rhs=amount + widening)
    if model.tolerance_is_share[row]:
        growth = model.fuzzy_tolerance[row] * (abs(factor) - 1)
        model = _added(model, row, tolerance=float(most_likely(growth)), fuzzy_tolerance=growth)
    return with_fields(model, stated=replace(model.stated, limits=limits))


def _with_limit_mapped(algebra: Algebra, row: int, scale: float, shift: float) -> Algebra:
    """A copy in which the constant b of one limit is scale·b + shift.

    A typed fuzzy number is changed itself. A named datum is not, as it may feed other rows.
    """
    limits, terms = algebra.limits, algebra.limits.terms
    own = (terms.rows == row) & (terms.columns == CONSTANT)
    if len(typed := terms.atoms[own & algebra.is_typed(terms.atoms)]):
        corners = algebra.corners.copy()
        corners[typed] = scale * corners[typed] + shift
        return replace(algebra, corners=corners)
    constant = limits.constant.copy()
    constant[row] = scale * constant[row] + shift
    terms = replace(terms, factors=np.where(own, scale, 1.0) * terms.factors)
    return replace(algebra, limits=replace(limits, constant=constant, terms=terms))


def _added(model: Model, place: int, **amounts: float | Floats) -> Model:
    """A copy with an amount added at one place of each of these fields."""
    fields = {name: getattr(model, name).copy() for name in amounts}
    for name, amount in amounts.items():
        fields[name][place] += amount
    return with_fields(model, **fields)
