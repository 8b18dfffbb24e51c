"""Copies of a model with some of its numbers changed."""

import copy
from dataclasses import replace

from xlfuzzy.fuzzy.number import narrow
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.model import Model


def with_fields(model: Model, **fields: object) -> Model:
    """A copy with other fields. Nothing is checked again, so they must agree with the rest."""
    variant = copy.copy(model)
    variant._set(**fields)
    return variant


def narrowed(model: Model, alpha: float) -> Model:
    """A copy with the support of each datum and each fuzzy number cut down to its α-cut."""
    if not alpha:
        return model
    tolerances = narrow(model.fuzzy_tolerance, alpha)
    return with_fields(
        model,
        algebra=replace(model.algebra, corners=narrow(model.algebra.corners, alpha)),
        fuzzy_objectives=model.fuzzy_objectives.narrowed(alpha),
        fuzzy_matrix=model.fuzzy_matrix.narrowed(alpha),
        fuzzy_rhs=narrow(model.fuzzy_rhs, alpha),
        fuzzy_tolerance=tolerances,
        tolerance=rank(tolerances, "centroid"),
    )
