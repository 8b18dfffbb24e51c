"""What a formula reads, and where linked models and files are meant to treat it differently."""

import sys

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula, DataTableFormula
from openpyxl.worksheet.table import Table

from tests.support.books import define, load, store
from tests.support.linked_books import bakery
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy import solve_file
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.calc.parsing.syntax import parse
from xlfuzzy.calc.references.precedents import Precedents
from xlfuzzy.grid.area import Area

SOURCE, HOME = Area.at("Sheet", 5, 2), Area.at("Sheet", 20, 8)
NAMES = {
    "Rate": "Sheet!$B$5",
    "Scaled": "_xlfn.LAMBDA(_xlpm.x,_xlpm.x*Sheet!$B$5)",
    "Alias": "Scaled",
    "Curried": "_xlfn.LAMBDA(_xlpm.x,_xlfn.LAMBDA(_xlpm.y,Sheet!$B$5))(1)",
    "Circle": "Circle+1",
    "Relative": "Sheet!A1",
    "Sized": "OFFSET(Sheet!$A$1,0,0,Sheet!$B$5)",
    "First": "Sheet!$B$1",
    "Last": "Sheet!$B$9",
}


@pytest.fixture
def judged(tmp_path):
    """How a formula in H20 depends on B5: in a linked model, in a file, and the file's obstacle."""

    def judge(formula, names=NAMES, **cells):
        workbook = openpyxl.Workbook()
        for address, value in (cells | {HOME.cells: formula}).items():
            workbook.active[address] = value
        for name, text in names.items():
            define(workbook, name, text)
        workbook.save(tmp_path / "book.xlsx")
        book = FileHost(tmp_path / "book.xlsx", None).book
        graph = book.calculation.graph
        (found,) = graph.within(HOME)
        in_file = "reads" if found in graph.dependents([SOURCE]) else "no"
        in_file = "dynamic" if found in graph.dynamic_formulas() else in_file
        in_model = Precedents(book.sheets(), [SOURCE]).depends_on_unknowns(found)
        return in_model, in_file, graph.reads(found).obstacle

    return judge


@pytest.mark.parametrize(
    ("formula", "in_file"),
    [
        ("=A1+1", "no"),
        ("=Rate", "reads"),
        ("=OFFSET(A1,1,1)", "dynamic"),
        ('=INDIRECT("A1")', "dynamic"),
        ("=SUM(A1:INDEX(C1:C9,3))", "dynamic"),
        ("=SUM(First:Last)", "dynamic"),
        ("=Scaled(2)", "reads"),
        ("=Alias(2)", "reads"),
        ("=Curried(2)", "dynamic"),
        ("=RATE(10,-1,8)", "no"),
        ("=SUMIF(A1:A9,1,B1)", "reads"),
        ("=AVERAGEIF(A1:A9,1,First)", "reads"),
        ("=SUMIF(A1:A4,1,B1)", "no"),
        ("=SUMIF(A1:A4,1,INDEX(B1:D4,0,A9))", "no"),
        ("=SUMIF(INDEX(C1:D9,,2),1,B1)", "reads"),
        ("=SUMIF(A1:A4,1,INDEX(B1:B4,3))", "dynamic"),
        ("=SUMIF([1]Other!A1:A9,1,B1)", "no"),
        ("=SUMIF(#REF!,1,B1)", "no"),
        ("=_xlfn.FORMULATEXT(B5)", "no"),
        ("=_xlfn.ISFORMULA(Rate)", "no"),
        ("=ROW(B5)+COLUMN(B5)+ROWS(B1:B9)*COLUMNS(A5:C5)", "no"),
        ('=CELL("address",B5)', "no"),
        ('=CELL("contents",B5)', "reads"),
        ("=ROW(B5)*B5", "reads"),
        ("=ROW(INDEX(C1:C9,B5))", "reads"),
        ("=ROWS(Sized)", "dynamic"),
        ("=Relative", "dynamic"),
        ("=SUM(A1)(2)", "dynamic"),
    ],
)
def test_linked_models_and_files_agree(formula, in_file, judged):
    assert judged(formula)[:2] == (in_file != "no", in_file)


@pytest.mark.parametrize(
    ("formula", "obstacle"),
    [("=[1]Other!A1", "reads another workbook"), ("=Circle", "uses the circular name Circle")],
)
def test_an_obstacle_stops_recalculation_but_is_plain_data_to_a_model(formula, obstacle, judged):
    assert judged(formula) == (False, "no", obstacle)
    assert judged(f"{formula}+B5") == (True, "reads", obstacle)


def test_only_a_model_suspects_every_data_table(judged):
    table = DataTableFormula("H20:H21", dt2D=False, r1="B5")
    assert judged(table) == (True, "no", "is a data table")
    assert judged(table, H19="=B5") == (True, "reads", "is a data table")


