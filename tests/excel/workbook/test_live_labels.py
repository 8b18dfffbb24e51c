"""Labels in a live spreadsheet."""

import datetime

import openpyxl
import pytest

from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.reading.cells.labels import variable_candidate_names

pytestmark = pytest.mark.stand_in


def test_dates_are_named_as_their_cells_show_them(live, tmp_path):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title = "Plan"
    sheet.append(["Make", datetime.date(2027, 1, 1), datetime.date(2027, 2, 1)])
    sheet.append(["Bolts", 0, 0])
    sheet.append(["Nuts", 0, 0])
    sheet["B1"].number_format, sheet["C1"].number_format = "mmm-yy", 'd" of "mmmm'
    workbook.save(tmp_path / "dates.xlsx")
    book = live.live_book(live.open(tmp_path / "dates.xlsx"))
    names = variable_candidate_names(book, [Area.parse("Plan", "B2:C3")])
    assert [each[0] for each in names[:2]] == ["Bolts, Jan-27", "Bolts, 1 of February"]
