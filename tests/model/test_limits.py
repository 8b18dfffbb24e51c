"""The Python API has the limits that the manual states for workbooks."""

import numpy as np
import pytest
from scipy.sparse import coo_array

from xlfuzzy import InputError, Model, compare, solve

PLAIN = {"objectives": [1, 2], "sense": "max", "matrix": [[1, 1]], "relation": "<=", "rhs": 5}
VECTORS = ["rhs", "tolerance", "goal", "goal_tolerance", "min", "weight", "goal_weight", "floor"]
VECTORS += ["priority", "objective_constant", "constraint_constant", "rhs_high", "matrix_high"]


def refused(**change):
    with pytest.raises(InputError) as caught:
        Model(**PLAIN | change)
    return caught.value.faults[0]


@pytest.mark.parametrize("number", [1e20, np.inf, 10**400], ids=["1e20", "inf", "long integer"])
def test_the_size_of_a_number(number):
    changes = dict.fromkeys(VECTORS, number) | {"objectives": [1, number], "matrix": [[-number, 1]]}
    changes["pairwise"] = [[1, number], [None, 1]]
    assert [refused(**{key: value}).field for key, value in changes.items()] == list(changes)
    free = Model(**PLAIN, min=-number, max=[number, None])
    assert (free.min.tolist(), free.max.tolist()) == ([-np.inf] * 2, [np.inf] * 2)


def test_criteria():
    def comparing(count):
        return {"objectives": np.ones((count, 2)), "pairwise": np.ones((count, count))}

    assert len(Model(**PLAIN | comparing(200)).criteria) == 200
    assert str(refused(**comparing(201))) == "pairwise: compares 201 criteria; compare at most 200."


@pytest.mark.parametrize(
    ("field", "change"),
    [
        ("matrix", {"matrix": np.broadcast_to(1.0, (10**9, 2))}),
        ("objectives", {"objectives": [[1] * 5000] * 4001}),
        ("objectives", {"objectives": [np.ones(5000)] * 4001}),
        ("objectives", {"objectives": coo_array((1, 20_000_001))}),
        ("objectives_high", {"objectives": coo_array((5000, 4001)), "objectives_high": 1}),
    ],
)
def test_the_cells_of_a_range(field, change):
    fault = refused(**change)
    assert (fault.field, fault.message.endswith("give at most 20,000,000.")) == (field, True)


def test_a_sparse_matrix_counts_only_its_non_zeros():
    matrix = coo_array((np.ones(5000), (range(5000), range(5000))))
    assert Model(np.ones(5000), "max", matrix, "<=", 1).matrix.shape == (5000, 5000)


@pytest.mark.parametrize("function", [solve, compare])
@pytest.mark.parametrize("setting", [{"levels": 1002}, {"vagueness": range(1, 22)}])
def test_levels_and_vaguenesses(function, setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        function(Model(**PLAIN), **setting)
