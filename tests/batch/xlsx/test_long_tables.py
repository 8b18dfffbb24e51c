"""A long table that is written as text is the same as one that openpyxl draws."""

import pytest

from tests.support.books import load
from tests.support.models import SHOP
from tests.support.validating import errors_in
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.batch.xlsx import long_tables
from xlfuzzy.sheet.page import BarChart, Page, Style

NAMES = ["=1+1", "R&D <new>", " spaced ", "a\x01b", "-5", "_x0041_", "Århus", None]


@pytest.fixture
def drawn(book, tmp_path, monkeypatch):
    page = Page("Long", heights={7: 30.0, 35: 20.0})
    page.put(page.area(1, 1, width=3), ["Name", "Amount", "Share"], Style(bold=True))
    page.put(page.area(2, 1, 40), NAMES * 5, Style(indent=1))
    page.put(page.area(2, 2, 40), [row / 8 for row in range(38)], Style(number_format="0.00"))
    shares = page.put(page.area(2, 3, 40), [0.5] * 40, Style(number_format="0%"))
    page.charts.append(BarChart("Shares", shares, shares, page.area(45, 1, 9, 3), "000000"))
    page.folded.append(page.area(20, 1, 22))

    def draw(long):
        monkeypatch.setattr(long_tables, "LONG", long)
        host = FileHost(book(SHOP), tmp_path / f"{long}.xlsx")
        host.book.put_page(page.title, page)
        host.save()
        return host.target

    return draw


def contents(path):
    sheet = load(path)["Long"]
    cells = [
        (c.value, c.data_type, c.number_format, c.quotePrefix, c.font.b, c.alignment.indent)
        for row in sheet.iter_rows()
        for c in row
    ]
    rows = (sheet.row_dimensions[row] for row in range(1, 45))
    return cells, [(r.height, r.hidden, r.outlineLevel, r.collapsed) for r in rows]


def test_cells_styles_and_folds_are_the_same(drawn):
    for ours, theirs in zip(contents(drawn(10)), contents(drawn(1000)), strict=True):
        assert ours == theirs


def test_it_is_as_valid(drawn):
    assert errors_in(drawn(10)) == errors_in(drawn(1000))
