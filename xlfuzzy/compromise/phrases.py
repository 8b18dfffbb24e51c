"""Phrases that the methods share, to go on from "The best plan"."""

import numpy as np

from xlfuzzy.compromise.search import Search
from xlfuzzy.model.rounding import percent, show, show_share
from xlfuzzy.model.words import quote


def least_satisfaction(search: Search) -> str:
    """The usual verdict, on how well the least satisfied goal or limit is met."""
    alpha = float(search.degrees.min())
    if alpha == 1:
        return "meets every goal and limit in full."
    if alpha == 0:
        return "leaves at least one goal or limit at its worst acceptable value."
    if alpha < 0.01:
        return "barely satisfies at least one goal or limit."
    return f"satisfies every goal and limit to at least {percent(alpha)}."


def weakest(search: Search) -> str:
    """A sentence that names the least satisfied, for methods whose score can hide it."""
    source, degrees = search.reduced.source, search.satisfactions
    if degrees.min() == 1:
        return "Every goal and limit is met in full."
    name = (source.objective_names + source.constraint_names)[
        search.reduced.places[degrees.argmin()]
    ]
    return f"The least satisfied is {quote(name)}, at {show_share(float(degrees.min()))}."


def objective_value(search: Search, place: int = 0) -> str:
    """An objective's name and value, such as: "Profit" at 24."""
    source = search.reduced.source
    value = float(np.dot(source.objectives[place], search.plan) + source.objective_constant[place])
    likely = " (most likely)" if search.fuzzy_values()[0][place] else ""
    return f"{quote(source.objective_names[place])} at {show(value)}{likely}"
