"""Weighted max-min: satisfactions in proportion to the weights, as far as can be.

maximise λ    subject to  w·λ ≤ every μ

The weights add up to 1, so λ may exceed 1.
"""

from functools import partial

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.level import level_of, raise_level
from xlfuzzy.compromise.method import Method, Uses
from xlfuzzy.compromise.procedure import compromise
from xlfuzzy.compromise.search import Search
from xlfuzzy.model.rounding import show


def run(search: Search) -> None:
    raise_level(search, search.weights, cap=1 / search.weights.max())
    search.raise_mean(floor=search.weights * score(search))


def score(search: Search) -> float:
    return level_of(search, search.weights)


def verdict(search: Search) -> str:
    return (
        f"satisfies each goal and limit to at least {show(score(search))} times its weight. "
        + phrases.weakest(search)
    )


METHOD = Method(
    suits="Satisfactions should be in proportion to the weights.",
    find=partial(compromise, run),
    score=score,
    scores="the least satisfaction per weight",
    verdict=verdict,
    uses=Uses.USUAL | Uses.WEIGHTS,
)
