"""The ribbon's macros, against a live spreadsheet."""

import datetime
import shutil

import pytest

from tests.support.books import ROOT, define, load, named, rows_of
from tests.support.live.counting import calls_in_a_click
from tests.support.models import CONCRETE_ALPHA, CONCRETE_PLAN, SHOP, SHOP_ALPHA, SHOP_RESULTS
from tests.support.solver_books import workshop
from xlfuzzy import solve_file
from xlfuzzy.sheet.pages.examples import EXAMPLES
from xlfuzzy.sheet.solving.stamp import parse_stamp
from xlfuzzy.solving import SolveJob


def value(book, name):
    return next(each for each in book.names if each.name == name).refers_to_range.value


def _look(cell):
    return cell.font.b, cell.font.sz, cell.fill.fill_type, cell.border.bottom.style


def titles(book):
    return [sheet.name for sheet in book.sheets]


def assert_as_found(live, book, mode="automatic"):
    assert (book.app.calculation, book.app.screen_updating) == (mode, True)
    assert not live.status


def test_solve_fuzzy_fills_the_concrete_template(live, concrete, tmp_path):
    folder = tmp_path / "Bob's OneDrive & co"
    folder.mkdir()
    book = live.open(folder / shutil.copy(concrete, folder / "it's a = plan.xlsx"))
    assert live.click("solve") == []
    assert value(book, "fz_alpha") == pytest.approx(CONCRETE_ALPHA, abs=1e-6)
    assert value(book, "fz_solution")[:3] == pytest.approx(CONCRETE_PLAN, abs=1e-3)
    assert book.sheets.active.name == "Fuzzy Results"
    assert_as_found(live, book)


def test_the_real_button_starts_python(live, concrete):
    if not live.is_excel:
        pytest.skip("only Excel can run FuzzyBridge; set XLFUZZY_TEST_IN_EXCEL=1")
    book = live.open(concrete)
    live.run_through_vba("solve")
    assert value(book, "fz_alpha") == pytest.approx(CONCRETE_ALPHA, abs=1e-6)
    assert len(book.sheets["Fuzzy Results"].charts) == 1


@pytest.mark.parametrize("name", ["concrete_plant", "congress_hotels", "supply_planning"])
def test_the_button_and_batch_mode_give_the_same_cells(name, live, tmp_path):
    path = tmp_path / shutil.copy(ROOT / "templates" / f"{name}.xlsx", tmp_path)
    batch = solve_file(path)[0].output
    live.open(path)
    for _ in range(2):
        assert live.click("solve") == []
    clicked = live.save(tmp_path / "clicked.xlsx")
    assert load(clicked).sheetnames == load(batch).sheetnames
    for title in ("Model", "Fuzzy Results"):
        for ours, theirs in zip(rows_of(clicked, title), rows_of(batch, title), strict=True):
            assert ours == pytest.approx(theirs) or all(map(parse_stamp, (ours[0], theirs[0])))
    ours, theirs = (load(each)["Fuzzy Results"] for each in (clicked, batch))
    assert set(map(str, ours.merged_cells)) == set(map(str, theirs.merged_cells))
    for cell in (cell for row in theirs for cell in row if cell.value is not None):
        twin = ours[cell.coordinate]
        assert _look(twin) == _look(cell)
        assert cell.data_type == "s" or twin.number_format == cell.number_format


def test_sweep_and_compare(live, book):
    opened = live.open(book(SHOP | SHOP_RESULTS))
    assert live.click("sweep") + live.click("compare") == []
    # At a half, the wood is 12, of which 8 go to tables.
    assert value(opened, "fz_solution") == pytest.approx([4, 8])
    assert titles(opened) == ["Model", "Fuzzy Results", "Fuzzy Comparison"]
    rows = {row[0]: row[1] for row in opened.sheets["Fuzzy Comparison"].used_range.value}
    assert rows["Least satisfaction α"] == pytest.approx(SHOP_ALPHA)


@pytest.mark.parametrize("button", ["check", "solve"])
@pytest.mark.parametrize(
    ("cell", "why"),
    [("=1/0", "#DIV/0!"), ("four", "is not a number"), (datetime.date(2003, 1, 2), "a date")],
)
def test_the_first_bad_cell_is_selected(button, cell, why, live, book):
    opened = live.open(book(SHOP | {"tolerance": [cell, -1]}))
    (said,) = live.click(button)
    assert (said[:10], why in said, "Model!B27" in said) == ("Model!B26:", True, True)
    assert (live.selected(), titles(opened)) == ("Model!B26", ["Model"])


