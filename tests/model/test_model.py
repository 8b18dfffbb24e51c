import numpy as np
import pytest
import scipy.sparse

from xlfuzzy import InputError, Model, solve

PLAIN = {"objectives": [3, 2], "sense": "max", "matrix": [[1, 1], [1, 0]], "relation": "<="}
PLAIN |= {"rhs": [10, 4]}


@pytest.mark.parametrize("form", [list, np.array, scipy.sparse.csr_matrix, scipy.sparse.coo_array])
def test_a_matrix_may_come_in_any_form(form):
    result = solve(Model(**PLAIN | {"matrix": form(PLAIN["matrix"])}))
    assert (result.method, result.score, result.variables) == ("crisp", 24, {"x1": 4, "x2": 6})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rhs": [10]}, "rhs: has 1 entries; give 2"),
        ({"rhs": [10, None]}, "the limit is missing"),
        ({"matrix": [[1, 1, 1], [1, 0, 0]]}, "has 3 columns"),
        ({"matrix": [[1, 1], [1]]}, "all of one length"),
        ({"matrix": [[1, np.nan], [1, 0]]}, "cannot be a coefficient"),
        ({"sense": "maxx"}, "Did you mean max"),
        ({"tolerance": [-1, 0]}, "cannot be negative"),
        ({"min": [5, 0], "max": [4, 9]}, "below the minimum"),
        ({"type": "integer", "min": 0.2, "max": 0.8}, "no value of this type"),
        ({"variables": ["a", "a"]}, "used twice"),
        ({"tolerance": 1, "weight": [1, None]}, "weight is missing"),
        ({"goal_weight": 0}, "all the weights are 0"),
    ],
)
def test_bad_arguments(change, message):
    with pytest.raises(InputError, match=message):
        Model(**PLAIN | change)


def test_all_faults_come_at_once():
    with pytest.raises(InputError) as caught:
        Model(**PLAIN | {"sense": "up", "tolerance": [1, -1], "relation": ["<=", "~"]})
    assert {(fault.field, fault.index) for fault in caught.value.faults} == {
        ("sense", (0,)),
        ("tolerance", (1,)),
        ("relation", (1,)),
    }


def test_a_model_keeps_its_own_copy():
    rhs = np.array([10.0, 4.0])
    model = Model(**PLAIN | {"rhs": rhs})
    rhs[0] = 0
    assert solve(model).score == 24


def test_alpha_max_caps_the_score_but_not_the_satisfaction():
    model = Model(**PLAIN, tolerance=[4, None], goal=32, goal_tolerance=10)
    result = solve(model, alpha_max=0.3)
    # With α held at 0.3, the mean of 1 − u and 0.2 + 0.8u is highest at the least u, 1/8.
    assert (result.score, result.alpha) == pytest.approx((0.3, 0.3))
    assert result.constraints[0].satisfaction == pytest.approx(7 / 8)


def test_range_falls_back_on_payoff_and_says_so():
    result = solve(Model([[1, 2], [2, 1]], "min", [[1, 1]], ">=", 4))
    assert [(goal.best, goal.worst) for goal in result.objectives] == [(4, 8), (4, 8)]
    assert "payoff" in result.warnings[0]
