"""The method of Torabi and Hassini (2008).

maximise γ·α + (1 − γ)·Σ wμ    subject to  α ≤ every μ
"""

from functools import partial

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.method import Method, Uses
from xlfuzzy.compromise.procedure import compromise
from xlfuzzy.compromise.search import Search
from xlfuzzy.model.rounding import show_share


def run(search: Search) -> None:
    gamma = search.settings.gamma
    search.maximise((search.add_alpha(), gamma), (search.mu, (1 - gamma) * search.weights))
    search.raise_mean(floor=search.satisfactions)


def score(search: Search) -> float:
    gamma = search.settings.gamma
    return gamma * search.capped_alpha + (1 - gamma) * float(search.weights @ search.satisfactions)


def verdict(search: Search) -> str:
    return (
        f"scores {show_share(score(search))} on a blend of the least and the weighted mean "
        f"satisfaction. {phrases.weakest(search)}"
    )


METHOD = Method(
    suits="A blend of max-min and weighted, set by gamma.",
    find=partial(compromise, run),
    score=score,
    scores="a blend of α and the weighted mean",
    verdict=verdict,
    uses=Uses.USUAL | Uses.WEIGHTS | Uses.ALPHA_MAX,
    settings=("gamma",),
    adds_satisfactions=True,
)
