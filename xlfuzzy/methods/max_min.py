"""Max-min (Zimmermann, 1978), with a second phase.

maximise α         subject to  α ≤ every μ
maximise mean μ    with that α held
"""

from xlfuzzy.methods.search import Search


def run(search: Search) -> None:
    search.maximise((search.add_alpha(), 1.0))
    search.raise_mean(floor=search.capped_alpha)


def score(search: Search) -> float:
    return search.capped_alpha