def test_check_model_on_a_good_model(live, book):
    def edit(sheet, cells):
        sheet[cells["tolerance"]].number_format = "0%"

    live.open(book(SHOP, edit))
    (said,) = live.click("check")
    assert said.startswith("The model is ready to solve, with 2 variables")
    assert "Model!B26: a tolerance is an amount" in said


def test_currency_merged_cells_and_sheet_names_are_read_as_in_batch_mode(live, book):
    def edit(sheet, cells):
        sheet[cells["goal_tolerance"]].number_format = '"$"0.00'
        sheet.merge_cells("B20:B21")
        sheet.parent.create_sheet("Bob's")["A1"] = 32
        define(sheet.parent, "fz_goal", "'Bob''s'!$A$1")

    path = book(SHOP | {"goal_tolerance": [10.00004]} | SHOP_RESULTS, edit)
    opened = live.open(path)
    assert live.click("solve") == []
    assert value(opened, "fz_alpha") == pytest.approx(10.00004 / 18.00004, abs=1e-10)


def test_a_name_stays_text(live, book):
    opened = live.open(book(SHOP | {"variables": [[" =SUM(A1)", " 1/2"]]}))
    live.click("solve")
    column = [row[0] for row in opened.sheets["Fuzzy Results"].used_range.value]
    assert {"=SUM(A1)", "1/2"} <= set(column)


def test_manual_calculation(live, book):
    def edit(sheet, _):
        sheet["H1"], sheet["H2"] = 1, "=9*fz_alpha"

    opened = live.open(book(SHOP | SHOP_RESULTS | {"rhs": ["=2*H1", 4]}, edit))
    opened.app.calculation = "manual"
    opened.sheets["Model"].range("H1").value = 5
    live.click("solve")
    assert opened.sheets["Model"].range("H2").value == pytest.approx(5)
    assert_as_found(live, opened, "manual")


@pytest.mark.parametrize(
    ("protected", "fix"), [("Model", "Unprotect Sheet on Model"), (None, "Protect Workbook")]
)
def test_protection_is_explained_and_nothing_is_written(protected, fix, live, book):
    opened = live.open(book(SHOP | SHOP_RESULTS))
    live.protect(protected)
    assert fix in live.click("solve")[0]
    assert (value(opened, "fz_alpha"), titles(opened)) == (None, ["Model"])
    assert_as_found(live, opened)


def test_a_formula_in_a_result_range_is_not_overwritten(live, book):
    opened = live.open(book(SHOP | SHOP_RESULTS | {"alpha": ["=1+1"]}))
    assert "would overwrite a formula" in live.click("solve")[0]
    assert value(opened, "fz_alpha") == 2


def test_a_users_sheet_of_the_same_name_is_left_alone(live, book):
    opened = live.open(book(SHOP, lambda s, _: s.parent.create_sheet("Fuzzy Results").append([7])))
    live.click("solve")
    assert titles(opened)[1:] == ["Fuzzy Results", "Fuzzy Results 2"]
    assert opened.sheets["Fuzzy Results"].range("A1").value == 7


def test_no_plan_clears_the_earlier_one(live, book):
    opened = live.open(book(SHOP | SHOP_RESULTS))
    live.click("solve")
    opened.sheets["Model"].range("B23").value = -9
    live.click("solve")
    assert [value(opened, f"fz_{key}") for key in ("status", "solution")] == [
        "infeasible",
        [None] * 2,
    ]


def test_a_failure_is_reported_in_words_and_excel_is_left_as_found(live, book, monkeypatch):
    opened = live.open(book(SHOP))
    monkeypatch.setattr(SolveJob, "result", lambda *_, **__: 1 / 0)
    (said,) = live.click("solve")
    assert (said[:20], "Traceback" in said) == ("xlfuzzy met somethin", False)
    assert_as_found(live, opened)


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "blank"])
def test_an_example_opens_in_a_new_workbook_and_is_its_template(name, live, tmp_path):
    assert live.click(f"example_{name}") == []
    template, made = ROOT / "templates" / f"{name}.xlsx", live.save(tmp_path / "made.xlsx")
    assert load(made).sheetnames == load(template).sheetnames
    for title in load(made).sheetnames:
        assert rows_of(made, title) == rows_of(template, title)
    for key in load(template).defined_names:
        assert named(made, key) == named(template, key)
    assert any(
        "binary" in each.formula1 for each in load(made)["Model"].data_validations.dataValidation
    )


