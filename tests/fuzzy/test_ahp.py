"""Weights from comparisons, through the Python API."""

import numpy as np
import pytest

from xlfuzzy import InputError, Model, solve


def weighed(pairwise, **settings):
    count = len(pairwise[-1][-1]) if isinstance(pairwise[0][0], list) else len(pairwise)
    return solve(Model(np.eye(count), "max", [[1] * count], "<=", 1, pairwise=pairwise), **settings)


@pytest.mark.parametrize("count", [2, 3, 15, 16, 25])
def test_consistent_ratios_give_their_weights_back(count):
    weights = np.random.default_rng(count).uniform(1, 9, count)
    result = weighed(np.outer(weights, 1 / weights).tolist())
    assert result.ahp.weights == pytest.approx(weights / weights.sum())
    assert (result.ahp.consistency_ratio, result.warnings) == (pytest.approx(0, abs=1e-9), ())
    assert result.variables[f"x{weights.argmax() + 1}"] == 1


def test_decision_makers_are_merged_by_the_geometric_mean():
    result = weighed([[[None, "important"], [None, None]], [[None, None], ["(2, 4, 8)", None]]])
    assert result.ahp.matrix[0][1] == pytest.approx(np.sqrt([2 / 8, 3 / 4, 3 / 4, 4 / 2]))


def test_the_consistency_ratio_of_three_criteria():
    # With a·c/b = r, the largest eigenvalue is 1 + r^(1/3) + r^(−1/3).
    result = weighed([[None, 2, 8], [None, None, 3], [None] * 3])
    expected = (0.75 ** (1 / 3) + 0.75 ** (-1 / 3) - 2) / 2 / 0.58
    assert (result.ahp.consistency_ratio, result.ahp.random_index) == (
        pytest.approx(expected),
        "Saaty (1980)",
    )


def test_the_comparison_that_hurts_most_is_pointed_at():
    weights = np.array([5.0, 4, 3, 2, 1])
    matrix = np.outer(weights, 1 / weights)
    matrix[1, 4], matrix[4, 1] = 1 / 4, 4
    (warning,) = weighed(matrix.tolist()).warnings
    assert 'Look first at "z2" against "z5", which the others put at about 4 to 1' in warning


def test_extent_analysis_can_give_no_weight_and_says_so():
    result = weighed([[None, "very strongly important"], [None, None]], ahp="extent")
    assert (result.ahp.weights, 'no weight at all to "z2"' in result.warnings[0]) == ((1, 0), True)


@pytest.mark.parametrize(
    ("above", "below", "message"),
    [
        (None, None, "missing"),
        ("importent", None, "Did you mean"),
        (3, 3, "not the inverse"),
        (0, None, "above 0"),
    ],
)
def test_a_bad_comparison(above, below, message):
    with pytest.raises(InputError, match=message):
        weighed([[1, above], [below, 1]])
