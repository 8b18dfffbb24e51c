"""What a result says of how its numbers were read, and of idle settings, with a confidence."""

import re

import pytest

from tests.support.vague_rows import linked_model
from xlfuzzy import Model, solve

PLAIN = {"objectives": [3], "sense": "max", "matrix": [[1]], "relation": "<=", "rhs": 100}
LIMIT = PLAIN | {"rhs": "[90, 110]"}
PRICE = LIMIT | {"objectives": ["3 ± 1"]}


def idle(result):
    return set(re.findall(r"The setting (\w+) has no effect", " ".join(result.warnings)))


@pytest.mark.parametrize(
    ("model", "settings", "keys"),
    [
        (LIMIT, {}, ""),
        (PLAIN, {}, "confidence"),
        (PLAIN | {"tolerance": 5}, {}, "confidence"),
        (PLAIN | {"tolerance": "5 ± 1"}, {}, ""),
        (LIMIT, {"method": "crisp"}, "confidence"),
        (PRICE, {"coefficients": "centroid", "cut": 0.2}, "coefficients cut"),
        (
            PRICE,
            {"coefficients": "necessity", "level": 1, "budget": 2},
            "coefficients level budget",
        ),
        (PRICE, {"objective_coefficients": "necessity", "level": 1, "budget": 2}, ""),
        (PRICE, {"objective_coefficients": "cautious"}, ""),
        (LIMIT, {"objective_coefficients": "cautious"}, "objective_coefficients"),
        (
            PLAIN | {"tolerance": 5},
            {"objective_coefficients": "cautious"},
            "confidence objective_coefficients",
        ),
        (PRICE | {"tolerance": 5}, {"method": "sweep", "level": 0.7, "levels": 2}, ""),
        (PRICE, {"confidence": None, "coefficients": "credibility", "budget": 1}, "budget"),
        (PRICE, {"confidence": None, "coefficients": "necessity", "budget": 0, "level": 1}, ""),
        (PRICE, {"confidence": None, "budget": 1, "level": 1}, "budget level"),
    ],
)
def test_just_the_idle_settings_are_warned_of(model, settings, keys):
    result = solve(Model(**model), **{"confidence": 0.9} | settings)
    assert result.has_plan
    assert idle(result) == set(keys.split())


def test_a_vague_limit_is_a_risk_and_a_tolerance_is_room_to_bend():
    result = solve(Model(**PRICE, tolerance="5 ± 1"), confidence=0.975)
    text = " ".join((*result.interpretation, *result.warnings))
    for said in (
        "is a risk, not room to bend",
        "hold together in 97.5% of the draws",
        'A tolerance ("c1") is room to bend',
        'A fuzzy tolerance ("c1") is drawn too',
        "judged by its mean",
        "its worst 2.5% of draws, set objective_coefficients to cautious",
    ):
        assert said in text
    assert not re.search("three-point|not a risk|generous end|added to the spread", text)


def test_a_hard_goal_must_be_met_by_the_cautious_value():
    settings = {"confidence": 0.9, "objective_coefficients": "cautious"}
    text = " ".join(solve(Model(**PRICE, goal=100), **settings).interpretation)
    assert "all limits and hard goals" in text
    assert "judged cautiously, by the mean of its worst 10% of draws" in text
    assert 'A hard goal ("z1") must also be met by that cautious value' in text


@pytest.mark.parametrize(
    ("settings", "said", "moves_alone"),
    [
        ({"confidence": 0.9}, "each datum has one value in all that it feeds", False),
        ({"coefficients": "necessity"}, "within each constraint or objective", False),
        ({"objective_coefficients": "necessity"}, "within each objective", True),
        ({}, "makes a fuzzy number of each coefficient", True),
    ],
)
def test_it_is_told_how_far_a_datum_keeps_one_value(settings, said, moves_alone):
    row = [lambda a: [a, 0]]
    model = linked_model([(1, 2, 2, 3)], row, row, [lambda a: [0, 9]], sense="max", relation="<=")
    (text,) = [each for each in solve(model, **settings).interpretation if "flows" in each]
    assert said in text
    assert ("on its own" in text) == moves_alone