def test_only_a_model_suspects_every_spill(judged):
    """B5 could be a vague datum, though no result is ever written inside an array."""
    spill = ArrayFormula("B4:B5", "={1;2}")
    assert judged("=SUM(_xlfn.ANCHORARRAY(B4))", B4=spill) == (True, "no", None)
    assert judged("=SUM(_xlfn.ANCHORARRAY(C1))", C1=ArrayFormula("C1:C2", "=B5"))[1] == "reads"


def test_the_text_of_a_formula_on_the_plan_keeps_its_stored_value(tmp_path):
    path = bakery(tmp_path / "bakery.xlsx", {"F5": "=LEN(_xlfn.FORMULATEXT(D5))"})
    (result,) = solve_file(store(path, F5=24))
    assert (result.warnings, load(result.output, data_only=True)["Plan"]["F5"].value) == ((), 24)


@pytest.mark.parametrize(
    "gain", ["=[@Margin]*[@[Trays made]]", "=Mix[[#This Row],Margin]*[[#This Row],[Trays made]]"]
)
def test_a_table_may_leave_out_its_own_name(gain, tmp_path):
    rows = [["Margin", "Trays made", "Gain"], [5, 0, gain], [4, 0, gain]]
    rows.append(["Total", "=SUBTOTAL(109,[Trays made])", "=SUBTOTAL(109,[Gain])"])
    cells = {f"{c}{r}": v for r, row in enumerate(rows, 1) for c, v in zip("GHI", row, strict=True)}
    cells |= {"D5": "=I4", "D6": "=2*H2+H3", "D7": "=H4"}

    def edit(sheet):
        sheet.add_table(Table(displayName="Mix", ref="G1:I4", totalsRowCount=1))

    (result,) = solve_file(bakery(tmp_path / "bakery.xlsx", cells, {"cells": "H2:H3"}, edit))
    assert (result.objectives[0].value, result.warnings) == (pytest.approx(56), ())
    assert load(result.output, data_only=True)["Plan"]["I4"].value == pytest.approx(56)


def chain_of_names(last):
    """Each is parsed now, so that it is not the parser that runs out of stack."""
    count = sys.getrecursionlimit()
    names = {f"step_{at}": f"step_{at + 1}" for at in range(count)} | {f"step_{count}": last}
    assert all(map(parse, names.values()))
    return names


def test_a_chain_of_names_too_long_to_follow_may_read_anything(judged):
    assert judged("=step_0", chain_of_names("1")) == (True, "dynamic", "is nested too deeply")


def test_a_model_refuses_such_a_chain_by_address(tmp_path):
    def edit(sheet):
        for name, text in chain_of_names("Plan!$B$2").items():
            define(sheet.parent, name, text)

    (fault,) = solve_file(bakery(tmp_path / "bakery.xlsx", {"D7": "=step_0"}, edit=edit))[0].errors
    assert (fault.cell, "nested too deeply" in fault.message) == ("Plan!D7", True)


def test_a_model_sees_the_variables_that_sumif_reaches_from_an_index(tmp_path):
    """INDEX gives C2, and SUMIF stretches that over the variables in D2:E2."""
    cells = {"G1": 1, "H1": 1, "I1": 1, "C2": 0, "D5": "=5*D2+4*E2", "D6": "=2*D2+E2"}
    cells["D7"] = "=SUMIF(G1:I1,1,INDEX(A2:C2,3))"
    (result,) = solve_file(bakery(tmp_path / "bakery.xlsx", cells, {"cells": "D2:E2"}))
    assert result.objectives[0].value == pytest.approx(56)


def test_a_sumif_that_reaches_a_result_from_an_index_is_refreshed(book):
    def edit(sheet, cells):
        left_of_alpha = cells["alpha"].replace("B", "A")
        sheet["H1"], sheet["I1"] = 1, 1
        sheet["H2"] = f"=SUMIF(H1:I1,1,INDEX({left_of_alpha},1))"

    (result,) = solve_file(store(book(SHOP | SHOP_RESULTS, edit), H2=0))
    assert load(result.output, data_only=True)["Model"]["H2"].value == pytest.approx(SHOP_ALPHA)


def test_a_lambda_on_the_results_under_another_name_is_left_to_excel(book):
    def edit(sheet, _):
        define(sheet.parent, "Scaled", "_xlfn.LAMBDA(_xlpm.x,_xlpm.x*fz_alpha)")
        define(sheet.parent, "Alias", "Scaled")
        sheet["H1"] = "=Alias(2)"

    (result,) = solve_file(store(book(SHOP | SHOP_RESULTS, edit), H1=0))
    assert result.warnings[0].startswith("Model!H1: formulas that may depend on the results")
    assert load(result.output, data_only=True)["Model"]["H1"].value is None
