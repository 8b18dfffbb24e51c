"""Builds workbooks for tests with plain openpyxl, and reads them back the same way."""

import re
import warnings
import zipfile
from pathlib import Path

import openpyxl
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName

ROOT = Path(__file__).parents[2]
FIRST_SHEET = "xl/worksheets/sheet1.xml"
CONCRETE_TEMPLATE = ROOT / "templates" / "concrete_plant.xlsx"


def grid(value):
    """A value as a list of rows. A flat list is a column, and a single value a cell."""
    value = value if isinstance(value, list) else [value]
    return [list(row) if isinstance(row, list | tuple) else [row] for row in value]


def place(sheet, ranges, local=False, top=2):
    """Stack ranges down column B, a blank row apart. Returns each one's first cell."""
    owner, cells = sheet if local else sheet.parent, {}
    for key, value in ranges.items():
        rows = grid(list(value.items()) if isinstance(value, dict) else value)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                sheet.cell(top + down, 2 + across, cell)
        last = f"${get_column_letter(1 + len(rows[0]))}${top + len(rows) - 1}"
        define(owner, f"fz_{key}", f"{quote_sheetname(sheet.title)}!$B${top}:{last}")
        cells[key] = f"B{top}"
        top += len(rows) + 1
    return cells


def define(owner, name, formula):
    owner.defined_names[name] = DefinedName(name, attr_text=formula)


def make_book(path, ranges, edit=None, title="Model"):
    """Save a workbook with these ranges as fz_ names, and return its path.

    `edit(sheet, cells)` may change the workbook before it is saved.
    """
    workbook = openpyxl.Workbook()
    workbook.active.title = title
    cells = place(workbook.active, ranges)
    if edit:
        edit(workbook.active, cells)
    workbook.save(path)
    return path


def load(path, **options):
    with warnings.catch_warnings(action="ignore"):
        return openpyxl.load_workbook(path, **options)


def named_cells(workbook, name, sheet=None):
    owner = workbook[sheet] if sheet else workbook
    ((title, address),) = owner.defined_names[name].destinations
    block = workbook[title.replace("''", "'")][address]
    return [cell for row in block for cell in row] if isinstance(block, tuple) else [block]


def named(path, name, sheet=None):
    """The stored values of a named range, in reading order."""
    return [cell.value for cell in named_cells(load(path, data_only=True), name, sheet)]


def rows_of(path, title="Fuzzy Results"):
    """A sheet's rows, without their empty cells."""
    rows = load(path, data_only=True)[title].iter_rows(values_only=True)
    return [kept for row in rows if (kept := [value for value in row if value is not None])]


def parts(path):
    """The bytes of each part of a workbook's zip, by name."""
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def patch(path, part, old, new):
    """Change a part's XML, to make what no library writes."""
    contents = parts(path)
    assert old.encode() in contents[part]
    contents[part] = contents[part].replace(old.encode(), new.encode())
    repack(path, contents)


def repack(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)


def store(path, calculated=True, **values):
    """Give formulas the stored values that Excel would have left."""
    contents = parts(path)
    text = contents[FIRST_SHEET].decode()
    for cell, value in values.items():
        text, count = re.subn(rf'(<c r="{cell}".*?</f>)<v ?(/>|></v>)', rf"\1<v>{value}</v>", text)
        assert count == 1
    repack(path, contents | {FIRST_SHEET: text.encode()})
    if calculated:
        patch(path, "xl/workbook.xml", 'calcId="124519" fullCalcOnLoad="1"', 'calcId="191029"')
    return path
