"""Files as other programs write them are read alike, and what we save of them is valid."""

import re
import shutil
import zipfile

import pytest
from lxml import etree

from tests.support.books import FIRST_SHEET, ROOT, load, named, parts, patch, repack, store
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_PLAN, SHOP_RESULTS
from tests.support.validating import errors_in
from xlfuzzy import solve_file
from xlfuzzy.sheet.pages.examples import EXAMPLES

STYLES, TYPES, RELS = "xl/styles.xml", "[Content_Types].xml", "xl/_rels/workbook.xml.rels"
RELS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"


def changing(part, pattern, new):
    def change(contents):
        text, count = re.subn(pattern, new, contents[part].decode())
        assert count
        return contents | {part: text.encode()}

    return change


def without_styles(contents):
    contents = changing(TYPES, r'<Override PartName="/xl/styles[^>]*>', "")(contents)
    return {name: data for name, data in contents.items() if name != STYLES}


def no_default_for_relationships(contents):
    listed = "".join(
        f'<Override PartName="/{name}" ContentType="{RELS_TYPE}"/>'
        for name in contents
        if name.endswith(".rels")
    )
    return changing(TYPES, r'<Default Extension="rels"[^>]*>', listed)(contents)


def backslashes(contents):
    return {name.replace("/", "\\"): data for name, data in contents.items()}


def rearranged(how):
    def change(contents):
        root = etree.fromstring(contents[FIRST_SHEET])
        how(root.find("{*}sheetData"))
        return contents | {FIRST_SHEET: etree.tostring(root)}

    return change


def reverse_rows(data):
    data[:] = data[::-1]


def reverse_cells(data):
    for row in data:
        row[:] = row[::-1]


def split_rows(data):
    for row in list(data):
        for cell in row[1:]:
            etree.SubElement(data, row.tag, r=row.get("r")).append(cell)


def all_in_one_row(data):
    data[0].extend(cell for row in data[1:] for cell in row)


def in_utf16(contents):
    root = etree.fromstring(contents[FIRST_SHEET])
    return contents | {FIRST_SHEET: etree.tostring(root, encoding="utf-16", xml_declaration=True)}


KINDS = {
    "empty fill": changing(STYLES, "</fills>", "<fill/></fills>"),
    "extension in a fill": changing(
        STYLES, "<patternFill ?/>", "<patternFill><extLst/></patternFill>"
    ),
    "odd colour": changing(STYLES, '<color theme="1"', '<color rgb="red"'),
    "minimal styles": changing(STYLES, r"(?s)(<styleSheet[^>]*>).*", r"\1</styleSheet>"),
    "one fill": changing(STYLES, r"<fill><patternFill patternType=.gray125. ?/></fill>", ""),
    "odd format number": changing(
        STYLES, r"<numFmts[^>]*>", '<numFmts><numFmt numFmtId="x" formatCode="0"/></numFmts>'
    ),
    "no styles": without_styles,
    "date-only property": changing("docProps/core.xml", r"T\d\d:[^<]*<", "<"),
    "broken properties": lambda contents: contents | {"docProps/app.xml": b""},
    "no default for relationships": no_default_for_relationships,
    "backslashes in names": backslashes,
    "backslashes in relationships": changing(RELS, "/xl/worksheets/", r"worksheets\\"),
    "rows out of order": rearranged(reverse_rows),
    "cells out of order": rearranged(reverse_cells),
    "a row in pieces": rearranged(split_rows),
    "cells in the wrong row": rearranged(all_in_one_row),
    "indented": rearranged(etree.indent),
    "single quotes": changing(FIRST_SHEET, r'r="(\w+)"', r"r='\1'"),
    "comments": changing(FIRST_SHEET, "<v>1", '<!-- <c r="B23"><v>7</v></c> --><v>1<!---->'),
    "character data": changing(FIRST_SHEET, "<v>10</v>", "<v><![CDATA[10]]></v>"),
    "UTF-16": in_utf16,
}
VALIDATED = ["minimal styles", "no styles", "no default for relationships", "backslashes in names"]


