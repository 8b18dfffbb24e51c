"""A workbook with all that people put in one, made by XlsxWriter and not by openpyxl."""

import base64
import io
import posixpath
import re
from xml.etree import ElementTree

import pytest
import xlsxwriter
from lxml import etree

from tests.support.books import FIRST_SHEET, define, load, named, parts, patch, repack
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy import solve_file
from xlfuzzy.batch.xlsx import writing
from xlfuzzy.batch.xlsx.xml import chunks

MODEL_PART = "xl/worksheets/sheet1.xml"
DOT = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)


@pytest.fixture
def rich(tmp_path):
    path = tmp_path / "rich.xlsm"
    with xlsxwriter.Workbook(path) as workbook:
        sheet, bold = workbook.add_worksheet("Model"), workbook.add_format({"bold": True})
        sheet.set_column("A:A", 20, workbook.add_format({"num_format": "0.0000"}))
        for row, (key, value) in enumerate((SHOP | SHOP_RESULTS).items()):
            lines = value if isinstance(value[0], list) else [value]
            for down, line in enumerate(lines):
                sheet.write_row(3 * row + down, 0, line)
            last = f"${'AB'[len(lines[0]) - 1]}${3 * row + len(lines)}"
            workbook.define_name(f"fz_{key}", f"=Model!$A${3 * row + 1}:{last}")
        sheet.write_formula("E1", "=A7*2", bold, 6)
        sheet.write_rich_string("E2", "plain ", bold, "bold")
        sheet.write_comment("E3", "a note")
        sheet.write_url("E4", "internal:Model!A1")
        sheet.merge_range("E5:F5", "merged")
        sheet.insert_textbox("H1", "a shape")
        sheet.insert_button("H9", {"macro": "Go"})
        sheet.insert_image("H12", "dot.png", {"image_data": io.BytesIO(DOT)})
        sheet.add_sparkline("E6", {"range": "A7:B7"})
        sheet.data_validation("E7", {"validate": "list", "source": ["a", "b"]})
        sheet.conditional_format("A7:B7", {"type": "data_bar", "bar_solid": True})
        sheet.add_table("E20:F23")
        sheet.protect()
        for place in (sheet, workbook.add_chartsheet()):
            chart = workbook.add_chart({"type": "column"})
            chart.add_series({"values": "=Model!$A$7:$B$7"})
            place.insert_chart("L1", chart) if place is sheet else place.set_chart(chart)
        workbook.add_worksheet("Secret").very_hidden()
        workbook.add_vba_project(io.BytesIO(b"stands for the macros"), is_stream=True)
    return path


def without_cells(data, addresses):
    root = etree.fromstring(data)
    for element in list(root.iter("{*}c", "{*}dimension")):
        if element.get("r") in addresses or element.get("ref"):
            element.getparent().remove(element)
    for row in list(root.iter("{*}row")):
        row.attrib.pop("spans", None)
        if len(row) == 0:
            row.getparent().remove(row)
    return etree.tostring(root, method="c14n")


def test_only_the_result_cells_change(rich):
    before = parts(rich)
    (result,) = solve_file(rich)
    after = parts(result.output)
    assert result.output.endswith("rich.solved.xlsm")
    assert parts(rich) == before
    lists = {
        "[Content_Types].xml",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
        "xl/styles.xml",
    }
    assert {name for name in before if before[name] != after[name]} == lists | {MODEL_PART}
    results = {f"{column}{row}" for column in "AB" for row in range(34, 53)}
    assert without_cells(after[MODEL_PART], results) == without_cells(before[MODEL_PART], results)
    for name in lists:
        old, new = (etree.fromstring(each[name]) for each in (before, after))
        leaves = {etree.tostring(each, method="c14n") for each in new.iter() if len(each) == 0}
        assert {
            etree.tostring(each, method="c14n") for each in old.iter() if len(each) == 0
        } <= leaves


def test_a_new_cell_takes_its_columns_format(rich):
    sheet = load(solve_file(rich)[0].output)["Model"]
    assert (sheet["A37"].value, sheet["A37"].number_format) == (pytest.approx(SHOP_ALPHA), "0.0000")


