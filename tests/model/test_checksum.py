"""Checksums see every change to a model, and no rounding to 15 digits."""

import dataclasses
import functools
import itertools

import numpy as np
import pytest

from xlfuzzy import Model
from xlfuzzy.model import checksum

TYPED = {
    "objectives": [[3, "(1, 2, 4)"], [1, 0]],
    "sense": ["max", "min"],
    "matrix": [[1, 1], ["(1, 2, 3)", 0]],
    "relation": ["<=", ">="],
    "rhs": [16_696_318.33, "(3, 4, 5)"],
    "tolerance": [4, "(1, 2, 3)"],
}


@functools.cache
def sums(model):
    places = checksum.places_in(model, skip_idle=False)
    return [checksum.model_checksum(model, each) for each in places]


def matches(one, other):
    """Whether two models are the same by position, and by name."""
    return [old.matches(new) for old, new in zip(sums(one), sums(other), strict=True)]


def test_any_two_of_these_changes_differ():
    changes = [
        {},
        {"objectives": [[3, "(1, 2, 4.5)"], [1, 0]]},
        {"objectives": [[3, "(1, 2, 4)"], [0, 1]]},
        {"matrix": [[1, 1], ["(1, 2, 3)", 1e-9]]},
        {"matrix": [[1, -1], ["(1, 2, 3)", 0]]},
        {"matrix": [[1, 1], ["(1, 2, 2.5, 3)", 0]]},
        {"matrix": [[1, 1], [2, 0]]},
        {"rhs": [16_696_318.34, "(3, 4, 5)"]},
        {"rhs": [16_696_318.33, "(2, 4, 6)"]},
        {"tolerance": [4, "(0, 2, 4)"]},
        {"sense": ["min", "max"]},
        {"relation": [">=", "<="]},
        {"relation": ["=", ">="]},
        *({"type": [kind, None]} for kind in ("integer", "binary", "fuzzy")),
        *({"min": [low, 0]} for low in (1, -np.inf)),
        *({"max": [high, None]} for high in (0, 1, 1e15)),
        *({"goal": [goal, None]} for goal in (0, 5)),
        *({key: [1, 2]} for key in ("weight", "goal_weight", "priority", "goal_priority")),
        *({key: [0.5, 0]} for key in ("floor", "goal_floor", "goal_tolerance")),
        *({key: [0.5, 0]} for key in ("objective_constant", "constraint_constant")),
        *({key: ["s-curve", None]} for key in ("shape", "goal_shape")),
        *({"pairwise": [[1, ratio], [None, 1]]} for ratio in (2, 3)),
        {"pairwise": [[1, 2], [None, 1]], "criteria": ["z2", "z1"]},
    ]
    models = [Model(**TYPED | change) for change in changes]
    assert matches(models[0], Model(**TYPED)) == [True, True]
    for one, other in itertools.combinations(range(len(models)), 2):
        assert not any(matches(models[one], models[other])), (changes[one], changes[other])


def test_every_field_of_a_model_is_summed_or_follows_from_those_that_are():
    summed = {*checksum._OF_VARIABLES, *checksum._OF_OBJECTIVES, *checksum._OF_CONSTRAINTS}
    summed |= {"algebra", "pairwise", "criteria"}
    names = {"variables", "objective_names", "constraint_names"}
    derived = {"objectives", "objective_constant", "matrix", "rhs", "tolerance", "stated"}
    derived |= {"fuzzy_objectives", "fuzzy_matrix", "fuzzy_rhs", "tolerance_is_share"}
    assert {field.name for field in dataclasses.fields(Model)} == summed | names | derived


@pytest.mark.parametrize("seed", range(5))
def test_rounding_to_15_digits_is_no_change_but_a_cent_in_millions_is(seed):
    random = np.random.default_rng(seed)
    price, cost = random.uniform(1e6, 2e6, (2, 100))
    matrix = random.uniform(1, 10, (100, 100)) * 10.0 ** random.integers(-6, 9, (100, 100))

    def model(digits, limit):
        cut = np.vectorize(lambda number: float(f"{number:.{digits}g}"))
        return Model(cut(price) - cut(cost), "max", cut(matrix), "<=", [limit, *cut(cost[1:])])

    exact = model(17, 16_696_318.33)
    assert matches(exact, model(15, 16_696_318.33)) == [True, True]
    assert matches(exact, model(17, 16_696_318.34)) == [False, False]


def test_a_cent_in_billions_is_seen_among_typed_numbers():
    old, new = (Model([3, 2], "max", [[1, 1.1]], "<=", 9e9 + cents) for cents in (0.01, 0.02))
    assert matches(old, new) == [False, False]


def test_new_labels_keep_the_positions_and_a_sort_keeps_the_names():
    first = Model([3, 2], "max", [[1, 5]], "<=", 9, variables=["a", "b"])
    assert matches(first, Model([3, 2], "max", [[1, 5]], "<=", 9)) == [True, False]
    turned = Model([2, 3], "max", [[5, 1]], "<=", 9, variables=["b", "a"])
    assert matches(first, turned) == [False, True]
