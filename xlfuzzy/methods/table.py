"""The methods by name."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlfuzzy.methods import augmented, crisp, max_min, torabi_hassini, weighted, weighted_max_min
from xlfuzzy.methods.search import Search
from xlfuzzy.model.model import Model


@dataclass(frozen=True)
class Method:
    run: Callable[[Search], None]
    score: Callable[[Search], float]
    uses_weights: bool = True
    uses_alpha: bool = True


METHODS = {
    "max-min": Method(max_min.run, max_min.score, uses_weights=False),
    "augmented": Method(augmented.run, augmented.score),
    "weighted": Method(weighted.run, weighted.score, uses_alpha=False),
    "weighted-max-min": Method(weighted_max_min.run, weighted_max_min.score, uses_alpha=False),
    "torabi-hassini": Method(torabi_hassini.run, torabi_hassini.score),
    "crisp": Method(crisp.run, crisp.score, uses_weights=False),
}


def choose(model: Model, method: str) -> str:
    """The method that `auto` stands for with this model; any other name is kept."""
    if method != "auto":
        return method
    if len(model.sense) == 1 and not model.is_fuzzy:
        return "crisp"
    return "max-min" if np.isnan(model.given_weights).all() else "weighted"
