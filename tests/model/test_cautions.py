"""What the verdict says of a plan that fails its trials. Each share is worked by hand."""

import pytest

from xlfuzzy import Model, compare, solve


def at_most(amount, **more):
    """The result whose plan is this amount, under a limit that may be from 90 to 110."""
    model = Model([1], "max", [[1]], "<=", "[90, 110]", min=amount, max=amount, **more)
    return solve(model, coefficients="expected", level=0)


@pytest.mark.parametrize(
    ("amount", "tolerance", "opening", "shares"),
    [
        (105, None, "The plan fails most trials:", "in 25% of trials"),
        (100, None, "The plan fails half of the trials:", "in 50% of trials"),
        (110, None, "The plan fails every trial:", "in 0% of trials"),
        (
            105,
            2,
            "The plan fails most trials:",
            "as stated in 25% of trials, and within the tolerances that you allowed in 35%",
        ),
        (
            105,
            20,
            "The plan goes past a stated limit in most trials:",
            "as stated in 25% of trials, and within the tolerances that you allowed in 100%",
        ),
    ],
)
def test_a_plan_that_mostly_fails_says_so_first(amount, tolerance, opening, shares):
    first, second, _ = at_most(amount, tolerance=tolerance).message.split(". ")
    assert first == f"{opening} when the vague numbers vary, the limits hold {shares}"
    assert second.startswith("On paper, the best plan")


def test_a_plain_limit_that_is_bent_is_not_put_down_to_the_spreads():
    result = solve(Model(["2 ± 1"], "max", [[1]], "<=", 10, tolerance=2))
    assert result.message.startswith(
        "The plan always goes past a stated limit: the limits hold as stated in 0% of trials, and "
        "within the tolerances that you allowed in 100%."
    )


def test_a_lesser_risk_comes_last_and_a_small_one_is_left_to_the_report():
    risky, safe = at_most(95).message, at_most(91).message
    assert risky.startswith(f"{safe} But when the vague numbers vary, the limits hold in 75% of")
    assert "trial" not in safe


def test_a_hard_goal_is_named_with_the_limits():
    result = solve(Model(["10 ± 1"], "max", max=10, goal=98), method="crisp")
    assert "the limits and hard goals hold in 68% of trials." in result.message


def test_a_goal_that_is_mostly_missed_by_more_than_its_tolerance():
    result = solve(Model(["10 ± 1"], "max", max=10, goal=108, goal_tolerance=3), method="crisp")
    assert result.message.startswith('In 87.5% of trials, "z1" misses its goal by more than')


def test_an_exact_equality_is_no_fault_of_the_plan():
    message = solve(Model([1], "max", [[1]], "=", "10 ± 1"), method="crisp").message
    assert message.startswith("The best plan")
    assert 'No plan can meet "c1" exactly when the numbers vary.' in message


def test_each_compared_plan_is_cautioned_once():
    for result in compare(Model([1], "max", [[1]], "<=", "100 ± 10")):
        assert result.message.count("numbers vary") == (result.stress.holds < 0.9)
        assert result.message.startswith("The plan fails") == (result.stress.holds <= 0.5)


def test_a_folder_run_and_its_summary_do_not_hide_it(book, cli, tmp_path):
    ranges = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<="}
    risky = book(ranges | {"rhs": "100 ± 10"}).rename(tmp_path / "risky.xlsx")
    plain, summary = book(ranges | {"rhs": 100}), tmp_path / "all.csv"
    lines = cli("solve", risky, plain, "--no-write", "--summary", summary).out.splitlines()
    (verdict,) = [line.strip() for line in lines if line.startswith("  ")]
    assert verdict.startswith("The plan fails most trials")
    assert verdict in summary.read_text("utf-8-sig")
