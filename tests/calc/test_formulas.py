"""Formulas among the inputs, and formulas that depend on the results."""

import pytest
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from tests.support.books import FIRST_SHEET, define, load, parts, patch, store
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy import solve_file


def filling(**cells):
    def edit(sheet, _):
        for address, value in cells.items():
            sheet[address] = value

    return edit


def values_in(result, *addresses):
    sheet = load(result.output, data_only=True)["Model"]
    return [sheet[address].value for address in addresses]


def test_an_input_formula_with_no_value_is_calculated(solved):
    result = solved(SHOP | {"rhs": ["=H2*2", 4]}, filling(H1=2.5, H2="=SUM(H1,H1)"))
    assert result.alpha == pytest.approx(SHOP_ALPHA)
    assert solve_file(result.output, write=False)[0].alpha == result.alpha


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=NOSUCH(4)", "uses NOSUCH"),
        ("=IFERROR(NOSUCH(4),0)", "uses NOSUCH"),
        ("=IFERROR(H1,0)", "Model!H1 uses NOSUCH"),
        ("=[1]Other!A1", "another workbook"),
        ("=IFERROR(H2,0)", "circular"),
        ("=nothing", "uses nothing, which is no cell or name"),
        ("=H3:I40*2", "#VALUE!"),
        ("=1/0", "#DIV/0!"),
    ],
)
def test_one_that_cannot_be_is_refused_by_address(formula, cause, solved):
    others = filling(H1="=NOSUCH(1)", H2="=H2+1", H3=1)
    (fault,) = solved(SHOP | {"tolerance": [formula, None]}, others).errors
    assert (fault.cell, cause in fault.message) == ("Model!B26", True)


@pytest.mark.parametrize(
    ("formula", "problem"),
    [
        (
            "=H1*2",
            'it calculates with the text "1. 5", whose value depends on the machine\'s language',
        ),
        ("=H2", "Model!H2 uses INDIRECT in R1C1 style"),
    ],
)
def test_the_problem_is_given_whole_and_without_a_linked_models_cure(formula, problem, solved):
    others = filling(H1="1. 5", H2='=INDIRECT("R1C1",FALSE)')
    (fault,) = solved(SHOP | {"tolerance": [formula, None]}, others).errors
    assert f": {problem}. Open the workbook in Excel" in fault.message


def test_a_range_in_a_plain_formula_means_the_cell_in_line(solved):
    result = solved(SHOP | {"tolerance": ["=H3:H40*2", None]}, filling(H3=1, H26=2))
    assert result.alpha == pytest.approx(SHOP_ALPHA)


def test_index_may_reach_past_a_columns_last_value(solved):
    result = solved(SHOP | {"tolerance": ["=IFERROR(INDEX(H:H,9)+4,0)", None]}, filling(H1=1))
    assert result.alpha == pytest.approx(SHOP_ALPHA)


def test_a_stored_value_is_used_where_the_function_is_unknown(book):
    path = book(SHOP | {"rhs": ["=H1*2", 4]}, filling(H1="=NOSUCH()", H2="=[1]Other!A1"))
    (result,) = solve_file(store(path, H1=5))
    assert (result.alpha, result.warnings) == (pytest.approx(SHOP_ALPHA), ())


def test_a_zero_that_only_holds_the_place_is_not_believed(book):
    path = store(book(SHOP | {"tolerance": ["=2*2", None]}), calculated=False, B26=0)
    assert solve_file(path)[0].alpha == pytest.approx(SHOP_ALPHA)


def test_a_stale_input_is_pointed_out(book):
    (result,) = solve_file(store(book(SHOP | {"tolerance": ["=H1", None]}, filling(H1=9)), B26=4))
    assert result.warnings[0].startswith("Model!B26: the stored value was used")


def test_an_input_that_depends_on_the_results_is_pointed_out(solved):
    result = solved(SHOP | SHOP_RESULTS | {"tolerance": ["=4+0*fz_alpha", None]})
    assert result.warnings[0].startswith("Model!B26: an input depends on the results")


