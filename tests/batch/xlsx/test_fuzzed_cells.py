"""The fast reader, the XML reader and openpyxl agree on any sheet, or it is called damaged."""

import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlsxwriter

from tests.support.books import FIRST_SHEET
from tests.support.fuzzing import LONGEST_CELL, draws, filled, mutated, trying
from xlfuzzy import InputError
from xlfuzzy.batch.opening import open_workbook
from xlfuzzy.batch.xlsx.values import CellValues
from xlfuzzy.batch.xlsx.xml import chunks
from xlfuzzy.grid.area import Area, column_letters
from xlfuzzy.grid.cell import Unreadable

BLOCK = Area("Sheet1", 1, 1, 8, 6)
SHEET = (
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    "<sheetData>{}</sheetData></worksheet>"
)
TEXTS = ["a", " b ", "<c>", "&amp;", '"', "]]>", "椅🪑", "x\ny", "12", '<c r="A1"/>', "</row>"]
PIECES = [
    *"<>/\"'&;= \r\n\t019AZaz$-._\x01\ufffe",
    *("&#0;", "&#13;", "&#xD800;", "&#999999;", "&#xFFFF;", "&#65;", "&lt;", "&nbsp;", "_x000D_"),
    *("<v>", "</v>", "<v/>", "<f>", "</f>", "<f/>", "<is><t>", "</t></is>", "</c>", "<c>", "<c/>"),
    *("<!-- -->", "<![CDATA[1]]>", "<?a?>", "</row>", "<row>", '<row r="7"/>', '<c r="F7"/>'),
    *(' t="s"', ' t="b"', ' t="d"', ' t="str"', ' s="1"', ' r="B2"', ' hidden="1"', ' cm="1"'),
    *("E999", "nan", "99999999999999999999"),
]


@pytest.fixture(scope="module")
def file_of():
    """Makes a file of the XML of some rows. It has `TEXTS` as shared strings, and a date style."""
    with xlsxwriter.Workbook(made := io.BytesIO()) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, TEXTS)
        sheet.write(0, 1, 1, workbook.add_format({"num_format": "yyyy-mm-dd"}))
    with zipfile.ZipFile(made) as source:
        needed = (name for name in source.namelist() if "theme" not in name)
        parts = {name: source.read(name) for name in needed}

    def make(rows, is_plain=True):
        # The fast reader leaves a sheet with a comment to the XML reader.
        xml = SHEET.format(rows if is_plain else f"<!-- -->{rows}")
        with zipfile.ZipFile(data := io.BytesIO(), "w") as target:
            for name, content in (parts | {FIRST_SHEET: xml}).items():
                target.writestr(name, content)
        return data.getvalue()

    return make


def cell_xml(draw, row, column):
    text = escape(draw.choice(TEXTS)) + draw.choice(["", "&#233;", "&#x1FA91;", "&quot;"])
    formula = draw.choice(["", "", f"<f>A{row}&amp;B$1</f>", "<f>A1&lt;2</f>"])
    attributes, inner = draw.choice(
        [
            ("", f"{formula}<v>{draw.gauss(0, 1) * 10 ** draw.randint(-20, 20)!r}</v>"),
            (' t="n"', f"<v>{draw.randint(-9, 99)}</v>"),
            (' s="1"', f"<v>{draw.randint(61, 60_000)}.25</v>"),
            (' t="s"', f"<v>{draw.randrange(len(TEXTS))}</v>"),
            (' t="str"', f"{formula}<v>{text}</v>"),
            (' t="inlineStr"', f'<is><t xml:space="preserve">{text}</t></is>'),
            (" t='b'", f"{formula}<v>{draw.randint(0, 1)}</v>"),
            (' t="e"', f"{formula}<v>#N/A</v>"),
            (' t="d"', "<v>2024-02-29T06:00:00</v>"),
            (draw.choice(["", ' t="str"']), formula + draw.choice(["", "<v/>", "<v></v>"])),
            ("", f'<f t="shared" si="{column}"/><v>3</v>'),
            ("", f'<f t="shared" si="{column}" ref="A1:F8">A{row}*2</f><v>4</v>'),
        ]
    )
    start = f'<c r="{column_letters(column)}{row}"{attributes}'
    return f"{start}>{inner}</c>" if inner else f"{start}/>"


def rows_xml(draw):
    return "".join(
        f'<row r="{row}"'
        + draw.choice([">", ">", ' ht="9" hidden="1">'])
        + "".join(
            cell_xml(draw, row, c) for c in sorted(draw.sample(range(1, 7), draw.randrange(4)))
        )
        + draw.choice(["</row>", "</row>\r\n"])
        for row in sorted(draw.sample(range(1, 9), 4))
    )


