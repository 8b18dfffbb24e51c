"""Both ways of reading a sheet give what openpyxl reads, or what the format prescribes."""

import datetime
import random

import pytest
import xlsxwriter
from openpyxl.formula.translate import Translator

from tests.support.books import FIRST_SHEET, load, patch
from xlfuzzy.batch.opening import open_workbook
from xlfuzzy.batch.recalc.dependencies import in_order
from xlfuzzy.batch.xlsx.values import CellValues
from xlfuzzy.batch.xlsx.xml import chunks
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Percent, Unreadable
from xlfuzzy.grid.date_formats import FormattedDate

TEXTS = ["<a & b>", ' "x" ', "line\nbreak", "椅子🪑", '<c r="A1"><v>1</v></c>', "&amp;", "12"]
FORMULAS = ["=A{0}*$B$2", "=SUM(A$1:A{0})", '=IF(A{0}<1,"A1","")', "=SUM(2:2)", "=LOG10(B{0})"]


def read(path):
    workbook = open_workbook(path.read_bytes())
    return workbook.sheets["Model"], CellValues(workbook)


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize("plain", [False, True])
def test_a_sheet_of_everything(inline, plain, tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 900)
    path, draw = tmp_path / "all.xlsx", random.Random(0)
    with xlsxwriter.Workbook(path, {"constant_memory": inline}) as workbook:
        sheet, bold = workbook.add_worksheet("Model"), workbook.add_format({"bold": True})
        dated = workbook.add_format({"num_format": "d mmm yyyy hh:mm"})
        for row in range(120):
            for column in sorted(draw.sample(range(30), 8)):
                value = draw.choice([draw.gauss(0, 1e6), 1e-300, True, False, None, *TEXTS])
                sheet.write(row, column, value, draw.choice([None, bold]))
            sheet.write(row, 30, datetime.datetime(2020, 1, 1 + row % 28, 6), dated)
            sheet.write_formula(row, 31, FORMULAS[row // 7 % 5].format(row + 1), None, row + 0.5)
    if not plain:
        patch(path, FIRST_SHEET, "</sheetData>", "<!-- the end --></sheetData>")
    (sheet, values), theirs = read(path), load(path, data_only=True)["Model"]
    assert sheet.is_plain == plain
    for _ in range(40):
        sizes = (draw.randint(1, most) for most in (125, 34, 30, draw.choice([1, 9])))
        area = Area.sized("Model", *sizes)
        rows = theirs.iter_rows(area.top, area.bottom, area.left, area.right, values_only=True)
        assert values.read(area) == [list(row) for row in rows]
    copies = [
        Translator(f"={f.text}", "A1").translate_formula(row_delta=f.down)
        for f in in_order(f for fill in sheet.fills for f in fill.formulas())
    ]
    assert copies == [cell.value for cell in load(path)["Model"]["AF"]]
    assert len(sheet.fills) < 45


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("0.0%", Percent),
        ('0.0"%"', float),
        ("0.0\\%", float),
        ("[Red]#,##0 [$€-407]", float),
        ('0 "days"', float),
        ("0.0 m", float),
        ("0.00E+00", float),
        ("General", float),
        ("yyyy-mm-dd", FormattedDate),
        ("[$-F800]dddd", FormattedDate),
        ("mm:ss.0", FormattedDate),
        ("[h]:mm", datetime.timedelta),
    ],
)
def test_what_a_format_makes_of_a_number(code, kind, book):
    def edit(sheet, _):
        sheet["A1"], sheet["A1"].number_format = 400.5, code

    values, cell = read(book({}, edit))[1], Area.at("Model", 1, 1)
    assert (type(values.read(cell)[0][0]), values.raw_values(cell)) == (kind, [[400.5]])


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('t="n" s="99"><v> 1E3 </v>', 1000),
        ('t="d"><v>2024-02-29T00:00:00</v>', datetime.datetime(2024, 2, 29)),
        ('t="b"><v>true</v>', True),
        ('t="str"><v>a_x000A_&#98;&#x63;</v>', "a\nbc"),
        ('t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r><rPh><t>c</t></rPh></is>', "ab"),
        ('t="e"><v>#SPILL!</v>', Unreadable),
        ('t="n"><v>1,5</v>', Unreadable),
        ('t="n"><v>NaN</v>', Unreadable),
        ('t="s"><v>7</v>', Unreadable),
    ],
)
def test_a_rare_cell(cell, value, book):
    path = book({}, lambda sheet, _: sheet.cell(1, 1, 5))
    patch(path, FIRST_SHEET, 't="n"><v>5</v>', cell)
    ((found,),) = read(path)[1].read(Area.at("Model", 1, 1))
    assert isinstance(found, Unreadable) if value is Unreadable else found == value
