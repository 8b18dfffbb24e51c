"""How vague numbers were read, and what was typed in vain."""

import pytest

from tests.support.books import rows_of
from tests.support.models import SHOP
from xlfuzzy import Model, compare, solve

PLAIN = {"objectives": [3, 2], "sense": "max", "matrix": [[1, 1], [1, 0]], "relation": "<="}
PLAIN |= {"rhs": [10, 4]}
SOFT = PLAIN | {"tolerance": [4, None]}
VAGUE = PLAIN | {"matrix": [["1 ± 0.1", 1], [1, 0]]}


@pytest.mark.parametrize(
    ("coefficient", "limit", "rule", "amount", "said"),
    [
        (1, "(90, 100, 110)", "auto", 105, "room to bend, not a risk"),
        ("(0.99, 1, 1.01)", "(90, 100, 110)", "auto", 90 / 0.99, "gives no room"),
        (1, "(90, 100, 110)", "three-point", 90, "all its numbers at their lowest"),
        (1, "(90, 100, 130)", "centroid", 320 / 3, "centre of area"),
        (1, "(90, 100, 130)", "expected", 105, "to the degree 0.5"),
        (1, "(90, 100, 130)", "necessity", 95, "a necessity of at least 0.5"),
        (1, "(90, 100, 130)", "possibility", 115, "a possibility of at least 0.5"),
        (1, "(90, 100, 130)", "credibility", 100, "a credibility of at least 0.5"),
    ],
)
def test_each_reading_is_told_with_its_setting(coefficient, limit, rule, amount, said):
    result = solve(Model([1], "max", [[coefficient]], "<=", limit), coefficients=rule)
    assert result.variables["x1"] == pytest.approx(amount)
    (sentence,) = [each for each in result.interpretation if '"c1"' in each]
    assert said in sentence
    assert ("confidence" if "risk" in said else "coefficients") in sentence.rsplit(". ", 1)[1]


@pytest.mark.parametrize(("sense", "relation", "amount"), [("max", "<=", 110), ("min", ">=", 90)])
def test_an_interval_as_a_limit_is_warned_of(sense, relation, amount):
    result = solve(Model([1], sense, [[1]], relation, "[90, 110]"))
    assert (result.variables["x1"], result.alpha) == (amount, 1)
    assert "most generous end" in result.warnings[0]


def test_a_tolerance_under_yu_li_is_explained():
    model = Model([1], "max", [[1]], "<=", 100, tolerance=10)
    result = solve(model, method="yu-li")
    assert (result.variables["x1"], "rhs_penalty" in result.warnings[0]) == (100, True)
    assert solve(model, method="yu-li", rhs_penalty=0.5).variables["x1"] == 110


def test_the_report_has_the_sentences(solved):
    result = solved(SHOP | {"rhs": [10, "(3, 4, 5)"]})
    assert len(result.interpretation) == 2
    assert all([each] in rows_of(result.output) for each in result.interpretation)


@pytest.mark.parametrize(
    ("model", "key", "value", "needs"),
    [
        (SOFT, "gamma", 0.2, {"method": "torabi-hassini"}),
        (SOFT, "delta", 0.1, {"method": "augmented"}),
        (SOFT, "levels", 3, {"method": "sweep"}),
        (SOFT, "level", 0.2, {"method": "sweep"}),
        (VAGUE, "level", 0.2, {"coefficients": "expected"}),
        (VAGUE, "optimism", 0.2, {"coefficients": "average"}),
        (SOFT, "vagueness", 5, {"shape": "s-curve"}),
        (SOFT, "steepness", 5, {"shape": "exponential"}),
        (PLAIN, "rhs_penalty", 2, {"method": "yu-li"}),
        (PLAIN, "bounds", "range", {"method": "max-min"}),
        (PLAIN, "alpha_min", 0.3, {"method": "max-min"}),
        (PLAIN, "shape", "hyperbolic", {"method": "max-min"}),
    ],
)
def test_a_setting_is_warned_of_only_where_it_does_nothing(model, key, value, needs):
    plain, idle = solve(Model(**model)), solve(Model(**model), **{key: value})
    assert idle.variables == plain.variables
    assert [each.split(":")[0] for each in idle.warnings] == [
        f"The setting {key} has no effect here"
    ]
    assert solve(Model(**model), **{key: value}, **needs).warnings == ()


@pytest.mark.parametrize(
    ("extra", "settings", "said"),
    [
        ({}, {"coefficients": "centroid"}, "no fuzzy number"),
        ({}, {"ahp": "extent"}, "no comparisons"),
        ({}, {"mip_gap": 0.1}, "whole number"),
        ({"goal": 32, "goal_tolerance": 10}, {"bounds": "range"}, "left to compute"),
        ({}, {"method": "crisp"}, "the tolerances of limits"),
        ({"goal_tolerance": 10}, {"method": "crisp"}, "goals that have a tolerance"),
        ({"shape": [None, "s-curve"]}, {}, 'not for "c2"'),
        ({"goal": 20, "goal_shape": "s-curve"}, {}, 'not for "z1"'),
        ({"tolerance": None, "weight": [None, 2]}, {}, 'not for "c2"'),
        ({"goal_weight": 2}, {"method": "max-min"}, "weights"),
    ],
)
def test_other_things_typed_in_vain(extra, settings, said):
    (warning,) = solve(Model(**SOFT | extra), **settings).warnings
    assert said in warning


def test_a_comparison_warns_only_of_settings_that_no_method_uses():
    results = compare(Model(**SOFT), gamma=0.2, steepness=3)
    found = {each.split()[2] for r in results for each in r.warnings if "no effect" in each}
    assert found == {"steepness"}
