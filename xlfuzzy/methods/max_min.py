"""Max-min (Zimmermann, 1978), with a second phase.

maximise α         subject to  α ≤ every μ
maximise mean μ    with that α held
"""

from functools import partial

import numpy as np

from xlfuzzy.compromise.level import raise_level
from xlfuzzy.compromise.method import Method, Uses
from xlfuzzy.compromise.procedure import compromise
from xlfuzzy.compromise.search import Search


def run(search: Search) -> None:
    raise_level(search, np.ones(len(search.met)), search.settings.alpha_max)
    search.raise_mean(floor=search.capped_alpha)


def score(search: Search) -> float:
    return search.capped_alpha


METHOD = Method(
    suits="No goal or limit may be sacrificed. This is the usual choice.",
    find=partial(compromise, run),
    score=score,
    scores="α",
    uses=Uses.USUAL | Uses.ALPHA_MAX,
)
