"""A mostly blank range gives what a spreadsheet gives, and only its filled part is read."""

import math
import re

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from tests.calc.test_against_libreoffice import same
from tests.support.books import load
from tests.support.linked_books import bakery
from tests.support.planners_formulas import formulas
from xlfuzzy import solve_file
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.batch.xlsx.values import CellValues
from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.values.arithmetic import VariableBounds
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import Error
from xlfuzzy.excel.workbook.sheets import ExcelSheets
from xlfuzzy.grid.area import Area

X, AMOUNT = Area.at("Plan", 1, 1), VariableBounds(0.0, math.inf, False)
_TO_ROW_12 = re.compile(r"(?<=1:[A-H])12\b")


def test_seeded_formulas_with_spare_rows_agree_with_libreoffice(tmp_path, libreoffice):
    table, drawn = formulas(seed=3, each=3)
    texts = sorted({_TO_ROW_12.sub("150", t) for _, _, t in drawn if _TO_ROW_12.search(t)})
    workbook = openpyxl.Workbook()
    for row in table:
        workbook.active.append(row)
    for row, text in enumerate(texts, start=200):
        workbook.active.cell(row, 11, text).number_format = "0.000"
    workbook.save(path := tmp_path / "spare.xlsx")
    theirs = load(libreoffice.resave(path), data_only=True).active
    calculation = FileHost(path, None).book.calculation
    evaluator, compared = calculation.engine.evaluator(), []
    for formula in calculation.graph.within(Area("Sheet", 200, 11, 199 + len(texts), 11)):
        ((value,),) = evaluator.evaluate(formula)
        if not (formula in evaluator.caveats or (isinstance(value, Error) and not value.code)):
            compared.append((formula.text, value, theirs[formula.area.cells].value))
    assert [case for case in compared if not same(*case[1:])] == []
    assert len(compared) > 0.85 * len(texts) > 200


@pytest.fixture
def small_arrays_only(monkeypatch):
    """Fail if a large range is read from the file, or its padding is written out."""
    read, cut = CellValues.raw_values, Padded.cut

    def raw_values(self, area):
        assert area.size < 1000, area
        return read(self, area)

    def small_cut(self, height, width):
        assert height * width < 1000
        return cut(self, height, width)

    monkeypatch.setattr(CellValues, "raw_values", raw_values)
    monkeypatch.setattr(Padded, "cut", small_cut)


