"""Augmented max-min (Lai and Hwang, 1994).

maximise α + δ·Σ wμ    subject to  α ≤ every μ
"""

from functools import partial

from xlfuzzy.compromise.method import Method, Uses
from xlfuzzy.compromise.procedure import compromise
from xlfuzzy.compromise.search import Search


def run(search: Search) -> None:
    delta = search.settings.delta
    search.maximise((search.add_alpha(), 1.0), (search.mu, delta * search.weights))
    search.raise_mean(floor=search.satisfactions)


def score(search: Search) -> float:
    return search.capped_alpha + search.settings.delta * float(
        search.weights @ search.satisfactions
    )


METHOD = Method(
    suits="Like max-min, with a small reward for raising the others.",
    find=partial(compromise, run),
    score=score,
    scores="α plus δ times the weighted mean",
    uses=Uses.USUAL | Uses.WEIGHTS | Uses.ALPHA_MAX,
    settings=("delta",),
    adds_satisfactions=True,
)
