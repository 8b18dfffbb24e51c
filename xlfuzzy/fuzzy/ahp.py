"""The fuzzy analytic hierarchy process: weights from pairwise comparisons."""

from typing import NamedTuple

import numpy as np

from xlfuzzy.fuzzy.number import Corners, most_likely, reciprocal
from xlfuzzy.fuzzy.ranking import rank

SCALES: dict[str, dict[str, tuple[float, ...]]] = {
    "triangular": {
        "equally important": (1, 1, 1, 1),
        "moderately important": (1, 2, 2, 3),
        "important": (2, 3, 3, 4),
        "very strongly important": (3, 4, 4, 5),
    },
    "trapezoidal": {
        "equally important": (1, 1, 1, 1),
        "moderately important": (1, 1.6, 2.4, 3),
        "important": (2, 2.6, 3.4, 4),
        "very strongly important": (3, 3.6, 4.4, 5),
    },
}
TERMS = tuple(SCALES["triangular"])

# For 3 to 15 criteria.
_SAATY = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)


def merge(matrices: Corners) -> Corners:
    """Several decision makers' matrices as one: the geometric mean of each corner."""
    merged: Corners = np.exp(np.log(matrices).mean(axis=0))
    return merged


def weights(matrix: Corners, method: str) -> Corners:
    """The criteria's weights, which add up to 1, by the `method` geometric or extent."""
    raw = _extent(matrix) if method == "extent" else _geometric(matrix)
    shares: Corners = raw / raw.sum()
    return shares


def _geometric(matrix: Corners) -> Corners:
    """Raw weights from the fuzzy geometric mean of each row (Buckley, 1985)."""
    means = np.exp(np.log(matrix).mean(axis=1))
    return rank(means * reciprocal(means.sum(axis=0)), "centroid")


def _extent(matrix: Corners) -> Corners:
    """Chang (1996): the least possibility that a criterion's extent is at least each other's."""
    sums = matrix.sum(axis=1)
    a, b, c, d = (sums * reciprocal(sums.sum(axis=0))).T
    c, d = c[:, None], d[:, None]
    run = (d - c) + (b - a)
    crossing = np.divide(d - a, run, out=np.zeros_like(run), where=run > 0)
    possibility: Corners = np.where(c >= b - 1e-12, 1.0, np.clip(crossing, 0, 1)).min(axis=1)
    return possibility


class Consistency(NamedTuple):
    """How well comparisons agree: their consistency ratio, and its random index's source.

    `worst` is the pair that fits the others least, and `implied` the ratio they suggest.
    """

    ratio: float
    random_index: str
    worst: tuple[int, int]
    implied: float


def consistency(matrix: Corners) -> Consistency:
    """Saaty's consistency ratio of the most likely matrix."""
    count, likely = len(matrix), most_likely(matrix)
    if count < 3:
        return Consistency(0.0, "none needed", (0, 0), 1.0)
    # The middles of a trapezoid and of its reciprocal are not reciprocal. The larger one counts.
    likely = np.where(likely > likely.T, likely, np.where(likely < likely.T, 1 / likely.T, 1.0))
    largest = np.linalg.eigvals(likely).real.max()
    if count < 3 + len(_SAATY):
        index, table = _SAATY[count - 3], "Saaty (1980)"
    else:
        index, table = (1.7699 * count - 4.3513) / (count - 1), "Alonso and Lamata (2006)"

    logs = np.log(likely)
    scores = logs.sum(axis=1)
    implied = (scores[:, None] - scores - 2 * logs) / (count - 2)
    row, column = divmod(int(np.triu(np.abs(logs - implied), 1).argmax()), count)
    ratio = max(float(largest - count) / (count - 1) / index, 0.0)
    return Consistency(ratio, table, (row, column), float(np.exp(implied[row, column])))
