"""Rankings: one crisp number to stand for a fuzzy one."""

import numpy as np

from xlfuzzy.fuzzy.number import Corners, most_likely, narrow

RANKINGS = ("most-likely", "centroid", "yager", "adamo", "average")


def rank(
    corners: Corners, ranking: str, level: float = 0.5, optimism: float = 0.5, exponent: float = 1
) -> Corners:
    """One crisp value for each fuzzy number, by the named ranking.

    `level` belongs to adamo and lai-hwang.

    `optimism` and `exponent` are Campos and González's λ and t.
    """
    a, b, c, d = np.moveaxis(corners, -1, 0)
    value: Corners
    if ranking == "centroid":
        # Measured from a, so that a narrow number far from 0 loses no digits.
        b, c, d = b - a, c - a, d - a
        area = 3 * (c + d - b)
        moment = c**2 + c * d + d**2 - b**2
        value = a + np.divide(moment, area, out=np.zeros_like(area), where=area > 0)
    elif ranking in ("yager", "expected"):
        value = ((a + d) + (b + c)) / 4
    elif ranking == "adamo":
        value = d - level * (d - c)
    elif ranking == "lai-hwang":
        cut, likely = narrow(corners, level), most_likely(corners)
        value = likely + ((cut[..., 0] - likely) + (cut[..., 3] - likely)) / 6
    elif ranking == "average":
        sides = (d - a) - (c - b)
        value = b - (b - a) / (exponent + 1) + optimism * (c - b + sides / (exponent + 1))
    else:
        value = most_likely(corners)
    return value
