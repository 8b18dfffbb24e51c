"""What the results sheet says of the stress test."""

from tests.support.books import load, rows_of
from xlfuzzy.sheet.pages import theme

ONE = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<="}


def shown(result):
    banner = load(result.output)["Fuzzy Results"]["A4"]
    assert banner.value == result.message
    return banner.font.color.rgb[-6:], {row[0]: row[1:] for row in rows_of(result.output)[::-1]}


def test_a_plan_that_holds_only_within_tolerance_is_not_green(solved):
    colour, rows = shown(solved(ONE | {"rhs": "100 ± 5", "tolerance": 10}, method="crisp"))
    assert colour == theme.AMBER
    assert rows["How safe it is"][0].startswith(
        "All limits hold within tolerance in all 1,000 trials. "
        "As stated, with no tolerance allowed, they hold in 50%."
    )
    assert rows["All limits"] == [0.5, 1]


def test_a_hard_goal_is_listed_with_the_limits(solved):
    # The objective is 100 ± 10, and is under 98 in 8²/200 of trials.
    ranges = ONE | {"objectives": [["1 ± 0.1"]], "rhs": 100, "goal": 98}
    colour, rows = shown(solved(ranges, method="crisp"))
    assert (colour, rows["All limits"][0], rows["Hard goal for z1"][0]) == (theme.AMBER, 0.68, 0.68)
    assert "What breaks: Hard goal for z1 (in 32%)." in rows["How safe it is"][0]


def test_an_empty_plan_is_not_green(solved):
    result = solved(ONE | {"matrix": [["(-2, -1, 1)"]], "rhs": 0, "max": 5})
    assert (result.variables, shown(result)[0]) == ({"x1": 0}, theme.AMBER)
