import pytest

from tests.support.books import load, named, rows_of
from tests.support.models import CONCRETE_ALPHA, CONCRETE_PLAN, SHOP


def test_each_method_is_a_column(concrete, cli):
    run = cli("compare", concrete, "--in-place")
    rows = {row[0]: row[1:] for row in rows_of(concrete, "Fuzzy Comparison")}
    assert (run.status, rows["Method"][0], rows["Method"][-1]) == (0, "max-min", "crisp")
    least = rows["Least satisfaction α"]
    assert least[0] == pytest.approx(max(least)) == pytest.approx(CONCRETE_ALPHA, abs=1e-6)
    assert [rows[f"Site {site}"][0] for site in "ABC"] == pytest.approx(CONCRETE_PLAN, abs=1e-3)
    means = dict(zip(rows["Method"], rows["Mean satisfaction"], strict=True))
    assert means["weighted"] == pytest.approx(max(means.values()))
    assert "scores are not comparable" in run.out
    assert any("scores are not comparable" in label for label in rows)
    assert named(concrete, "fz_alpha") == [None]


def test_the_crisp_plan_is_measured_against_the_fuzzy_goal(book, cli):
    # Its profit of 24 is 2 above the worst acceptable, with a tolerance of 10.
    crisp = cli("compare", book(SHOP), "--json", "--no-write").lines[-1]
    assert (crisp["method"], crisp["alpha"]) == ("crisp", pytest.approx(0.2))


def test_the_crisp_plan_keeps_its_message_and_warnings(book, cli):
    ranges = {"objectives": [[1, 2], [2, 1]], "sense": ["min"] * 2, "matrix": [[1, 1]]}
    path = book(ranges | {"relation": ">=", "rhs": 4, "tolerance": 1})
    (alone,) = cli("solve", path, "--json", "--no-write", "--set", "method=crisp").lines
    crisp = cli("compare", path, "--json").lines[-1]
    assert any("payoff" in warning for warning in crisp["warnings"])
    assert crisp["warnings"] == alone["warnings"]
    assert crisp["message"].startswith(alone["message"])
    assert [f"crisp: {crisp['message']}"] in rows_of(crisp["output"], "Fuzzy Comparison")


def test_solving_and_comparing_each_keep_their_own_sheet(concrete, cli):
    for command in ("compare", "solve", "compare", "solve"):
        cli(command, concrete, "--in-place")
    assert load(concrete).sheetnames == ["Model", "Fuzzy Comparison", "Fuzzy Results"]
    assert rows_of(concrete, "Fuzzy Comparison")[0] == ["The methods compared"]


@pytest.mark.parametrize(("rhs", "status", "said"), [(-9, 1, "No plan"), ("x", 2, "Model!B23")])
def test_no_plan_by_any_method(rhs, status, said, book, cli):
    run = cli("compare", book(SHOP | {"rhs": [rhs, 4]}))
    assert (run.status, said in run.out) == (status, True)


def test_what_several_methods_do_not_use_is_said_once(book, cli):
    run = cli("compare", book(SHOP | {"goal_priority": 1}), "--no-write")
    (line,) = [line for line in run.out.splitlines() if line.endswith("not use priorities.")]
    assert line.startswith("  Warning: The methods max-min, augmented, weighted,")


def test_each_plan_is_stress_tested_beside_the_crisp_one(book, cli):
    # Against (90, 100, 110), three-point plans for 90, and the crisp plan for 100.
    ranges = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<="}
    path = book(ranges | {"rhs": "(90, 100, 110)"})
    cli("compare", path, "--in-place", "--set", "coefficients=three-point")
    rows = {row[0]: row[1:] for row in rows_of(path, "Fuzzy Comparison")}
    holds = dict(zip(rows["Method"], rows["All limits hold in"], strict=True))
    assert (holds["max-min"], holds["crisp"], "jimenez" in holds) == (1, 0.5, True)


def test_both_shares_are_compared(book, cli):
    # The crisp plan is 100, and its limit is 100 ± 10 with a tolerance of 5.
    ranges = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<="}
    path = book(ranges | {"rhs": "100 ± 10", "tolerance": 5})
    run = cli("compare", path, "--in-place")
    rows = {row[0]: row[1:] for row in rows_of(path, "Fuzzy Comparison")}
    shares = [rows[f"All limits hold {how} in"][-1] for how in ("within tolerance", "as stated")]
    assert shares == [0.875, 0.5]
    lines = {line.split()[0]: line.split() for line in run.out.splitlines() if line[:12].strip()}
    assert (lines["Method"][3:6], lines["crisp"][3:5]) == (
        ["Holds", "As", "stated"],
        ["87.5%", "50%"],
    )
