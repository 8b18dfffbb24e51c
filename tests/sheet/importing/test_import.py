"""Solver models, written as formulas, become model sheets."""

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from tests.support.books import FIRST_SHEET, define, load, named, parts, place, store
from tests.support.models import SHOP, SHOP_ALPHA
from tests.support.solver_books import add_solver_model, assignment, workshop
from xlfuzzy import solve_file


@pytest.fixture
def shop(tmp_path):
    return lambda *given, **options: workshop(tmp_path / "shop.xlsx", *given, **options)


def imported(cli, path, *flags):
    run = cli("import", path, *flags)
    assert run.status == 0, run.out + run.err
    return path.with_name(f"{path.stem}.fuzzy.xlsx")


def answer(cli, path):
    (result,) = solve_file(imported(cli, path))
    assert (result.status, result.warnings) == ("optimal", ())
    return [result.objectives[0].value, *result.variables.values()]


def test_names_numbers_and_the_constant_carry_over(shop, cli):
    path = shop()
    output = imported(cli, path)
    (result,) = solve_file(output)
    assert result.variables == {"Chairs": 4, "Tables": 6}
    rows = [(each.name, each.value) for each in (*result.objectives, *result.constraints)]
    assert rows == [("Profit", 124), ("Wood", 10), ("Hours", 14)]
    assert named(output, "fz_source")[:2] == ["Shop!B2", "Shop!C2"]
    assert parts(output)[FIRST_SHEET] == parts(path)[FIRST_SHEET]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"cells": {"F5": 14.5}, "more": [("B2:C2", "int", '="integer"')]}, [124, 4, 6]),
        ({"more": [("B2", "bin", '="binary"')]}, [121, 1, 9]),
        ({"more": [("B2", ">=", "C2")]}, [100 + 70 / 3, 14 / 3, 14 / 3]),
        ({"more": [("C2", "<=", "=Shop!$B$2/2+1")]}, [122.8, 5.2, 3.6]),
        ({"more": [("B2:C2", "<=", "=Shop!$B$3:$C$3*1.5")]}, [119.5, 4.5, 3]),
        ({"more": [("B2:C2", "<=", "=SUM(Shop!$B$4:$C$4)")]}, [110, 2, 2]),
        ({"more": [("B2", ">=", -2)], "kind": 2}, [94, -2, 0]),
        ({"cells": {"F5": 8}, "neg": 2}, [118, -2, 12]),
        ({"cells": {"F5": 8}, "neg": 2, "more": [("B2:C2", ">=", 0)]}, [116, 0, 8]),
        ({"kind": 3, "val": 121, "more": [("C2", "=", 0)]}, [0, 7, 0]),
        ({"lhs2": "B2", "rel2": 1, "rhs2": 0}, [124, 4, 6]),
        ({"adj": "C2,B2:C2"}, [124, 6, 4]),
        ({"cells": {"D4": "=SUM(OFFSET(A2,0,1,1,B3-1))"}}, [124, 4, 6]),
        ({"cells": {"D4": '=SUM(INDIRECT("B2:C2"))'}}, [124, 4, 6]),
        ({"cells": {"D4": "=MAX(B2,0)+IF(F4>0,C2,0)"}}, [124, 4, 6]),
        (
            {
                "cells": {
                    "H1": ArrayFormula("H1:I1", "=B2:C2*B4:C4"),
                    "D4": "=SUM(_xlfn.ANCHORARRAY(H1))",
                }
            },
            [124, 4, 6],
        ),
        (
            {
                "edit": lambda sheet: define(sheet.parent, "both", "Shop!$B$2,Shop!$C$2"),
                "adj": "=both",
            },
            [124, 4, 6],
        ),
        ({"cells": {"B2": "=1+1"}}, [124, 4, 6]),
        (
            {"cells": {"D4": ArrayFormula("D4:D5", "=MMULT(B4:C5,TRANSPOSE(B2:C2))"), "D5": None}},
            [124, 4, 6],
        ),
    ],
)
def test_each_solver_option_carries_over(options, expected, shop, cli):
    assert answer(cli, shop(**options)) == pytest.approx(expected)


def test_defined_names_and_another_sheet(shop, cli):
    def edit(sheet):
        sheet.parent.create_sheet("Bob's")["A1"] = "=2*SUM(make)"
        define(sheet.parent, "make", "Shop!$B$2:$C$2")
        define(sheet.parent, "most", "Shop!$F$4")

    path = shop({"D4": "='Bob''s'!A1/2"}, [("B2:C2", "<=", "=most/2")], edit, adj="=make")
    assert answer(cli, path) == pytest.approx([123.5, 4.5, 5])


def test_a_small_coefficient_beside_a_large_constant(shop, cli):
    output = imported(cli, shop({"D4": "=1e9+0.001*B2+C2", "F4": 1e9 + 10}))
    assert named(output, "fz_matrix")[:2] == pytest.approx([0.001, 1], rel=1e-6)


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ("=B2*C2", "not linear"),
        ("=B2^2", "not linear"),
        ("=IF(B2>0,5,0)+C2", "not linear"),
        ("=MIN(B2,5000)", "not linear"),
        ("=ABS(B2-C2)", "not linear"),
        ("=MAX(B2,C2)", "not linear"),
        ("=ROUND(B2,0)", "not linear"),
        ("=SUM(OFFSET(B3,MIN(B2,1),0))", "not linear"),
        ("=B2/C2", "divides by a variable"),
        ("=NOSUCH(B2)", "uses NOSUCH"),
    ],
)
def test_a_cell_that_cannot_be_imported_is_named(formula, why, shop, cli, tmp_path):
    run = cli("import", shop({"D5": formula}))
    assert (run.status, "Error: Shop!D5: " in run.out, why in run.out) == (2, True, True)
    assert [file.name for file in tmp_path.iterdir()] == ["shop.xlsx"]


