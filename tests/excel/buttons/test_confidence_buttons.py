"""Link and Add Vague Data ask how sure the plan must be, in a live spreadsheet."""

import shutil

import pytest

from tests.support.books import ROOT, load, named_cells
from tests.support.solver_books import workshop
from xlfuzzy.sheet.actions.read import read_models

pytestmark = pytest.mark.stand_in
RELEASED = ROOT / "tests" / "released"


@pytest.fixture
def shop(live, tmp_path):
    return live.open(workshop(tmp_path / "shop.xlsx"))


def readings(live):
    return read_models(live.live_book(live.active), {})


def confidence(live):
    return readings(live)[-1].settings.confidence


def questions(live):
    return live.get("standInSaid").splitlines()


def contents(book):
    return {sheet.name: sheet.used_range.value for sheet in book.sheets}


def test_link_asks_until_it_has_its_answers(live, shop):
    answers = ["0", "5", "Shop!A4", "Shop!F4:F5", "ten", "10%", "9", "100%", "99,9 %"]
    assert "now linked" in live.click("link_solver", *answers)[0]
    asked = questions(live)
    assert [each[:16] for each in asked] == [
        *("By what share ma", "Are any of your ", "First select the", "Shop!A4: there i"),
        *("By what share ma", '"ten" is not a p', "How sure must th", '"9" is not a sha'),
        '"100%" is not a ',
    ]
    assert max(map(len, asked)) <= 255
    assert readings(live)[0].model.fuzzy_rhs[0].tolist() == [9, 10, 10, 11]
    assert confidence(live) == 0.999


@pytest.mark.parametrize("vague", ["OK", "Shop!B1:C4"], ids=["none", "refused"])
def test_link_does_not_ask_of_a_model_with_no_vague_data(vague, live, shop):
    live.click("link_solver", "OK", vague, "OK")
    assert not any("How sure" in each for each in questions(live))


def test_cancel_at_the_last_question_changes_nothing(live, shop):
    before = contents(shop)
    assert live.click("link_solver", "OK", "Shop!F4", "OK", "Cancel") == []
    assert contents(shop) == before
    live.click("link_solver", "OK", "OK")
    before = contents(shop)
    assert live.click("add_vague", "OK", "Cancel", on="Shop!F4") == []
    assert contents(shop) == before


def test_the_value_that_is_there_is_offered_and_a_formula_is_kept(live, shop):
    live.click("link_solver", "0", "Shop!F4", "OK", "97.5%")
    (said,) = live.click("add_vague", "OK", "OK", on="Shop!F5")
    assert ("97.5% of the time" in said, confidence(live)) == (True, 0.975)
    live.click("add_vague", "OK", "", on="Shop!B4")
    assert confidence(live) is None
    cell = readings(live)[0].setting_cells["confidence"]
    shop.sheets[cell.sheet].range(cell.cells).value = "=1-0.2"
    assert "your formula" in live.click("add_vague", "OK", on="Shop!C4")[0]
    assert (len(questions(live)), confidence(live)) == (1, 0.8)


def test_a_sheet_of_0_2_gains_a_row_and_keeps_the_rest(live, tmp_path):
    book = live.open(tmp_path / shutil.copy(RELEASED / "0.2" / "transport_grid.xlsx", tmp_path))
    (before,), plan = readings(live), contents(book)["Plan"]
    live.click("add_vague", "5%", "OK", on="Plan!B15:E15")
    (after,) = readings(live)
    assert vars(after.settings) == vars(before.settings) | {"confidence": 0.9}
    assert (after.faults, contents(book)["Plan"]) == ([], plan)
    name, cell = named_cells(load(live.save(tmp_path / "saved.xlsx")), "fz_settings")[2:4]
    sheet = cell.parent
    assert (name.value, cell.number_format) == ("confidence", "0.0%")
    assert not sheet.row_dimensions[cell.row].hidden
    # LibreOffice's VBA adds no check of numbers, but the drop-down of the row above must be gone.
    lists = [each.sqref for each in sheet.data_validations.dataValidation if each.type == "list"]
    assert [any(c.coordinate in a for a in lists) for c in (cell.offset(-1), cell)] == [True, False]


def test_a_sheet_of_0_1_is_left_as_it_is(live, tmp_path):
    book = live.open(tmp_path / shutil.copy(RELEASED / "0.1" / "imported.xlsx", tmp_path))
    before = contents(book)
    live.click("add_vague", "OK", "OK", on=f"{book.sheets[0].name}!B4")
    assert contents(book).items() > before.items()
    assert [each.settings.confidence for each in readings(live)] == [None, 0.9]


def test_the_button_and_the_formulas_follow_the_confidence(live, shop):
    # Of (9, 10, 11) of wood, 9.5 are there in 7 draws of 8, and 9.2 in 98 of 100.
    live.click("link_solver", "0", "Shop!F4", "10%", "87.5%")
    assert live.click("solve") == []
    plan = shop.sheets["Shop"].range("B2:C2").value
    assert plan == pytest.approx([4.5, 5], abs=0.05)
    assert live.formula("FUZZY_SOLVE()", "Shop", cells="H1:I1") == [pytest.approx(plan)]
    cell = readings(live)[0].setting_cells["confidence"]
    shop.sheets[cell.sheet].range(cell.cells).value = 0.98
    (surer,) = live.formula("FUZZY_SOLVE()", "Shop", cells="H1:I1")
    assert surer == pytest.approx([4.8, 4.4], abs=0.05)


def test_a_vague_equality_is_warned_of_as_soon_as_it_is_there(live, shop):
    live.click("link_solver", "0", "Shop!F4", "OK", "OK")
    (said,) = live.click("add_exactly", "Shop!F4", "OK", on="Shop!D4")
    (refusal,) = live.click("solve")
    assert said.endswith(f"A solve would refuse this model as it stands. {refusal}")