# On the sheet D, A1:B4 holds a 3, b 5, a 4 and c 8. Another column has a note in row 900,000.
A, B, BLOCK = "D!A1:A1000000", "D!B1:B1000000", "D!A1:K1000000"
BY_HAND = {
    f"SUM({BLOCK})": 20,
    f"AVERAGE({B})": 5,
    f"AVERAGE({B}+1)": 1 + 20 / 1e6,
    f"PRODUCT({B}+1)": 4 * 6 * 5 * 9,
    f"MIN({B})+MIN({B}*1)": 3,
    f'MAX(IF({A}="a",{B}))': 4,
    f'MEDIAN(IF({A}<>"",{B}))': 4.5,
    f'LARGE(({A}="a")*{B},2)+SMALL({B}+1,7)': 4,
    f"COUNT({BLOCK})+COUNTA({BLOCK})": 12,
    f"COUNTBLANK({BLOCK})": 11e6 - 8,
    f"COUNT({B}*1)": 1e6,
    f'COUNTIF({BLOCK},"<>a")': 11e6 - 2,
    f'SUMIFS({B},{A},"a")': 7,
    f"SUMPRODUCT(SUMIF({A},{A},{B}))": 27,
    f"SUMPRODUCT(({BLOCK}=5)*1)": 1,
    f"SUMPRODUCT(--({BLOCK}=0))": 11e6 - 8,
    'SUMPRODUCT(--(D!A:A=""))': 2**20 - 4,
    'SUMPRODUCT(--(D!A:A="a"),D!B:B,--(Plan!Z:Z=""))': 7,
    "SUMPRODUCT(--ISBLANK(D!2:3))": 2 * 2**14 - 4,
    f"SUMPRODUCT(ROUND({B}/2,0))": 11,
    f"SUMPRODUCT(LEN({A}))": 4,
    f"SUM(IFERROR(40/{B},1))": 40 / 3 + 23 + 1e6 - 4,
    f"SUM(MMULT(TRANSPOSE({B}+1),{B}+2))": 20 + 42 + 30 + 90 + 2 * (1e6 - 4),
    f"SUBTOTAL(9,{BLOCK})": 20,
    f'VLOOKUP("c",{BLOCK},2,FALSE)': 8,
    f'MATCH(1,INDEX(({A}="a")*({B}>3),0),0)': 3,
    f'MATCH(TRUE,{A}="",0)': 5,
    f"MATCH(1E+99,{B})": 4,
    f'LOOKUP(2,1/({A}="a"),{B})': 4,
    f"INDEX({B}+1,777777)": 1,
    f'ROW(_xlfn.XLOOKUP(TRUE,{A}="",{B},,0,-1))': 1e6,
    f'SUM(_xlfn._xlws.FILTER({B},{A}="a"))': 7,
    f'LEN(_xlfn.TEXTJOIN("-",TRUE,{A})&_xlfn.CONCAT({A}))': 11,
    f'IF(OR({A}="c"),1,0)+IF(AND({B}>0),2,0)': 1,
    f"SLOPE({B},{B})+LARGE({B},2)": 6,
    f"NPV(1,{B})": 3 / 2 + 5 / 4 + 4 / 8 + 8 / 16,
}


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    """A book with each formula times Plan!A1, which is a variable that holds 2, in column B."""
    workbook = openpyxl.Workbook()
    plan, data = workbook.active, workbook.create_sheet("D")
    plan.title, plan["A1"] = "Plan", 2
    for row, formula in enumerate(BY_HAND, start=1):
        plan.cell(row, 2, ArrayFormula(f"B{row}", f"=({formula})*A1"))
    for row in zip("abac", (3, 5, 4, 8), strict=True):
        data.append(row)
    data["M900000"] = "a note"
    workbook.save(path := tmp_path_factory.mktemp("blank") / "by_hand.xlsx")
    return FileHost(path, None).book


@pytest.mark.usefixtures("small_arrays_only")
@pytest.mark.parametrize(("row", "formula"), list(enumerate(BY_HAND, start=1)))
def test_a_linked_model_and_recalculation_read_only_the_filled_part(row, formula, by_hand):
    cell, sheets = Area.at("Plan", row, 2), by_hand.sheets()
    (value,) = Derivation(sheets, [X], [AMOUNT]).values(cell)
    assert value.coefficients() == {0: pytest.approx(BY_HAND[formula], rel=1e-12)}
    assert sheets.raw_values(cell) == [[pytest.approx(2 * BY_HAND[formula], rel=1e-12)]]


def in_excel(*column):
    """Sheets as Excel sends them, on which the rows down to 300 are formatted."""
    records = [["outline", "b0"], ["used", "Plan", "A1:C300"], ["formulas", "Plan"]]
    records.append(["formula", "Plan", "A2", "normal", "SUMPRODUCT(--(C1:K1000000=0))*A1"])
    cells = [*column, *[""] * (300 - len(column))]
    return ExcelSheets([*records, ["bare", "Plan", "C1:C300", *cells]], lambda want: [])


def test_an_open_workbook_does_too_and_notices_a_value_in_the_blank_part():
    sheets = in_excel("n4", "n0", "n7")
    (value,) = Derivation(sheets, [X], [AMOUNT]).values(X.cell(1, 0))
    assert value.coefficients() == {0: 9e6 - 2}
    assert sheets.filled(Area("Plan", 1, 3, 1_000_000, 11)) == Area("Plan", 1, 3, 3, 3)
    assert not sheets.differs_from(in_excel("n4", "n0", "n7"))
    assert sheets.differs_from(in_excel("n4", "n0", "n7", *[""] * 50, "n1"))


def test_variables_and_results_below_the_last_value_are_part_of_a_range(tmp_path):
    cells = {"D5": "=SUM(H1:H5000)*4+H900", "D6": "=2*H900+H901", "D7": "=SUM(H:H)"}
    (result,) = solve_file(bakery(tmp_path / "bakery.xlsx", cells, {"cells": "H900:H901"}))
    assert result.objectives[0].value == pytest.approx(56)
    assert load(result.output, data_only=True)["Plan"]["D5"].value == pytest.approx(56)
