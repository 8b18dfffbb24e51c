"""Check Model and `xlfuzzy check` after real edits and saves in a spreadsheet."""

import numpy as np
import pytest

from tests.support.linked_books import bakery
from xlfuzzy import solve_file
from xlfuzzy.batch.check_file import check_file

pytestmark = pytest.mark.stand_in


@pytest.fixture
def changed(live, tmp_path):
    """What the saved file is found to have changed. The button must say the same."""

    def check():
        (said,) = live.click("check")
        (checked,) = check_file(live.save(tmp_path / "saved.xlsx"), {})
        (results,) = checked.results
        assert results.message in said
        return results.changed

    return check


def test_a_linked_model_that_is_rearranged(live, tmp_path, changed):
    cells = {"B3": 28 / 3, "B6": "=13/7", "E6": "=SQRT(401)"}
    vague = {"names": {"data_1": "B3:C4"}, "data_1_spread": 0.1, "tolerance": [2 / 3, 1]}
    book = live.open(bakery(tmp_path / "b.xlsx", cells, **vague))
    assert live.click("solve") == []
    plan = book.sheets["Plan"].api
    plan.moveRange(
        plan.getCellRangeByName("H20").CellAddress, plan.getCellRangeByName("E6:E7").RangeAddress
    )
    plan.Rows.insertByIndex(5, 2)
    plan.Columns.insertByIndex(0, 1)
    report = book.sheets["Fuzzy Results"].api
    report.Rows.insertByIndex(0, 1)
    report.Columns.insertByIndex(0, 1)
    plan.Name = "Week 12"
    plan.Columns.insertByIndex(3, 1)
    assert changed() == ()
    book.sheets["Week 12"].range("C2").value = 1
    assert changed() == ("plan",)
    book.sheets["Week 12"].range("C3").value = 9.34
    assert changed() == ("data", "plan")


def test_sorting_the_products_with_their_plan(live, tmp_path, changed):
    solve_file(path := bakery(tmp_path / "b.xlsx"), in_place=True)
    book = live.open(path)
    plan = book.sheets["Plan"]
    for rows in ("B1:C1", "B3:C4", "B6:C7"):
        cells = plan.range(rows).options(ndim=2)
        cells.value = [row[::-1] for row in cells.value]
    assert changed() == ("plan",)
    plan.range("B2:C2").value = [4, 8]
    assert changed() == ()


def test_a_file_of_long_numbers_that_is_saved_with_15_digits(live, book, changed):
    random = np.random.default_rng(1)
    ranges = {
        "objectives": (random.random((1, 30)) * 1e6).tolist(),
        "sense": "max",
        "matrix": random.random((20, 30)).tolist(),
        "relation": ["<="] * 20,
        "rhs": [16_696_318.33, *(random.random(19) * 1e7).tolist()],
        "settings": {"level": 1 / 3},
        "solution": [[None] * 30],
    }
    solve_file(path := book(ranges), in_place=True)
    opened = live.open(path)
    # A blank line after the fourth row of the limits, the relations and the matrix.
    for row in (51, 30, 9):
        opened.sheets["Model"].api.Rows.insertByIndex(row, 1)
    assert changed() == ()
    opened.sheets["Model"].range("B50").value = 16_696_318.34
    assert changed() == ("data",)
