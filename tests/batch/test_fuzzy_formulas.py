"""Batch mode works out the FUZZY_ formulas and stores their values."""

import pytest
from openpyxl.worksheet.formula import ArrayFormula

from tests.support.books import FIRST_SHEET, load, parts, patch, store
from tests.support.formulas import FAILURES, LITERAL, VALUES, beside, flat
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_PLAN
from xlfuzzy import solve_file
from xlfuzzy.solving import SolveJob


def with_formula(formula, cells="N1"):
    def edit(sheet, _):
        beside(sheet)
        sheet["N1"] = f"={formula}" if cells == "N1" else ArrayFormula(cells, f"={formula}")

    return edit


def shown(result, cells="N1:N1"):
    return [
        cell.value for row in load(result.output, data_only=True)["Model"][cells] for cell in row
    ]


@pytest.mark.parametrize("formula", VALUES)
def test_value(formula, solved):
    table = VALUES[formula]
    cells = f"N1:{'NO'[len(table[0]) - 1]}{len(table)}"
    result = solved(SHOP, with_formula(formula, cells))
    assert result.warnings == ()
    assert shown(result, cells) == pytest.approx(flat(table), abs=1e-6)


@pytest.mark.parametrize("formula", FAILURES)
def test_a_failure_is_an_error_with_a_reason(formula, solved):
    result, (code, why) = solved(SHOP, with_formula(formula)), FAILURES[formula]
    assert shown(result) == [code]
    assert result.warnings[0].startswith("Model!N1: FUZZY_")
    assert why in result.warnings[0]


@pytest.mark.parametrize(
    "link", ["[1]!", "_xludf.", "'C:\\Bob''s files\\xlfuzzy.xlam'!", "xlfuzzy.xlam!"]
)
def test_a_call_that_excel_saved_with_a_link(link, book):
    path = store(book(SHOP, with_formula(f"9*{link}FUZZY_ALPHA()")), N1=1)
    (result,) = solve_file(path)
    assert (shown(result), result.warnings) == (pytest.approx([5]), ())
    assert load(result.output)["Model"]["N1"].value == f"=9*{link}FUZZY_ALPHA()"
    assert b"fullCalcOnLoad" not in parts(result.output)["xl/workbook.xml"]


@pytest.mark.parametrize(
    ("formula", "cells", "values"),
    [
        ("FUZZY_SOLVE()", "N1:N2", SHOP_PLAN),
        ("FUZZY_SOLVE()", "N1:P1", [*SHOP_PLAN, "#N/A"]),
        ("2*FUZZY_CUT(H1,0)", "N1:O1", [16, 22]),
        ("INDEX(FUZZY_CUT(FUZZY_CUT(H1,0),1),2)", "N1:N1", [11]),
        ("IFERROR(FUZZY_DEFUZZ(H3),-1)", "N1:N1", [-1]),
    ],
)
def test_arrays_and_nested_calls(formula, cells, values, solved):
    assert shown(solved(SHOP, with_formula(formula, cells)), cells) == pytest.approx(values)


def test_a_spill_is_filled_and_what_is_left_of_it_is_cleared(book):
    path = book(SHOP, with_formula("FUZZY_SOLVE()", "N1:P1"))
    patch(path, FIRST_SHEET, '<c r="N1"', '<c r="N1" cm="1"')
    assert shown(solve_file(path)[0], "N1:P1") == pytest.approx([*SHOP_PLAN, None])


def test_an_array_with_too_little_room_is_pointed_out(solved):
    result = solved(SHOP, with_formula("FUZZY_SWEEP()"))
    assert "Model!N1: this formula gives 12 by 2 values" in result.warnings[0]


@pytest.mark.parametrize("formula", ["ROUND(FUZZY_SOLVE(),1)", "IFERROR(ROUND(FUZZY_SOLVE(),1),0)"])
def test_an_array_of_ours_is_rounded_item_by_item(formula, solved):
    result = solved(SHOP, with_formula(formula, "N1:O1"))
    assert (shown(result, "N1:O1"), result.warnings) == ([round(x, 1) for x in SHOP_PLAN], ())


@pytest.mark.parametrize(
    ("formula", "gap"),
    [("ROUND(FUZZY_SOLVE(),1)", "#VALUE!"), ('IFERROR(ROUND(FUZZY_SOLVE(),1),"")', None)],
)
def test_a_spare_variable_is_empty_text_which_cannot_be_rounded(formula, gap, solved):
    spare = {
        "variables": [["Chairs", None, "Tables"]],
        "objectives": [[3, None, 2]],
        "matrix": [[1, None, 1], [1, None, 0]],
    }
    result = solved(SHOP | spare, with_formula(formula, "N1:P1"))
    assert (shown(result, "N1:P1"), result.warnings) == ([4, gap, 7.8], ())


def test_a_rounded_plan_in_one_cell_gives_its_first_amount_and_a_warning(solved):
    result = solved(SHOP, with_formula("ROUND(FUZZY_SOLVE(),1)"))
    assert (shown(result, "N1:O1"), "gives 1 by 2 values" in result.warnings[0]) == (
        [4, None],
        True,
    )


def test_a_formula_among_the_inputs_is_worked_out_afresh(book):
    def edit(sheet, _):
        sheet["N1"], sheet["N2"] = '=[1]!FUZZY_DEFUZZ("[3, 7]")', "=2*N1"

    path = store(book(SHOP | {"rhs": ["=N2", 4]}, edit), N1=1, N2=2)
    (result,) = solve_file(path)
    assert (result.alpha, shown(result, "N1:N2")) == (pytest.approx(SHOP_ALPHA), [5, 10])


def test_alpha_cannot_be_its_own_input(solved):
    (fault,) = solved(SHOP | {"rhs": ["=10*FUZZY_ALPHA()", 4]}).errors
    assert "needs the solved model" in fault.message


def test_an_old_alpha_does_not_outlive_a_broken_model(book):
    (result,) = solve_file(
        store(book(SHOP | {"rhs": ["x", 4]}, with_formula("FUZZY_ALPHA()")), N1=1)
    )
    assert (result.status, shown(result)) == ("error", ["#VALUE!"])


def test_the_model_is_solved_once_for_all_its_formulas(solved, monkeypatch):
    solves, result = [], SolveJob.result
    monkeypatch.setattr(SolveJob, "result", lambda *a, **k: solves.append(1) or result(*a, **k))
    found = solved(SHOP, with_formula("FUZZY_ALPHA()+SUM(FUZZY_SOLVE())"))
    assert (shown(found), solves) == (pytest.approx([SHOP_ALPHA + sum(SHOP_PLAN)]), [1])


@pytest.mark.parametrize(
    ("formula", "status", "value"),
    [(f"FUZZY_ALPHA({LITERAL})", 0, 0.5080818), ("FUZZY_ALPHA()", 2, "#VALUE!")],
)
def test_a_workbook_of_formulas_needs_no_names(formula, status, value, book, cli):
    path = book({}, with_formula(formula))
    assert cli("solve", path, "--in-place").status == status
    assert load(path, data_only=True)["Model"]["N1"].value == pytest.approx(value)