def test_the_report_leaves_the_model_sheet_as_it_looks(live, tmp_path):
    live.click("example_concrete_plant")
    live.click("solve")
    workbook = load(live.save(tmp_path / "made.xlsx"))
    assert [bool(sheet.merged_cells) for sheet in workbook] == [False, True]


def test_new_model_beside_another_in_an_unsaved_workbook(live):
    live.click("example_congress_hotels")
    assert live.click("new_model") + live.click("new_compared_model") == []
    book = live.active
    assert titles(book)[2:] == ["Model 2", "Model 3", "Comparisons 2"]
    for title in ("Model 2", "Model 3"):
        own = {n.name: n.area for n in live.live_book(book).names() if n.scope == title}
        typed = {"objectives": 2, "sense": "max", "matrix": 1, "relation": "<=", "rhs": 3}
        for key, cell in typed.items():
            live.live_book(book).write(own[f"fz_{key}"].cell(0, 0), [cell])
    assert live.click("solve") == []
    assert value(book, "'Model 2'!fz_objective_value")[0] == 6
    assert value(book, "fz_status") == "optimal"


def test_help(live):
    assert live.click("help") == []
    (sheet,) = live.active.sheets
    assert {"max-min", "FUZZY_ALPHA", "alpha_min"} <= {row[0] for row in sheet.used_range.value}


@pytest.mark.stand_in
def test_import_solver_model(live, tmp_path):
    more = [("C2", "<=", "=Shop!$B$2/2+1")]
    book = live.open(workshop(tmp_path / "shop.xlsx", {"B2": "=3/3"}, more))
    assert live.click("import_solver", "0") == [
        "Shop: 2 variables and 3 constraints are now imported on the sheet Fuzzy Model."
    ]
    assert live.click("solve") == []
    assert value(book, "fz_objective_value")[0] == pytest.approx(122.8)
    assert value(book, "fz_source")[:2] == ["Shop!B2", "Shop!C2"]
    assert [cell.value for cell in load(live.save(tmp_path / "after.xlsx"))["Shop"][2][1:3]] == [
        "=3/3",
        2.5,
    ]


@pytest.mark.stand_in
def test_a_refused_import_changes_nothing(live, tmp_path):
    book = live.open(workshop(tmp_path / "shop.xlsx", {"D5": "=B2*C2"}))
    assert live.click("import_solver", "OK")[0].startswith("Shop!D5: this formula is not linear")
    assert (book.sheets["Shop"].range("B2:C2").value, titles(book)) == ([1, 2.5], ["Shop"])
    assert_as_found(live, book)


@pytest.mark.stand_in
def test_the_calls_to_the_spreadsheet_do_not_grow_with_the_model(live, tmp_path):
    assert calls_in_a_click(live, tmp_path, 3) == calls_in_a_click(live, tmp_path, 40)


@pytest.mark.stand_in
def test_rows_and_columns_can_be_inserted_in_a_template(live, concrete):
    book = live.open(concrete)
    sheet = book.sheets["Model"].api
    for row in (21, 13):
        sheet.Rows.insertByIndex(row, 1)
    sheet.Columns.insertByIndex(2, 1)
    assert live.click("solve") == []
    expected = [CONCRETE_PLAN[0], None, *CONCRETE_PLAN[1:]]
    assert value(book, "fz_solution")[:4] == pytest.approx(expected, abs=1e-3)


@pytest.mark.stand_in
def test_the_plan_follows_source_cells_that_have_moved(live, tmp_path):
    book = live.open(workshop(tmp_path / "shop.xlsx"))
    live.click("import_solver", "0")
    book.sheets["Shop"].api.Rows.insertByIndex(0, 3)
    (settings,) = (name.area for name in live.live_book(book).names() if name.name == "fz_settings")
    row = [key for key, _ in value(book, "fz_settings")].index("send_plan")
    live.live_book(book).write(settings.cell(row, 1), ["yes"])
    assert live.click("solve") == []
    assert book.sheets["Shop"].range("B5:C5").value == [4, 6]
