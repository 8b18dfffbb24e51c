"""A linked model's plan goes to the user's own cells, and nothing else of theirs changes."""

import pytest

from tests.support.books import FIRST_SHEET, load, parts, patch, store
from tests.support.linked_books import bakery
from xlfuzzy import solve_file


@pytest.fixture
def made(tmp_path):
    return lambda *given, **options: bakery(tmp_path / "bakery.xlsx", *given, **options)


def shown(result, *addresses):
    sheet = load(result.output, data_only=True)["Plan"]
    return [sheet[address].value for address in addresses]


@pytest.mark.parametrize("left_over", [(None, None), (1e15, -7), ("?", 3), ("#N/A", True)])
def test_what_is_left_over_never_counts(left_over, made):
    (result,) = solve_file(made(dict(zip(("B2", "C2"), left_over, strict=True), G1="=D5*2")))
    assert shown(result, "B2", "C2", "D5", "D6", "G1") == [8, 4, 56, 20, 112]
    assert load(result.output)["Plan"]["D5"].value == "=SUMPRODUCT(B5:C5,B2:C2)"


def test_solving_again_gives_the_same_plan(made):
    path = made(tolerance=["=10%*Plan!E6", "=10%*Plan!E7"])
    plans = [list(solve_file(path, in_place=True)[0].variables.values()) for _ in range(2)]
    assert plans == [pytest.approx([8.4, 4.2])] * 2


def test_changed_data_are_seen(made):
    path = made()
    solve_file(path, in_place=True)
    workbook = load(path)
    workbook["Plan"]["E6"] = 9
    workbook.save(path)
    assert shown(solve_file(path)[0], "B2", "C2", "D5") == [0, 9, 36]


def test_with_no_plan_the_cells_stay_and_the_message_says_so(made):
    (result,) = solve_file(made({"E7": -1}))
    assert (result.status, shown(result, "B2", "C2")) == ("infeasible", [3, 1])
    assert "not a result" in result.message
    assert "Flour" in result.message


def test_a_refusal_writes_nothing(made):
    path = made({"D7": "=B2*C2"})
    before = parts(path)
    (result,) = solve_file(path, in_place=True)
    assert (result.status, parts(path)) == ("error", before)


@pytest.mark.parametrize(
    ("options", "cell", "why"),
    [
        ({"cells": {"C2": "=B2/2"}}, "Plan!C2", "holds a formula"),
        ({"edit": lambda sheet: sheet.merge_cells("B2:C2")}, "Plan!B2", "merged cell"),
        ({"tolerance": ["=10%*Plan!D6", None]}, "Model!B14", "depends on the variable cells"),
        ({"names": {"solution": "B2:C2", "alpha": "C2"}}, "Plan!C2", "fz_alpha"),
    ],
)
def test_what_would_be_lost_or_feed_back_is_refused(options, cell, why, made):
    (result,) = solve_file(made(**options))
    assert any(each.cell == cell and why in each.message for each in result.errors), result.errors


def test_a_stored_value_that_its_formula_does_not_give_is_noticed(made):
    (result,) = solve_file(store(made(), B5=5, C5=4, D5=19, D6=7, D7=99))
    assert result.objectives[0].value == 56
    assert any(warning.startswith("Plan!D7: this shows another") for warning in result.warnings)


def test_a_stored_value_of_the_data_that_is_out_of_date_is_noticed(made):
    (result,) = solve_file(store(made(), B5=50, C5=4, D5=154, D6=7, D7=4))
    assert any(warning.startswith("Plan!B5: the stored value") for warning in result.warnings)


def test_data_that_depend_on_the_results_are_noticed(made):
    (result,) = solve_file(made({"B4": "=4+Model!B14"}, alpha=[0.5]))
    assert any("depends on the results" in warning for warning in result.warnings)


def test_a_value_that_is_not_stored_is_not_taken_for_a_wrong_one(made):
    (warning,) = solve_file(made({"B3": "=9+0*RAND()"}))[0].warnings
    assert warning.startswith("Plan!B3: this formula has no stored value")


@pytest.mark.parametrize("formula", ["=5", "=-(1+2)/4", "=10%"])
def test_a_formula_that_reads_no_cell_is_as_good_as_a_number(tmp_path, formula):
    (result,) = solve_file(bakery(tmp_path / "bakery.xlsx", {"B2": formula}))
    assert result.warnings == ()
    assert load(result.output)["Plan"]["B2"].value == 8
    assert load(result.output, data_only=True)["Plan"]["D5"].value == 56


def test_a_cell_that_shares_such_a_formula_keeps_it(tmp_path):
    path = bakery(tmp_path / "bakery.xlsx", {"C2": "=5", "D2": "=7"})
    patch(path, FIRST_SHEET, "<f>5</f>", '<f t="shared" ref="C2:D2" si="0">5</f>')
    patch(path, FIRST_SHEET, "<f>7</f>", '<f t="shared" si="0"/>')
    (result,) = solve_file(path)
    assert [cell.value for cell in load(result.output)["Plan"][2][1:4]] == [8, 4, "=5"]
