"""A plan that does nothing because of the spreads."""

import pytest

from xlfuzzy import Model, compare, solve

# A blend of 19% to 21% protein from feeds of about 10% and 30%. At the most likely numbers, the
# best is 45 and 55 tonnes, for 3,500. With each protein off by a tenth, no blend is always right.
BLEND = {
    "objectives": [24, 44],
    "sense": "max",
    "objective_names": ["Margin"],
    "matrix": [["-0.09 ± 0.01", "0.11 ± 0.03"], ["-0.11 ± 0.01", "0.09 ± 0.03"], [1, 1]],
    "relation": [">=", "<=", "<="],
    "rhs": [0, 0, 100],
    "constraint_names": ["Least", "Most", "Mixer"],
}
VERDICT = (
    "The plan does nothing, because of the spreads: with the most likely numbers, "
    '"Margin" would be 3,500 and not 0.'
)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"trials": 0},
        {"method": "weighted"},
        {"method": "sweep"},
        {"objective_coefficients": "centroid"},
    ],
    ids=str,
)
def test_it_says_so_and_its_advice_gives_the_other_plan(settings):
    result = solve(Model(**BLEND), **settings)
    assert (result.variables, result.message) == ({"x1": 0, "x2": 0}, VERDICT)
    (warning,) = [each for each in result.warnings if each.startswith("The plan is empty.")]
    assert '"Most"' in warning
    assert "Mixer" not in warning
    keys, value = warning.rpartition(" set ")[2].removesuffix(".").split(" to ")
    followed = solve(Model(**BLEND), **settings | dict.fromkeys(keys.split(" and "), value))
    assert followed.variables == pytest.approx({"x1": 45, "x2": 55})


def test_a_comparison_says_it_of_the_empty_plans_only():
    said = {each.method: each.message == VERDICT for each in compare(Model(**BLEND))}
    assert (said["max-min"], said["crisp"]) == (True, False)


def test_the_least_that_the_bounds_allow_is_nothing_too():
    model = Model(["(-9, 1, 2)"], "max", min=5, max=20)
    result = solve(model, coefficients="centroid")
    assert result.message.startswith("The plan does nothing beyond the least that its bounds allow")
    assert result.message.endswith('"z1" would be 20 and not 5.')


def test_spreads_that_hide_a_missing_limit():
    result = solve(Model([1], "max", [["(-2, -1, 1)"]], "<=", 0))
    assert result.message.endswith("the objective could improve without end.")
    assert "a limit may be missing" in result.warnings[-1]


@pytest.mark.parametrize(
    ("model", "settings"),
    [
        (Model(["2 ± 1"], "min", [[1]], "<=", 10), {}),
        (Model(["2 ± 1"], "min", [[1]], ">=", 10, tolerance=10), {"method": "sweep", "level": 0}),
        (Model([0], "max", [["(-2, -1, 1)"]], "<=", 0, max=5), {}),
    ],
    ids=["best anyway", "a tolerance allows it", "nothing to gain"],
)
def test_the_spreads_are_not_blamed_for_another_cause(model, settings):
    result = solve(model, **settings)
    assert result.variables == {"x1": 0}
    assert "spreads" not in result.message
    assert not any("empty" in warning for warning in result.warnings)


def test_fuzzy_variables():
    assert solve(Model(**BLEND, type="fuzzy")).message == VERDICT
