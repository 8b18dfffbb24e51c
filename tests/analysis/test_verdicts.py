"""What a verdict says of confidence. Shares are worked by hand, and advice is followed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from xlfuzzy import Model, compare, solve
from xlfuzzy.analysis.risk import share_that_holds, with_stress_test
from xlfuzzy.lp.solvers.status import Deadline
from xlfuzzy.model.cautions import is_doubtful
from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.settings import Settings

ASK = "To ask for a plan that holds"


def capacity(**more):
    """The most of one variable, under a limit that may be anywhere from 90 to 110."""
    return Model([1], "max", [[1]], "<=", "[90, 110]", **more)


def claimed(model, amount, wanted, used=0.0, deadline=None, **settings):
    """The result if a search had offered this amount for the confidence."""
    found = solve(model, method="crisp", trials=0)
    offered = replace(
        found,
        variables=dict.fromkeys(found.variables, amount),
        constraints=tuple(replace(row, tolerance_used=used) for row in found.constraints),
        confidence=Confidence(wanted=wanted, reached=math.nan),
    )
    return with_stress_test(offered, model, Settings(confidence=wanted, **settings), deadline)


def test_a_draw_may_use_only_the_planned_share_of_a_tolerance():
    result = claimed(capacity(tolerance=8), 94, 0.9, used=0.25)
    stress = result.stress
    shares = (stress.holds_as_stated, result.confidence.reached, stress.holds)
    assert shares == pytest.approx((0.8, 0.9, 1), abs=1e-3)


def test_a_vague_tolerance_is_drawn():
    # Half of a tolerance from 0 to 8 covers an overrun of 1 in three draws of four.
    model = Model([1], "max", [[1]], "<=", 10, tolerance="[0, 8]")
    found = share_that_holds(model, np.array([11.0]), np.array([0.5]), 0.9)
    assert found == pytest.approx(0.75, abs=1e-3)


@pytest.mark.parametrize(
    ("wanted", "typed", "trials"),
    [(0.9, 1000, 20_000), (0.9, 30_000, 30_000), (0.999, 1000, 100_000), (0.9, 0, 20_000)],
)
def test_a_confidence_gets_enough_trials(wanted, typed, trials):
    result = claimed(capacity(), 110 - 20 * wanted, wanted, trials=typed)
    assert (result.confidence.trials, result.stress is None) == (trials, typed == 0)
    assert result.confidence.reached == pytest.approx(wanted, abs=1e-4)
    assert not typed or result.stress.holds == result.confidence.reached


def test_the_trials_end_when_time_runs_out(monkeypatch):
    monkeypatch.setattr("xlfuzzy.analysis.risk.GRACE_SECONDS", 0)
    model = Model([1], "max", [[1]] * 300, "<=", ["[90, 110]"] * 300)
    result = claimed(model, 89, 0.9, deadline=Deadline(0))
    assert 1000 <= result.stress.trials == result.confidence.trials < 20_000
    assert result.confidence.reached == 1


@pytest.mark.parametrize(
    ("wanted", "holds", "is_short"),
    [
        (0.9, 0.898, False),
        (0.8, 0.8, False),
        (0.5, 0.495, False),
        (0.95, 0.935, True),
        (0.999, 0.9985, False),
        (0.999, 0.995, True),
    ],
)
def test_only_a_real_shortfall_is_a_caution(wanted, holds, is_short):
    result = claimed(capacity(), 110 - 20 * holds, wanted)
    opening = "The plan falls short of the" if is_short else "With"
    assert result.message.startswith(f"{opening} {100 * wanted:g}% confidence")
    assert is_doubtful(result) == is_short


def test_the_verdict_gives_the_mean_and_claims_no_proof():
    # 92 fits in 90% of draws, and (1, 2, 6) has the mean 3.
    result = solve(Model(["(1, 2, 6)"], "max", [[1]], "<=", "[90, 110]"), confidence=0.9)
    promise, achievement = result.message.split("). ")
    assert promise.startswith("With 90% confidence, all limits hold (measured: ")
    start, mean = achievement.removesuffix(" on average.").split(" at ")
    assert start == 'The best plan found, though not proved best, puts "z1"'
    assert float(mean) == pytest.approx(276, abs=0.5)


def test_tolerances_that_are_used_as_planned_are_no_caution():
    result = solve(capacity(tolerance=8), confidence=0.9, method="sweep", level=0.25)
    assert result.message.startswith(
        "With 90% confidence, every limit is satisfied to at least 25%"
    )
    assert (result.stress.holds_as_stated, is_doubtful(result)) == (pytest.approx(0.6, 0.02), False)


def holds(result, tolerance=0):
    """The exact chance that the plan of `capacity` is within its limit."""
    return (110 + tolerance - result.variables["x1"]) / 20


@pytest.mark.parametrize(
    ("method", "steps", "changes"),
    [
        ("auto", "set confidence to 90%", {}),
        ("weighted", "set confidence to 90%", {}),
        ("crisp", "set confidence to 90% and method to auto", {"method": "auto"}),
        ("jimenez", "set confidence to 90% and method to auto", {"method": "auto"}),
    ],
)
def test_following_the_advice_gives_a_plan_that_holds(method, steps, changes):
    before = solve(capacity(), method=method)
    assert before.message.endswith(f"{ASK}, {steps}.")
    after = solve(capacity(), **{"method": method, "confidence": "90%"} | changes)
    assert holds(before) < 0.8 < 0.89 < holds(after) < 0.91


def test_tolerances_must_go_if_vague_limits_are_to_hold_as_stated():
    before = solve(capacity(tolerance=40), coefficients="most-likely", method="sweep", level=0.9)
    assert before.message.endswith(
        f"{ASK} as stated, clear the tolerances, and set confidence to 90%."
    )
    after = solve(capacity(), coefficients="most-likely", method="sweep", level=0.9, confidence=0.9)
    assert holds(before) < 0.5 < 0.89 < holds(after)


def test_an_exact_equality_needs_a_tolerance_first():
    def model(**more):
        return Model([1], "max", [["1 ± 0.1"]], "=", 10, **more)

    steps = 'give "c1" a tolerance or the relation <= or >=, and set confidence to 90%'
    assert f"{ASK}, {steps}" in solve(model(), coefficients="most-likely").message
    assert solve(model(tolerance=3), confidence=0.9).stress.holds > 0.89


@pytest.mark.parametrize(
    "model",
    [Model(["2 ± 1"], "max", [[1]], "<=", 10, tolerance=2), capacity(max=91)],
    ids=["a bent plain limit", "a plan that holds"],
)
def test_no_advice_where_a_confidence_would_not_help(model):
    assert "confidence" not in solve(model).message


def test_no_advice_where_only_the_spreads_make_the_limits_soft():
    result = solve(Model(None, None, [[1], [1]], ["<=", ">="], ["100 ± 10", "105 ± 10"]))
    assert (result.stress.holds < 0.9, "confidence" in result.message) == (True, False)


def test_the_cost_of_safety_is_in_means():
    # The crisp plan is 100 and this one 92, each at a mean of 3.
    result = solve(Model(["(1, 2, 6)"], "max", [[1]], "<=", "[90, 110]"), confidence=0.9)
    crisp = result.to_dict()["confidence"]["crisp"]
    (cost,) = crisp["costs"]
    assert (cost["crisp_value"], crisp["holds"]) == pytest.approx((300, 0.5))
    assert (cost["cost"], cost["share"]) == pytest.approx((24, 0.08), rel=0.03)


def test_compare_keeps_the_methods_that_take_a_confidence_and_the_crisp_plan():
    *safe, crisp = compare(capacity(tolerance=8), confidence=0.9)
    names = ["max-min", "augmented", "weighted", "weighted-max-min", "torabi-hassini", "sweep"]
    assert ([each.method for each in safe], crisp.method, crisp.confidence) == (
        names,
        "crisp",
        None,
    )
    for each in safe:
        exact = holds(each, 8 * (1 - each.constraints[0].satisfaction))
        assert each.confidence.reached == pytest.approx(exact, abs=1e-3)
        assert each.confidence.crisp.costs[0].cost == pytest.approx(100 - each.variables["x1"])


def test_compare_searches_once_where_nothing_is_traded_off_and_advises_once():
    assert [each.method for each in compare(capacity(), confidence=0.9)] == ["max-min", "crisp"]
    assert sum(ASK in each.message for each in compare(capacity())) == 1
