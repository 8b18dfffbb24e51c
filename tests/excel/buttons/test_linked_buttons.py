"""Linked models in a live spreadsheet, from the first click to the plan."""

import pytest
from openpyxl.worksheet.formula import ArrayFormula

from tests.support.books import define, load
from tests.support.linked_books import RandomLayout, bakery, bakery_by_names
from tests.support.live.counting import calls_in_a_solve
from tests.support.solver_books import assignment, workshop
from xlfuzzy.excel.workbook.live_book import LiveBook
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.names import HIDDEN_KEYS

pytestmark = pytest.mark.stand_in


@pytest.fixture
def bare(live, tmp_path):
    """The bakery's own sheet, with no model yet."""

    def edit(sheet):
        sheet.parent.defined_names.clear()
        del sheet.parent["Model"]

    return live.open(bakery(tmp_path / "bare.xlsx", edit=edit))


def test_link_asks_for_a_tolerance_and_solve_fills_the_users_cells(live, tmp_path):
    shop = live.open(workshop(tmp_path / "shop.xlsx")).sheets["Shop"]
    (said,) = live.click("link_solver", "OK")
    assert said == "Shop: 2 variables and 2 constraints are now linked on the sheet Fuzzy Model."
    assert shop.range("B2:C2").value == [1, 2.5]
    assert live.click("solve") == []
    assert [*shop.range("B2:C2").value, shop.range("D3").value] == pytest.approx([4.2, 6.3, 125.2])


def test_a_model_is_made_by_selecting_cells(live, bare):
    plan = bare.sheets["Plan"]
    assert live.click("add_max", on="Plan!D5") == [
        "Margin: added to maximise, on the sheet Fuzzy Model."
    ]
    assert "click Add Variables" in live.click("solve")[0]
    live.click("add_integer", on="Plan!B2:C2")
    (said,) = live.click("add_at_most", "Plan!E6:E7", "0", on="Plan!D6:D7")
    assert (said[:20], live.selected()) == ("Oven hours and Flour", "Plan!D6:D7")
    assert live.click("solve") == []
    assert plan.range("B2:C2").value == [8, 4]

    # With each hour up to 25% longer, 2.5 a loaf and 1.25 a bun must fit in 20.
    live.click("add_vague", "25%", on="Plan!B6:C6")
    assert live.click("solve") == []
    assert plan.range("B2:C2").value == [4, 8]


@pytest.mark.parametrize("has_hidden_columns", [True, False], ids=["new sheet", "sheet of 0.2"])
def test_a_row_inserted_after_add_limit_has_its_limit(live, bare, has_hidden_columns):
    live.click("add_continuous", on="Plan!B2:C2")
    for key in () if has_hidden_columns else HIDDEN_KEYS:
        bare.impl.document.NamedRanges.removeByName(f"fz_{key}")
    live.click("add_max", on="Plan!D5")
    live.click("add_at_most", "Plan!E6:E7", "10%", on="Plan!D6:D7")
    plan = bare.sheets["Plan"]
    plan.api.Rows.insertByIndex(6, 1)
    plan.range("A6:A7").value = [["Baking"], ["Yeast"]]
    plan.range("B7:E7").value = [1, 0, "=B7*B2+C7*C2", 2]
    assert live.click("solve") == []
    # Yeast allows 2 loaves and the flour 10 buns, and half of each tolerance is used.
    assert plan.range("B2:C2").value == pytest.approx([2.1, 10.5])
    assert bare.sheets["Fuzzy Model"].range("A13").value == "Baking"
    assert live.formula("FUZZY_SOLVE()", "Plan", cells="H1:I1") == [pytest.approx([2.1, 10.5])]


def test_a_model_made_of_names_and_constants(live, tmp_path):
    plan = live.open(bakery_by_names(tmp_path / "names.xlsx", limit_1_share="0.1")).sheets["Plan"]
    assert live.formula("FUZZY_SOLVE()", "Plan", cells="H1:I1") == [pytest.approx([8.4, 4.2])]
    plan.range("B2").value = "=5"
    assert live.click("solve") == []
    assert plan.range("B2:C2").value == pytest.approx([8.4, 4.2])


def test_the_tables_grow_and_a_share_follows_its_limit(live, bare):
    for cell in ("B2", "C2"):
        live.click("add_continuous", on=f"Plan!{cell}")
    live.click("add_max", on="Plan!D5")
    for _ in range(3):
        live.click("add_at_least", "0", "", on="Plan!B2:C2")
    live.click("add_at_most", "Plan!E6:E7", "OK", on="Plan!D6:D7")
    bare.sheets["Plan"].range("E6:E7").value = [[40], [24]]
    assert live.click("solve") == []
    assert bare.sheets["Plan"].range("B2:C2").value == pytest.approx([16.8, 8.4])


