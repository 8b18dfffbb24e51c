"""The methods by name, and which of them a model can have."""

import numpy as np

from xlfuzzy.compromise.method import OWN_OBJECTIVE, Uses, unsuited
from xlfuzzy.compromise.weighting import Weighting, weigh
from xlfuzzy.methods import (
    augmented,
    bands,
    crisp,
    cuts,
    fully_fuzzy,
    jimenez,
    max_min,
    priorities,
    sweep,
    torabi_hassini,
    weighted,
    weighted_max_min,
    yu_li,
)
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import narrowed
from xlfuzzy.reductions.confidence import reduce_with_confidence
from xlfuzzy.reductions.reduced import Reduced

METHODS = {
    "max-min": max_min.METHOD,
    "augmented": augmented.METHOD,
    "weighted": weighted.METHOD,
    "weighted-max-min": weighted_max_min.METHOD,
    "torabi-hassini": torabi_hassini.METHOD,
    "priorities": priorities.METHOD,
    "sweep": sweep.METHOD,
    "bands": bands.METHOD,
    "yu-li": yu_li.METHOD,
    "jimenez": jimenez.METHOD,
    "cuts": cuts.METHOD,
    "fully-fuzzy": fully_fuzzy.METHOD,
    "crisp": crisp.METHOD,
}


def describe_score(result: Result) -> str:
    """What a result's score is, in words."""
    words = METHODS[result.method or ""].scores
    several = len(result.objectives) > 1 or result.corners
    return "the least satisfied goal" if words == OWN_OBJECTIVE and several else words


def choose(model: Model, method: str) -> str:
    """The method that `auto` stands for with this model; any other name is kept."""
    if method != "auto":
        return method
    if model.fuzzy_variable.any():
        return "fully-fuzzy"
    if len(model.sense) == 1 and not model.is_fuzzy:
        return "crisp"
    if model.has_priorities:
        return "priorities"
    return "weighted" if model.has_weights else "max-min"


def prepare(model: Model, settings: Settings) -> Reduced:
    """The crisp goals and rows for the chosen method, or its refusal."""
    name, method, count = settings.method, METHODS[settings.method], len(model.sense)
    is_split = bool(model.fuzzy_variable.any())
    if is_split and name not in ("fully-fuzzy", "crisp"):
        cure = "use fully-fuzzy, or make them continuous"
        raise unsuited(name, f"cannot take variables whose type is fuzzy; {cure}")
    other = "make the fuzzy variables continuous and use max-min" if is_split else "use max-min"
    if method.objectives == "one" and count != 1:
        raise unsuited(name, f"takes one objective, and this model has {count or 'none'}; {other}")
    if method.objectives == "some" and not count:
        raise unsuited(name, f"needs an objective, and this model has none; {other}")
    method.check(model)
    reduced = _reduced(model, settings)
    if not count and not reduced.soft.any():
        message = (
            "with no objective some constraint must be soft, and these settings leave none so; "
            "give one a tolerance, or set coefficients to auto and cut to 0."
        )
        raise InputError([Fault(message, field="coefficients")])
    return reduced


def _reduced(model: Model, settings: Settings) -> Reduced:
    """The method's own reduction, or the one for a confidence."""
    name, method = settings.method, METHODS[settings.method]
    if settings.confidence is not None and model.can_be_drawn and name != "crisp":
        if not method.takes_confidence:
            other = "make the fuzzy variables continuous and " * bool(model.fuzzy_variable.any())
            raise unsuited(
                name, f"cannot take confidence; clear that, or {other}set method to auto"
            )
        return reduce_with_confidence(model, settings)
    return method.prepare(narrowed(model, settings.cut), settings)


def weighting_for(reduced: Reduced, settings: Settings) -> Weighting:
    """The weights of the goals and soft limits, or none if the method does not use them."""
    is_weighted = Uses.WEIGHTS in METHODS[settings.method].uses
    return weigh(reduced, settings) if is_weighted else Weighting(np.zeros(0))
