import itertools

import numpy as np
import pytest
from scipy.integrate import quad

from xlfuzzy.fuzzy.tilting import Depths

SHAPES = [(0, 0, 1, 1), (0, 1, 1, 2), (0, 0, 0, 1), (0, 1, 1, 1), (2, 3, 5, 9)]


def integral(corners, function):
    """The mean of a function of the depth, with the membership as the density."""
    a, b, c, d = corners
    bends = [0, (d - c) / (d - a), (d - b) / (d - a), 1]

    def weighted(depth):
        return np.interp(depth, bends, [0, 1, 1, 0]) * function(depth)

    pieces = [(low, high) for low, high in itertools.pairwise(bends) if high > low]
    area = (bends[3] + bends[2] - bends[1]) / 2
    return sum(quad(weighted, *piece, epsabs=0, epsrel=1e-11)[0] for piece in pieces) / area


@pytest.mark.parametrize("corners", SHAPES)
@pytest.mark.parametrize("tilt", [0.0, 1e-3, 0.49, 0.51, 3.0, 200.0])
def test_tilted_cumulants_agree_with_quadrature(corners, tilt):
    total = integral(corners, lambda v: np.exp(-tilt * v))
    mean = integral(corners, lambda v: v * np.exp(-tilt * v)) / total
    second, fourth = (
        integral(corners, lambda v, k=k: (v - mean) ** k * np.exp(-tilt * v)) / total
        for k in (2, 4)
    )
    found = Depths.of(np.array([corners], dtype=float)).tilted(np.array([tilt]))
    assert found.mean[0] == pytest.approx(mean, rel=1e-8)
    assert found.variance[0] == pytest.approx(second, rel=1e-7)
    assert found.fourth[0] == pytest.approx(fourth - 3 * second**2, rel=1e-5)
    assert found.rate[0] == pytest.approx(-tilt * mean - np.log(total), abs=1e-9)


def test_the_mean_is_the_centre_of_the_area():
    corners = np.array([(0, 0, 0, 3), (1, 2, 2, 6), (4, 4, 8, 8), (7, 7, 7, 7)], dtype=float)
    means = corners[:, 3] - np.ptp(corners, axis=1) * Depths.of(corners).mean()
    assert means == pytest.approx([1, 3, 6, 7])
