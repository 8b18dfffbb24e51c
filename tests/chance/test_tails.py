import numpy as np
import pytest
from scipy import signal, stats

from xlfuzzy.chance.tails import Tails

FLAT, PEAK, RAMP, UNEVEN = (0, 0, 1, 1), (0, 1, 1, 2), (0, 0, 0, 1), (0, 1, 3, 7)
SUMS = {
    "one": ([UNEVEN], [-2]),
    "one leads": ([FLAT, FLAT], [1, 0.2]),
    "opposed": ([PEAK, PEAK], [1, -1]),
    "mixed": ([UNEVEN, RAMP, FLAT, PEAK], [1, -3, 2, 1]),
    "many and skewed": ([RAMP] * 40, [1e6] * 40),
}


def tails_of(corners, weights):
    return Tails(1, np.zeros(len(weights), int), np.array(corners, float), np.array(weights, float))


def convolved(corners, weights):
    """The deviations of a sum on a fine grid, and the chance of each."""
    ends = [np.sort(np.array(each) * weight) for each, weight in zip(corners, weights, strict=True)]
    step, chances, start = sum(np.ptp(each) for each in ends) / 40_000, np.ones(1), 0.0
    for a, b, c, d in ends:
        law = stats.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a)
        edges = a + step * np.arange(int((d - a) / step) + 2)
        chances = signal.fftconvolve(chances, np.diff(law.cdf(edges)))
        start += a + step / 2 - law.mean()
    return start + step * np.arange(len(chances)), chances, step


def chance_above(name, margin):
    values, chances, step = convolved(*SUMS[name])
    return np.interp(margin, values - step / 2, np.cumsum(chances[::-1])[::-1])


@pytest.mark.parametrize("name", SUMS)
@pytest.mark.parametrize("chance", [0.9, 0.5, 0.05, 1e-3, 1e-6])
def test_a_margin_is_passed_as_often_as_its_odds_say(name, chance):
    tails = tails_of(*SUMS[name])
    level = tails.at_odds(np.log([chance / (1 - chance)]))
    true = chance_above(name, level.margin[0])
    assert true == pytest.approx(chance, rel=0.06)
    assert tails.at_margin(level.margin).odds == pytest.approx(level.odds, abs=5e-3)
    if chance > 0.01:
        exact = 1 / (1 + np.exp(-tails.exact_odds(level, np.ones(1, bool))[0]))
        assert exact == pytest.approx(true, rel=4e-3)


@pytest.mark.parametrize("name", SUMS)
def test_the_tail_mean_is_that_of_the_highest_share(name):
    values, chances, _ = convolved(*SUMS[name])
    within = np.diff(np.minimum(np.cumsum(chances[::-1]), 0.05), prepend=0)
    expected = within @ values[::-1] / 0.05
    assert tails_of(*SUMS[name]).tail_mean(0.05)[0] == pytest.approx(expected, rel=5e-3)


def test_a_level_is_found_from_the_far_end_of_the_range():
    tails = tails_of([PEAK], [1])
    level = tails.at_odds(np.log([0.02 / 0.98]), tails.at_margin(np.array([-5.0])))
    assert level.margin[0] == pytest.approx(0.8, abs=1e-3)
