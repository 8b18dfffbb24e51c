"""What a reader of the results sheet sees, and what prints."""

import shutil

import numpy as np
import pytest
from openpyxl.utils import get_column_letter

from tests.support.books import ROOT, load, rows_of
from tests.support.models import SHOP
from xlfuzzy import solve_file
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.examples import EXAMPLES

ONE = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<="}


@pytest.fixture
def example(tmp_path):
    def solve(name):
        return solve_file(shutil.copy(ROOT / "templates" / f"{name}.xlsx", tmp_path))[0]

    return solve


def sheet_of(result):
    return load(result.output)["Fuzzy Results"]


def facts(result):
    return {row[0]: row[1] for row in reversed(rows_of(result.output)) if len(row) == 2}


def colour(cell):
    return cell.font.color.rgb[-6:]


@pytest.mark.parametrize("name", sorted(EXAMPLES.keys() - {"blank"}))
def test_the_first_screen_says_what_to_do_how_good_and_how_safe(name, example):
    result = example(name)
    sheet = sheet_of(result)
    rows = {cell.value: cell.row for cell in sheet["A"][:16]}
    assert sheet["A4"].value.startswith(result.message)
    assert sheet["B6"].value == pytest.approx(result.alpha)
    assert rows["What to do"] < rows["What holds it back"] < rows["How safe it is"]
    points = sum(
        sheet.row_dimensions[row + 1].height or 15 for row in range(rows["How safe it is"])
    )
    assert points < 420


def test_a_weighted_plan_leads_with_its_mean_and_is_not_green_with_a_goal_near_0(example):
    result = example("congress_hotels")
    sheet, degrees = sheet_of(result), [*result.objectives, *result.constraints]
    mean = sum(each.weight * each.satisfaction for each in degrees)
    assert [sheet["A5"].value, sheet["B5"].value] == [
        "Weighted mean satisfaction",
        pytest.approx(mean),
    ]
    assert colour(sheet["A4"]) == colour(sheet["B6"]) == theme.AMBER


@pytest.mark.parametrize(
    ("ranges", "expected"),
    [
        (SHOP, theme.GREEN),
        (SHOP | {"goal": 38}, theme.AMBER),
        (ONE | {"rhs": "(90, 100, 110)"}, theme.AMBER),
        (ONE | {"rhs": "(90, 100, 110)", "settings": {"coefficients": "three-point"}}, theme.GREEN),
        (ONE | {"rhs": -1}, theme.RED),
    ],
    ids=["good", "poorly satisfied", "breaks in most trials", "safe", "no plan"],
)
def test_colour_agrees_with_meaning(ranges, expected, solved):
    assert colour(sheet_of(solved(ranges))["A4"]) == expected


def test_with_nothing_to_trade_off_the_objective_leads_and_is_priced(solved):
    result = solved(ONE | {"objectives": [[6]], "matrix": [["(1, 1.5, 2)"]], "rhs": 100})
    assert [cell.value for cell in sheet_of(result)[5][:2]] == ["z1", 300]
    assert (
        "Raise the limit of c1: each unit improves z1 by 3" in facts(result)["What to loosen first"]
    )


def test_the_advice_says_which_way_to_move_each_limit(solved):
    about = {"matrix": [[80, 40], [1, 0], [0, 1]], "relation": ["="] * 3, "rhs": [630, 6, 4]}
    advice = facts(solved(about | {"tolerance": [10, 2, 2]}))["What to loosen first"]
    # α = 1 − (80·6 + 40·4 − 630) / (10 + 160 + 80)
    assert advice.startswith("Raise the limit of c1: each unit improves α by 0.004")
    # That reaches 1 when the gap of 10 is closed.
    assert "Or lower c2 (0.32 for 0.125 units) or lower c3 (0.16 for 0.25 units)." in advice


def test_a_plan_that_bends_limits_does_not_pass_for_one_that_keeps_them(solved):
    # The lowest profit is 2x against a goal from 200 to 220, and x may bend from 100 to 110.
    vague = {"objectives": [["(2, 3, 4)"]], "goal": 220, "goal_tolerance": 20}
    said = facts(solved(ONE | vague | {"rhs": 100, "tolerance": 10}))
    assert said["How safe it is"].startswith(
        "It bends limits: c1 is 5 over. All limits hold within tolerance in all 1,000 trials."
    )
    assert "z1 is judged by its lowest value, 210." in said["What holds it back"]


def test_a_floor_that_holds_the_plan_is_named(solved):
    result = solved(SHOP | {"floor": [0.9, None]})
    assert "Held at the floor: Wood." in facts(result)["What holds it back"]


def test_no_chart_of_one_bar_and_the_figures_of_charts_are_folded_away(example):
    sheet = sheet_of(example("equipment_purchase"))
    assert [type(chart).__name__ for chart in sheet._charts] == ["ScatterChart"]
    first = next(cell.row for cell in sheet["A"] if str(cell.value).startswith("For a chart"))
    assert all(sheet.row_dimensions[row].hidden for row in range(first, sheet.max_row + 1))
    assert sheet._charts[0].visible_cells_only is False


def test_a_sweeps_chart_goes_through_its_bends(solved):
    # The plan is the lesser of 10 + 10·(1 − level) and 13.7, so it bends at 0.63.
    ranges = ONE | {"matrix": [[1], [1]], "relation": ["<="] * 2, "rhs": [10, 13.7]}
    result = solved(ranges | {"tolerance": [10, None]}, method="sweep")
    sheet = sheet_of(result)
    (series,) = sheet._charts[0].series
    levels = [cell.value for (cell,) in sheet[series.xVal.numRef.f.split("!")[1].replace("$", "")]]
    assert levels == pytest.approx([0, 0.63, 1])
    assert "c1 starts to bind and c2 stops binding" in facts(result)["At 63.00%"]


@pytest.mark.parametrize("name", ["concrete_plant", "fuzzy_coefficients", "fuzzy_optimum"])
def test_pages_break_between_sections(name, example):
    sheet = sheet_of(example(name))
    breaks = [each.id for each in sheet.row_breaks.brk]
    assert breaks
    assert all(not any(cell.value for cell in sheet[row + 1]) for row in breaks)
    for chart in sheet._charts:
        assert not any(chart.anchor._from.row < row < chart.anchor.to.row for row in breaks)


def test_500_variables_with_long_names_print_one_page_wide(solved):
    random = np.random.default_rng(1)
    names = [
        f"Pallets of chilled goods shipped from the Rotterdam depot to region {n}"
        for n in range(500)
    ]
    result = solved(
        {
            "variables": [names],
            "objectives": [[f"{gain} ± 10%" for gain in random.integers(1000, 90000, 500)]],
            "sense": "max",
            "matrix": random.integers(1, 9, (3, 500)).tolist(),
            "relation": ["<="] * 3,
            "rhs": [2e5] * 3,
            "tolerance": [2e4] * 3,
            "max": [[300] * 500],
        }
    )
    sheet = sheet_of(result)
    widths = [
        sheet.column_dimensions[get_column_letter(n + 1)].width for n in range(sheet.max_column)
    ]
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
    # At 5.25 points a unit on a page of 540, type of 11 points prints at 7 or more.
    assert sum(widths) * 5.25 * 7 / 11 < 540
    listed = {cell.value: cell for cell in sheet["A"] if cell.value in result.variables}
    assert listed.keys() == set(names)
    for name, amount in result.variables.items():
        assert listed[name].alignment.wrap_text
        assert not (amount and sheet.row_dimensions[listed[name].row].hidden)
    assert max(len(text) for text in facts(result).values() if isinstance(text, str)) < 400