def read(data):
    """A file's values, its formulas and whether it hides rows; or None if it is damaged."""
    try:
        workbook = open_workbook(data)
        sheet, values = workbook.sheets[BLOCK.sheet], CellValues(workbook)
        values.raw_values(BLOCK)
        formulas = [vars(each) for fill in sheet.fills for each in fill.formulas()]
        return values.read(BLOCK), formulas, sheet.hides_rows
    except InputError as error:
        assert "damaged" in str(error)
        return None


def test_both_readers_give_what_openpyxl_does(file_of, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 150)
    for draw in draws(30):
        with trying(rows := rows_xml(draw)):
            ours = read(data := file_of(rows))
            assert open_workbook(data).sheets[BLOCK.sheet].is_plain
            assert ours == read(file_of(rows, is_plain=False))
            theirs = openpyxl.load_workbook(io.BytesIO(data), data_only=True).active
            shown = [[c.code if isinstance(c, Unreadable) else c for c in row] for row in ours[0]]
            assert shown == [[cell.value for cell in row] for row in theirs[BLOCK.cells]]


def test_both_readers_make_the_same_of_damage(file_of, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 150)
    for draw in draws(300):
        rows = rows_xml(draw)
        # Most changes at random only break the XML, so half are made at the edge of a value.
        edges = [at + (sign != "<") for at, sign in enumerate(rows) if sign in '<>"']
        at = draw.choice(edges)
        changed = [mutated(draw, rows, PIECES), rows[:at] + draw.choice(PIECES) + rows[at:]]
        with trying(rows := draw.choice(changed)):
            assert read(file_of(rows)) == read(file_of(rows, is_plain=False))


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="A 1"><v>1</v></c>',
        '<c r="A-1"><v>1</v></c>',
        '<c r="A1" r="B1"><v>1</v></c>',
        '<c r="A1"><f//></c>',
        '<c r="A1"s="1"><v>1</v></c>',
        '<x y="<c r="A1"/>"/>',
        '<c r="XFE1"><f>1</f></c>',
        '<c r="A1" t="str"><v>&#0;</v></c>',
        '<c r="A1" t="str"><v>&#xD800;</v></c>',
        f'<c r="{filled("A", LONGEST_CELL)}1"><v>1</v></c>',
    ],
    ids=[
        "space",
        "minus",
        "twice",
        "strokes",
        "joined",
        "inside",
        "beyond",
        "null",
        "surrogate",
        "long",
    ],
)
def test_a_cell_that_no_sheet_can_have(cell, file_of):
    assert read(file_of(f'<row r="1">{cell}</row>')) is None


@pytest.mark.parametrize(
    ("kind", "text"), [("b", "yes"), ("s", "0.5"), ("d", "PT99999999999999H"), ("n", "1_0")]
)
def test_a_damaged_value_is_no_value(kind, text, file_of):
    values, *_ = read(file_of(f'<row r="1"><c r="A1" t="{kind}"><v>{text}</v></c></row>'))
    assert isinstance(values[0][0], Unreadable)


@pytest.mark.parametrize("empty", ["<v/>", "<v />", "<v></v>"])
def test_empty_text_is_a_formulas_value_however_it_is_spelt(empty, file_of):
    _, (formula,), _ = read(file_of(f'<row r="1"><c r="A1" t="str"><f>""</f>{empty}</c></row>'))
    assert formula["has_value"]


def test_a_copy_of_a_lost_formula_is_not_taken_for_a_typed_number(file_of):
    cell = '<c r="A1"><f t="shared" si="4"/><v>3</v></c>'
    values, (formula,), _ = read(file_of(f'<row r="1">{cell}</row>'))
    assert (values[0][0], formula["area"].cells, formula["text"]) == (3, "A1", "")


@pytest.mark.parametrize(("marks", "hides"), [('ht=">" hidden="1"', True), ('hidden="10"', False)])
def test_a_hidden_row(marks, hides, file_of):
    assert read(file_of(f'<row r="1" {marks}/>'))[2] == hides


def test_an_empty_row_beyond_the_sheet_does_no_harm(file_of):
    rows = f'<row r="1"><c r="A1"><v>2</v></c></row><row r="{10**20}"/>'
    assert read(file_of(rows))[0][0][0] == 2


def test_the_longest_cell(file_of):
    text = filled("<&", LONGEST_CELL)
    rows = f'<row r="1"><c r="A1" t="str"><v>{escape(text)}</v></c></row>'
    assert [read(file_of(rows, plain))[0][0][0] for plain in (True, False)] == [text, text]
