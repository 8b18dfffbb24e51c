"""What the sheets and the command say of a plan that holds. Figures are worked by hand."""

import pytest

from tests.support.books import load, rows_of
from xlfuzzy import Model, solve
from xlfuzzy.model.cautions import is_unproved
from xlfuzzy.model.result import warned
from xlfuzzy.sheet.pages import theme

# 92 fits the limit in 90% of draws, and the objective's coefficient has the mean 3.
ONE = {
    "objectives": [["(1, 2, 6)"]],
    "sense": "max",
    "matrix": [[1]],
    "relation": "<=",
    "rhs": "[90, 110]",
}


def shown(result):
    colour = load(result.output)["Fuzzy Results"]["A4"].font.color.rgb[-6:]
    return colour, {row[0]: row[1:] for row in rows_of(result.output)[::-1]}


def test_a_plan_that_reaches_its_confidence(solved):
    colour, rows = shown(solved(ONE, confidence=0.9))
    assert colour == theme.GREEN
    assert rows["z1 (most likely)"] == [pytest.approx(184, abs=0.5)]
    assert rows["What holds it back"] == ["Only a safety margin is left: c1."]
    assert "safety margin" in rows["c1"]
    assert "worse on average" in rows["What safety costs"][0]
    assert "against 300. The crisp plan holds in 50% of trials" in rows["What safety costs"][0]
    assert (
        "All of the risk to the limits comes from Limit of c1" in rows["What to find out first"][0]
    )
    assert rows["Limit of c1"][:2] == [1, "the limits"]
    assert not any("as ranked" in str(label) for label in rows)


def test_a_modest_confidence_is_green_too(solved):
    assert shown(solved(ONE, confidence=0.6))[0] == theme.GREEN


def test_a_search_that_ran_out_of_time_is_not_green():
    result = solve(Model(**ONE), confidence=0.9)
    stopped = warned(result, ["The search stopped short of a proof."])
    assert (is_unproved(result), is_unproved(stopped)) == (False, True)


def test_a_gain_from_tolerances_is_not_put_down_to_safety(solved):
    # At level 0 the plan is 92 + 20, against the crisp plan's 100.
    result = solved(ONE | {"tolerance": 20}, confidence=0.9, method="sweep", level=0)
    _, rows = shown(result)
    (text,) = rows["What safety costs"]
    assert "better on average" in text
    assert "as stated, in 50% and 0%. This plan counts on tolerances" in text
    assert result.confidence.crisp.costs[0].share == pytest.approx(-0.12, abs=0.003)


def test_there_may_be_no_crisp_plan_to_compare_with(solved):
    result = solved(ONE | {"tolerance": 40, "min": 105}, confidence=0.9)
    assert shown(result)[1]["What safety costs"][0].startswith("There is no crisp plan")
    assert (result.confidence.crisp.status, result.confidence.crisp.costs) == ("infeasible", ())


def test_a_cautious_plan_shows_what_it_wins_in_the_worst_trials(solved):
    # The worst tenth of the first investment is centred on 1, and the second is a sure 6.
    ranges = {"objectives": [["[0, 20]", 6]], "matrix": [[1, 1]], "relation": "=", "rhs": 1}
    result = solved(ONE | ranges, confidence=0.9, objective_coefficients="cautious")
    (text,) = shown(result)[1]["What safety costs"]
    assert "z1 is 4 (40.0%) worse on average, at 6 against 10." in text
    assert "In the mean of the worst 10% of trials, z1 is 5" in text


def test_the_command_tells_of_both_without_writing(book, cli):
    out = cli("solve", book(ONE), "--no-write", "--set", "confidence=90%").out
    assert "What safety costs: against the crisp plan, z1 is 2" in out
    assert "What to find out first: all of the risk to the limits comes from Limit of c1" in out


def test_the_comparison_marks_the_crisp_plan(book, cli):
    path = book(ONE)
    run = cli("compare", path, "--in-place", "--set", "confidence=90%")
    rows = {row[0]: row[1:] for row in rows_of(path, "Fuzzy Comparison")}
    assert rows["Confidence reached, of 90%"] == [pytest.approx(0.9, abs=0.01), "not used"]
    assert rows["z1, mean"] == pytest.approx([276, 300], abs=1)
    assert all(words in run.out for words in ("Reached", "not used", "z1, mean"))