@pytest.mark.parametrize(
    ("tag", "answers", "on", "said"),
    [
        ("add_continuous", [], "Plan!B5:C5", "Plan!B5: this variable cell holds a formula"),
        ("add_continuous", [], "Plan!A2:C2", "Plan!A2: this is text"),
        ("add_min", [], "Plan!E6", "Plan!E6: there is no formula here"),
        ("add_at_most", ["Plan!B3:C4", "0"], "Plan!D6:D7", "Plan!B3:C4: select one limit for all"),
        ("add_at_most", ["5", "-1"], "Plan!D6", 'The tolerance "-1" is negative'),
        ("add_vague", ["10"], "Plan!B3", "Write '10' as a percentage"),
        ("add_at_most", ["5", "Cancel"], "Plan!D6", ""),
        ("link_solver", [], "Plan!D6", "This workbook has no Solver model"),
    ],
)
def test_a_bad_selection_or_answer_adds_nothing(tag, answers, on, said, live, bare):
    told = "".join(live.click(tag, *answers, on=on))
    assert (told[: len(said) or None], [sheet.name for sheet in bare.sheets]) == (said, ["Plan"])


def test_a_deleted_line_leaves_the_model(live, bare):
    for tag, answers, on in (
        ("add_continuous", [], "B2:C2"),
        ("add_max", [], "D5"),
        ("add_at_most", ["Plan!E6:E7", "0"], "D6:D7"),
        ("add_vague", ["25%"], "B6:C6"),
    ):
        live.click(tag, *answers, on=f"Plan!{on}")
    (spread,) = (n.area for n in live.live_book(bare).names() if n.name == "fz_data_1_spread")
    bare.sheets[spread.sheet].api.Rows.removeByIndex(spread.top - 1, 1)
    assert live.click("check")[0].endswith("2 constraints.")
    live.click("solve")
    assert bare.sheets["Plan"].range("B2:C2").value == [8, 4]


@pytest.mark.parametrize("seed", range(3))
def test_a_random_layout(seed, live, tmp_path):
    layout = RandomLayout(seed)
    workbook = load(path := layout.save(tmp_path / "plan.xlsx"))
    # LibreOffice does not say which cells a name covers if it stands for a table's column.
    define(workbook, "fz_cells_1", f"Items!$B$2:$B${layout.sizes[0] + 1}")
    workbook.save(path)
    book = live.open(path)
    assert live.click("solve") == []
    assert book.sheets["Model"].range("B2").value == pytest.approx(layout.optimum())


def test_an_array_formula_over_several_cells(live, tmp_path):
    cells = {"D6": ArrayFormula("D6:D7", "=MMULT(B6:C7,TRANSPOSE(B2:C2))"), "D7": None}
    book = live.open(bakery(tmp_path / "b.xlsx", cells))
    assert live.click("solve") == []
    assert book.sheets["Plan"].range("B2:C2").value == [8, 4]


def test_formulas_follow_the_data_and_write_to_no_cell(live, tmp_path):
    book = live.open(bakery(tmp_path / "b.xlsx", {"G1": "=NOW()"}))
    assert live.formula("FUZZY_SOLVE()") == [[8, 4]]
    book.sheets["Plan"].range("E6").value = 9
    assert live.formula("FUZZY_SOLVE()") == [[0, 9]]
    book.sheets["Plan"].range("D7").value = "=B2*C2"
    assert (live.formula("FUZZY_ALPHA()"), live.reason[:9]) == ([["#VALUE!"]], "Plan!D7: ")
    assert book.sheets["Plan"].range("B2:C2").value == [3, 1]
    asked = {want for text in live.relay.asked for want in text.split(";") if want[:5] == "bare|"}
    assert asked
    assert not any("G1" in want.split("|")[2] for want in asked)


def test_a_failure_while_writing_leaves_the_variable_cells_as_they_were(
    live, tmp_path, monkeypatch
):
    names = {"cells": None, "cells_1": "B2", "cells_2": "C2"}
    book, write = live.open(bakery(tmp_path / "b.xlsx", names=names)), LiveBook.write

    def failing(self, area, values):
        if (area.cells, values) == ("C2", [4]):
            raise OSError("Excel is busy")
        write(self, area, values)

    monkeypatch.setattr(LiveBook, "write", failing)
    assert "Excel is busy" in live.click("solve")[0]
    assert book.sheets["Plan"].range("B2:C2").value == [3, 1]


@pytest.mark.parametrize(("cell", "value"), [("B6", 3), ("D7", "=B2+2*C2")])
def test_a_change_during_the_solve_is_noticed(cell, value, live, tmp_path):
    book = live.open(bakery(tmp_path / "b.xlsx"))
    reader = live.live_book(book)
    read_models(reader, {})
    book.sheets["Plan"].range("B3").value = 9
    assert not reader.has_changed()
    book.sheets["Plan"].range(cell).value = value
    assert reader.has_changed()


def test_the_calls_to_the_spreadsheet_do_not_grow_with_the_variables(live, tmp_path):
    counts = []
    for size in (3, 12):
        live.open(assignment(tmp_path / f"rota{size}.xlsx", size))
        live.click("link_solver", "0")
        live.vba("Forget")
        live.relay.asked.clear()
        assert live.formula("FUZZY_ALPHA()", "Rota", cells="Z1") == [[1]]
        rounds = sum(question.startswith("call|") for question in live.relay.asked)
        counts.append((rounds, calls_in_a_solve(live)))
    assert counts[0] == counts[1]
