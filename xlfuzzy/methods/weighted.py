"""The weighted additive, or hybrid, model.

maximise Σ wμ
"""

from functools import partial

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.method import Method, Uses
from xlfuzzy.compromise.procedure import compromise
from xlfuzzy.compromise.search import Search
from xlfuzzy.model.rounding import show_share


def run(search: Search) -> None:
    search.maximise((search.mu, search.weights))
    search.raise_mean(floor=search.satisfactions)


def score(search: Search) -> float:
    return float(search.weights @ search.satisfactions)


def verdict(search: Search) -> str:
    mean = show_share(score(search))
    return f"reaches a weighted mean satisfaction of {mean}. {phrases.weakest(search)}"


METHOD = Method(
    suits="Some goals matter more, and one may give way to another.",
    find=partial(compromise, run),
    score=score,
    scores="the weighted mean satisfaction",
    verdict=verdict,
    uses=Uses.USUAL | Uses.WEIGHTS,
    adds_satisfactions=True,
)