def test_every_relationship_leads_somewhere_and_no_part_is_orphaned(rich):
    for _ in range(3):
        solve_file(rich, in_place=True)
    contents, related = parts(rich), set()
    for name in (name for name in contents if name.endswith(".rels")):
        folder = posixpath.dirname(posixpath.dirname(name))
        for relationship in etree.fromstring(contents[name]):
            related.add(
                posixpath.normpath(posixpath.join("/", folder, relationship.get("Target")))[1:]
            )
    assert related == {name for name in contents if not name.endswith((".rels", "].xml"))}
    typed = re.findall(r'PartName="/([^"]+)"', contents["[Content_Types].xml"].decode())
    assert len(typed) == len(set(typed))
    assert set(typed) <= related
    assert sum(b"tabSelected" in data for data in contents.values()) == 1


def test_macros_are_never_saved_under_a_name_that_cannot_hold_them(rich, tmp_path):
    (result,) = solve_file(rich, tmp_path / "plain.xlsx")
    assert ".xlsm" in result.errors[0].message
    assert not (tmp_path / "plain.xlsx").exists()


def test_libreoffice_opens_it(rich, libreoffice, tmp_path):
    solve_file(rich, in_place=True)
    assert "0.556" in libreoffice.shown(rich)["Fuzzy Results"]


def test_a_template_file_becomes_a_workbook(book):
    path = book(SHOP, lambda sheet, _: setattr(sheet.parent, "template", True), "shop.xltx")
    (result,) = solve_file(path)
    assert result.output.endswith("shop.solved.xlsx")
    assert b"template" not in parts(result.output)["[Content_Types].xml"]


def test_a_wrong_size_and_prefixed_xml_are_read_and_written(book):
    path = book(SHOP | SHOP_RESULTS)
    contents = parts(path)
    text = re.sub(r'<dimension ref="[^"]+"', '<dimension ref="A1"', contents[MODEL_PART].decode())
    text = re.sub(r"<(/?)(?=[a-zA-Z])", r"<\1x:", text).replace("xmlns=", "xmlns:x=")
    repack(path, contents | {MODEL_PART: text.encode()})
    assert named(solve_file(path)[0].output, "fz_alpha") == pytest.approx([SHOP_ALPHA])


def test_cells_without_addresses_are_read_and_written(rich):
    patch(rich, MODEL_PART, '<c r="A', '<c data="A')
    contents = parts(rich)
    repack(rich, contents | {MODEL_PART: re.sub(rb' data="A\d+"', b"", contents[MODEL_PART])})
    assert named(solve_file(rich)[0].output, "fz_alpha") == pytest.approx([SHOP_ALPHA])


@pytest.mark.parametrize("many", [1, 100])
def test_a_large_sheet_edited_in_pieces_is_the_same_as_one_edited_whole(many, book, monkeypatch):
    def edit(sheet, cells):
        sheet.column_dimensions["B"].number_format = "0.0"
        sheet[cells["solution"]].number_format = "0.000"
        for key in SHOP_RESULTS:
            sheet[cells[key].replace("B", "A")] = key
        sheet["H1"], sheet["H45"] = "=9*fz_alpha", "=H1+1"
        sheet.merge_cells("J1:K1")
        define(sheet.parent, "fz_status", "Model!$M$99")

    path = book(SHOP | SHOP_RESULTS, edit)
    whole = parts(solve_file(path)[0].output)
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 60)
    monkeypatch.setattr(writing, "LARGE_SHEET_CELLS", 1)
    monkeypatch.setattr(writing, "MANY_CELLS", many)
    assert len(list(chunks.Chunks(iter([parts(path)[FIRST_SHEET]])))) > 10
    (result,) = solve_file(path)
    written = (each[FIRST_SHEET].decode() for each in (parts(result.output), whole))
    assert len(set(map(ElementTree.canonicalize, written))) == 1
    assert load(result.output, data_only=True)["Model"]["H45"].value == pytest.approx(6)