@pytest.mark.parametrize(
    ("options", "why"),
    [
        (
            {"more": [("B2:C2", "dif", '="alldifferent"')]},
            "Shop!B2:C2: Solver requires these cells to be all",
        ),
        ({"more": [("=Shop!#REF!", "<=", 1)]}, "no longer points at cells for constraint 2"),
        ({"more": [("D4", "int", 0)]}, "Shop!D4: Solver holds this cell integer"),
    ],
)
def test_a_model_that_cannot_be_imported(options, why, shop, cli):
    assert why in cli("import", shop(**options)).out


def test_the_engine_must_reproduce_what_excel_stored(shop, cli):
    run = cli("import", store(shop(), D3=108, D4=3.5, D5=99))
    assert (run.status, run.out.count("Error")) == (2, 1)
    assert "Shop!D5: this formula's saved value differs from" in run.out


def test_a_workbook_with_no_solver_model(concrete, cli):
    assert "no Solver model" in cli("import", concrete).err


def test_tolerance_softens_every_inequality(shop, cli):
    # All scales with the limits, so the profit and the limits meet halfway, at 5% more.
    (result,) = solve_file(imported(cli, shop(), "--tolerance", "10%"))
    assert [result.alpha, *result.variables.values()] == pytest.approx([0.5, 4.2, 6.3])
    assert "as a percentage" in cli("import", shop(), "--tolerance", "10").err


def test_an_earlier_import_is_not_overwritten_unasked(shop, cli):
    output = imported(cli, shop())
    assert "already exists" in cli("import", shop()).err
    assert cli("import", shop(), "-o", output).status == 0


def test_a_large_sparse_model_takes_the_long_form(cli, tmp_path):
    output = imported(cli, assignment(tmp_path / "rota.xlsx", 9))
    (result,) = solve_file(output)
    assert ("fz_terms" in load(output).defined_names, result.objectives[0].value) == (True, 9)
    taken = [name for name, amount in result.variables.items() if amount]
    assert taken == [f"Person {i}, Task {i}" for i in range(1, 10)]


def test_each_model_gets_a_sheet_beside_a_model_that_is_there(shop, cli):
    def edit(sheet):
        other = sheet.parent.copy_worksheet(sheet)
        add_solver_model(other, "B2:C2", "D3", [("D4", "<=", 1)])
        extras = {"pairwise": [[None, 2], [None, None]], "criteria": ["Profit", "Wood"]}
        extras |= {"rhs_low": [None] * 2, "settings": {"method": "max-min"}}
        place(sheet.parent.create_sheet("Old"), SHOP | extras)

    old, first, second = solve_file(imported(cli, shop(edit=edit)))
    assert (old.alpha, second.model) == (pytest.approx(SHOP_ALPHA), "Fuzzy Model (Shop Copy)")
    assert [each.objectives[0].value for each in (first, second)] == [124, 103]


def test_the_plan_goes_back_only_on_request(shop, cli):
    output = imported(cli, shop(), "--tolerance", "10%")

    def cells(**settings):
        sheet = load(solve_file(output, **settings)[0].output, data_only=True)["Shop"]
        return [sheet[address].value for address in ("B2", "C2", "D3")]

    assert cells()[:2] == [1, 2.5]
    assert cells(send_plan="yes") == pytest.approx([4.2, 6.3, 125.2])


@pytest.mark.parametrize(("cell", "what"), [("=1+1", "a formula"), ("mine", "text")])
def test_the_plan_overwrites_only_numbers(cell, what, shop, cli):
    (result,) = solve_file(imported(cli, shop({"C2": cell})), send_plan="yes")
    assert str(result.errors[0]).startswith(f"Shop!C2: send_plan would overwrite {what}")


@pytest.mark.parametrize("title", ['Bob\'s "best" plan, 2 (of 3) é', "A1"])
@pytest.mark.parametrize(
    ("objective", "constraints", "plan"),
    [
        ("C1", [("A1:A2", "<=", 2), ("A1:A2", "<=", 3)], [2, 2]),
        ("A2", [("A1:A2", "bin", 0), ("A1", "=", 0)], [0, 1]),
        (None, [("A1:A2", "=", 7)], [7, 7]),
        ("C1", [("A1:A2", "bin", 0)], [1, 1]),
    ],
)
def test_a_bare_model_with_no_labels(title, objective, constraints, plan, cli, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.title, workbook.active["C1"] = title, "=A1+A2"
    add_solver_model(workbook.active, "A1:A2", objective, constraints)
    workbook.save(tmp_path / "bare.xlsx")
    (result,) = solve_file(imported(cli, tmp_path / "bare.xlsx"), send_plan="yes")
    assert (result.errors, result.variables) == ((), dict(zip(("A1", "A2"), plan, strict=True)))
    assert load(result.output)[title]["A2"].value == plan[1]


def test_labels_stay_text_and_are_made_distinct(shop, cli):
    (result,) = solve_file(imported(cli, shop({"B1": " =SUM(A1)", "A4": "Profit", "A5": "@x"})))
    assert list(result.variables) == ["=SUM(A1)", "Tables"]
    assert [each.name for each in result.constraints] == ["Used, Profit", "@x"]


def test_a_file_saved_by_libreoffice(shop, cli, libreoffice):
    assert answer(cli, libreoffice.resave(shop())) == [124, 4, 6]
