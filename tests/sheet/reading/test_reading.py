"""Where the ranges may lie, and how they make up models."""

import openpyxl
import pytest

from tests.support.books import define, load, named, place, rows_of
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_PLAN, SHOP_RESULTS
from xlfuzzy import solve_file

TERMS = [
    ["Profit", "Chairs", 3],
    ["Wood", "Tables", 1],
    [None, None, None],
    ["profit", "Tables", 2],
    ["Wood", "Chairs", 1],
    ["Seats", "Chairs", 1],
]
LONG_SHOP = {key: SHOP[key] for key in SHOP if key not in ("objectives", "matrix")}


def assert_shop(result):
    assert result.errors == ()
    assert result.alpha == pytest.approx(SHOP_ALPHA)
    assert list(result.variables.values()) == pytest.approx(SHOP_PLAN)


def test_vectors_may_be_rows_or_columns(solved):
    turned = {"variables": ["Chairs", "Tables"], "rhs": [[10, 4]], "relation": [["<=", "<="]]}
    assert_shop(solved(SHOP | turned | {"objectives": [3, 2]}))


def test_names_match_in_any_case_and_lie_on_any_sheet(solved):
    def edit(sheet, _):
        other = sheet.parent.create_sheet("Bob's data")
        other["D7"], other["D8"] = 10, 4
        define(sheet.parent, "FZ_Rhs", "'Bob''s data'!$D$7:$D$8")

    assert_shop(solved({key: SHOP[key] for key in SHOP if key != "rhs"}, edit))


def test_spare_rows_and_columns_are_skipped_and_get_no_results(solved):
    gaps = {
        "variables": [["Chairs", None, "Tables"]],
        "objectives": [[3, None, 2]],
        "constraint_names": ["Wood", None, "Seats"],
        "matrix": [[1, None, 1], [None] * 3, [1, None, None]],
        "relation": ["<=", "<=", "<="],
        "rhs": [10, None, 4],
        "tolerance": [4, None, None],
        "solution": [[9, 9, 9]],
        "satisfaction": [9, 9, 9],
    }
    result = solved(SHOP | gaps)
    assert_shop(result)
    assert named(result.output, "fz_solution") == pytest.approx([4, None, SHOP_PLAN[1]])
    assert named(result.output, "fz_satisfaction") == pytest.approx([SHOP_ALPHA, None, 1])


@pytest.mark.parametrize("heading", [[], [["Row", "Variable", "Coefficient"]]])
def test_long_form(heading, solved):
    assert_shop(solved(LONG_SHOP | {"terms": heading + TERMS}))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (["Wod", "Chairs", 1], "Did you mean Wood?"),
        (["Wood", "Stools", 1], "not in fz_variables"),
        (["Wood", "Chairs", 2], "already have a coefficient"),
    ],
)
def test_bad_terms(line, message, solved):
    (fault,) = solved(LONG_SHOP | {"terms": [*TERMS, line]}).errors
    assert message in fault.message


@pytest.mark.parametrize(
    ("low", "plan"), [("free", -7), ("-inf", -7), ("-1e999", -7), (None, 0), (-2, -2)]
)
def test_minimum(low, plan, solved):
    ranges = {"objectives": 1, "sense": "min", "matrix": 1, "relation": ">=", "rhs": -7}
    assert solved(ranges | {"min": [low]}).variables == {"x1": plan}


def test_integer_and_binary(solved):
    ranges = {"objectives": [[1, 5, 1]], "sense": "max", "matrix": [[2, 1, 3]], "relation": "<="}
    result = solved(ranges | {"rhs": 6.3, "type": [["int", "Binary", None]]})
    assert list(result.variables.values()) == pytest.approx([2, 1, 1.3 / 3])


def test_a_model_for_each_sheet_with_shared_names_to_fall_back_on(tmp_path):
    workbook = openpyxl.Workbook()
    place(workbook.active, {key: SHOP[key] for key in SHOP if key != "rhs"})
    for title, rhs in (("North", [10, 4]), ("South", [20, 4]), ("Stuck", [-9, 4])):
        place(workbook.create_sheet(title), {"rhs": rhs} | SHOP_RESULTS, local=True)
    workbook.save(tmp_path / "many.xlsx")
    north, south, stuck = solve_file(tmp_path / "many.xlsx")
    assert [each.model for each in (north, south, stuck)] == ["North", "South", "Stuck"]
    assert_shop(north)
    assert named(south.output, "fz_solution", "South") == [4, 16]
    assert named(south.output, "fz_status", "Stuck") == ["infeasible"]
    titles = ["Fuzzy Results", "Fuzzy Results (South)", "Fuzzy Results (Stuck)"]
    assert load(south.output).sheetnames[4:] == titles
    assert rows_of(south.output, titles[1])[0] == ["Fuzzy results: South"]