def test_formulas_on_the_results_are_refreshed(book):
    def edit(sheet, cells):
        define(sheet.parent, "doubled", "2*fz_alpha")
        sheet["K1"], sheet["K2"] = "Share", "=fz_alpha"
        sheet.add_table(Table(displayName="Shares", ref="K1:K2"))
        filling(
            H1="=SUMPRODUCT(fz_solution,fz_objectives)",
            H2="=H1*9",
            H3='=IF(fz_status="optimal","go","stop")',
            H4="=doubled",
            H5=f'=INDIRECT("{cells["alpha"]}")',
            H6="=SUM(Shares[Share])",
            H7=ArrayFormula("H7", "=SUM(fz_solution*fz_solution>0)*0+MIN(fz_solution*2)"),
        )(sheet, cells)

    path = store(book(SHOP | SHOP_RESULTS, edit), H1=0, H2=0, H4=0, H5=0)
    (result,) = solve_file(path)
    assert result.warnings == ()
    expected = [248, "go", 10 / 9, 5 / 9, 5 / 9, 8]
    assert values_in(result, "H2", "H3", "H4", "H5", "H6", "H7") == pytest.approx(expected)
    assert load(result.output)["Model"]["H2"].value == "=H1*9"


def test_shared_formulas_are_followed(book):
    path = book(SHOP | SHOP_RESULTS, filling(H1="=B32*9", H2="=X", H3="=Y"))
    patch(path, FIRST_SHEET, "<f>B32*9</f>", '<f t="shared" ref="H1:H3" si="0">B29*9</f>')
    patch(path, FIRST_SHEET, "<f>X</f>", '<f t="shared" si="0"></f>')
    patch(path, FIRST_SHEET, "<f>Y</f>", '<f t="shared" si="0"></f>')
    assert values_in(solve_file(store(path, H3=0))[0], "H3") == pytest.approx([5])


@pytest.mark.parametrize(
    "formula", ["=NOSUCH(fz_alpha)", "=IFERROR(NOSUCH(fz_alpha),7)", "=fz_alpha+1"]
)
def test_what_cannot_be_trusted_is_left_to_excel_with_a_warning(formula, book):
    # The last does not reproduce its stored value.
    path = book(SHOP | SHOP_RESULTS, filling(H1=formula, H2="=H1+1", H3="=NOSUCH(3)"))
    (result,) = solve_file(store(path, H1=7, H2=8, H3=3))
    assert result.warnings[0].startswith("Model!H1 and Model!H2: formulas that may depend")
    assert values_in(result, "H1", "H2", "H3") == [None, None, 3]
    assert b'fullCalcOnLoad="1"' in parts(result.output)["xl/workbook.xml"]


def test_a_formula_on_the_report_follows_it(book):
    path = book(SHOP)
    solve_file(path, in_place=True)
    workbook = load(path)
    workbook["Model"]["H1"] = "='Fuzzy Results'!B6"
    workbook.save(path)
    assert values_in(solve_file(path, method="crisp")[0], "H1") == [1]


def test_libreoffice_agrees_with_the_refreshed_values(book, libreoffice):
    path = book(SHOP | SHOP_RESULTS, filling(H1="=ROUND(SUM(fz_solution)*fz_alpha,3)"))
    resaved = libreoffice.resave(path)
    (result,) = solve_file(resaved)
    assert (result.warnings, values_in(result, "H1")) == ((), [round(106 / 9 * 5 / 9, 3)])


@pytest.mark.parametrize(
    "formula",
    ["=SUM(twice)", "=IFERROR(SUM(listed),0)", "=SUM(Stock[Double])/3", "=IFERROR(moved,0)-1"],
)
def test_names_and_tables_in_an_input_formula(formula, solved):
    def edit(sheet, cells):
        double = "=Stock[[#This Row],[Count]]*2"
        filling(H1="Count", I1="Double", H2=1, I2=double, H3=5, I3=double)(sheet, cells)
        sheet.add_table(Table(displayName="Stock", ref="H1:I3"))
        define(sheet.parent, "twice", "2*Model!$I$2")
        define(sheet.parent, "listed", "{1,3}")
        define(sheet.parent, "moved", "OFFSET(Model!$H$1,2,0)")

    assert solved(SHOP | {"tolerance": [formula, None]}, edit).alpha == pytest.approx(SHOP_ALPHA)
