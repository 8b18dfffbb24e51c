"""lai-hwang: goals for an objective's peak and its two spreads (Lai and Hwang, 1992).

    a maximum of (a, m, d)·x   raises m·x,   lowers (m − a)·x   and raises (d − m)·x

In the rows, each fuzzy number is replaced by their weighted mean.
"""

from dataclasses import replace

from xlfuzzy.fuzzy.number import most_likely
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions import ranking
from xlfuzzy.reductions.corner_order import ordered_corners
from xlfuzzy.reductions.goals import ABOVE, BELOW, LIKELY, Goal, Goals, gather
from xlfuzzy.reductions.helpers import Helpers


def goals(model: Model, settings: Settings, helpers: Helpers) -> Goals:
    """Up to three goals for each objective: its peak, and each spread that it has."""
    block = model.fuzzy_objectives
    corners = ordered_corners(model, "objectives", block)
    a, m, d = (
        block.with_values(values).to_dense()
        for values in (corners[:, 0], most_likely(corners), corners[:, 3])
    )
    found = []
    for owner, (low, _, _, high) in enumerate(block.constant_spread):
        spreads = (
            Goal(owner, BELOW, m[owner] - a[owner], -low),
            Goal(owner, ABOVE, d[owner] - m[owner], high),
        )
        found.append(Goal(owner, LIKELY, m[owner]))
        found += [each for each in spreads if each.offset or each.coefficients.any()]
    return gather(model, found)


REDUCTION = replace(
    ranking.by("lai-hwang"),
    goals=goals,
    goal_words=(
        "is judged on three counts: a good most likely value, a narrow spread on the bad side "
        "and a wide one on the good side. It is as satisfied as the weakest of these."
    ),
    goal_settings=(),
)
