"""Weighted max-min: satisfactions in proportion to the weights, as far as can be.

maximise λ    subject to  w·λ ≤ every μ

The weights add up to 1, so λ may exceed 1.
"""

from xlfuzzy.methods.search import Search


def run(search: Search) -> None:
    weights = search.weights
    level = search.space.level_under(search.mu, cap=1 / weights.max(), slope=weights)
    search.maximise((level, 1.0))
    search.raise_mean(floor=weights * score(search))


def score(search: Search) -> float:
    counted = search.weights > 0
    return float((search.reached[counted] / search.weights[counted]).min())