@pytest.fixture
def unusual(book):
    def make(kind):
        path = store(book(SHOP | SHOP_RESULTS | {"rhs": ["=5+5", 4]}), B23=10)
        repack(path, KINDS[kind](parts(path)))
        return path

    return make


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_solved_and_saved_in_order(kind, unusual):
    (result,) = solve_file(unusual(kind))
    assert (result.alpha, result.warnings) == (pytest.approx(SHOP_ALPHA), ())
    assert solve_file(result.output, write=False)[0].alpha == result.alpha
    root = etree.fromstring(parts(result.output)[FIRST_SHEET])
    cells = [(int(c.getparent().get("r")), c.get("r")) for c in root.iter("{*}c")]
    assert cells == sorted(set(cells))
    assert all(address[1:] == str(row) for row, address in cells)


@pytest.mark.parametrize("kind", ["rows out of order", "a row in pieces", "backslashes in names"])
def test_another_reader_finds_the_plan(kind, unusual):
    assert named(solve_file(unusual(kind))[0].output, "fz_solution") == pytest.approx(SHOP_PLAN)


@pytest.mark.parametrize("kind", ["minimal styles", "one fill", "no styles"])
def test_our_styles_do_not_become_the_default(kind, unusual):
    output = solve_file(unusual(kind))[0].output
    fills = etree.fromstring(parts(output)[STYLES]).iter("{*}patternFill")
    assert [fill.get("patternType", "none") for fill in fills][:2] == ["none", "gray125"]
    cell = load(output)["Model"]["B2"]
    assert (cell.font.b, cell.font.sz, cell.fill.patternType) == (False, 11, None)


def test_entries_that_are_not_compressed(book):
    path = book(SHOP)
    contents = parts(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_STORED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    output = solve_file(path)[0].output
    assert parts(output)[FIRST_SHEET] == contents[FIRST_SHEET]


@pytest.mark.parametrize(
    "broken",
    ["<v>10&</v>", "<v>10\x01</v>", "<v>10]]></v>", "<v>10</t></is>", "<v>10</v></c></row>"],
)
def test_broken_xml_in_a_cell_is_damage(broken, book):
    patch(path := book(SHOP), FIRST_SHEET, "<v>10</v>", broken)
    assert "damaged" in solve_file(path)[0].errors[0].message


def test_a_changed_byte_in_a_part_that_is_never_read_is_damage(book):
    path = book(SHOP)
    with zipfile.ZipFile(path) as archive:
        place = archive.getinfo("xl/theme/theme1.xml").header_offset + 500
    data = bytearray(path.read_bytes())
    data[place] ^= 1
    path.write_bytes(data)
    assert "damaged" in solve_file(path)[0].errors[0].message


@pytest.mark.parametrize("kind", [*VALIDATED, "a row in pieces"])
def test_the_validator_finds_no_error_of_ours(kind, unusual):
    errors = errors_in(solve_file(unusual(kind))[0].output)
    # The test's workbook is made by openpyxl, whose one font is in its own order.
    assert [error for error in errors if not error[1].endswith(":font[1]")] == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_validator_on_a_template_and_its_results(name, tmp_path):
    path = shutil.copy(ROOT / "templates" / f"{name}.xlsx", tmp_path)
    before = errors_in(path)
    assert [error for error in before if ":font[" not in error[1]] == []
    if solve_file(path, in_place=True)[0].output:
        assert not errors_in(path) - before


def test_the_validator_on_a_comparison_and_a_summary(concrete, cli, tmp_path):
    before = errors_in(concrete)
    assert cli("compare", concrete, "--in-place", "--summary", tmp_path / "all.xlsx").status == 0
    assert not errors_in(concrete) - before
    assert not errors_in(tmp_path / "all.xlsx")
