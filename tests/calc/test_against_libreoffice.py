"""Seeded formulas give what LibreOffice gives, or else have a caveat or are refused."""

import math
import re

import openpyxl
import pytest

from tests.support.books import load
from tests.support.planners_formulas import GROUPS, formulas
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.functions.rounding import ROUNDING
from xlfuzzy.calc.functions.signatures import SIGNATURES
from xlfuzzy.calc.values.arithmetic import VariableBounds
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Error
from xlfuzzy.grid.area import Area

TOP, ALONE, TIMES_X = 20, 11, 12
X = Area.at("Data", 19, TIMES_X)


@pytest.fixture(scope="module", params=[1, 2])
def seeded(request, tmp_path_factory, libreoffice):
    """The book, and each formula's group, row, text and value in LibreOffice."""
    table, drawn = formulas(request.param, each=8)
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title = X.sheet
    for row in table:
        sheet.append(row)
    for row, (_, _, text) in enumerate(drawn, start=TOP):
        sheet.cell(row, ALONE, text).number_format = "0.000"
        sheet.cell(row, TIMES_X, f"=({text[1:]})*{X.cells}")
    workbook.save(path := tmp_path_factory.mktemp("formulas") / "formulas.xlsx")
    theirs = load(libreoffice.resave(path), data_only=True).active
    rows = enumerate(drawn, start=TOP)
    cases = [(group, row, text, theirs.cell(row, ALONE).value) for row, (group, _, text) in rows]
    return FileHost(path, None).book, cases


def same(ours, theirs):
    """The two programs often name an error differently."""
    if isinstance(theirs, str) and theirs.startswith("#"):
        return isinstance(ours, Error)
    if isinstance(ours, float | bool) and isinstance(theirs, int | float):
        return math.isclose(ours, theirs, rel_tol=1e-9, abs_tol=1e-12)
    return ours == (theirs or "")


def calculated(book, row):
    """The value, and whether it has a caveat or is refused."""
    evaluator = book.calculation.engine.evaluator()
    (formula,) = book.calculation.graph.within(Area.at(X.sheet, row, ALONE))
    ((value,),) = evaluator.evaluate(formula)
    return value, formula in evaluator.caveats or (isinstance(value, Error) and not value.code)


@pytest.mark.parametrize("group", GROUPS)
def test_a_formula_with_no_stored_value(group, seeded):
    book, cases = seeded
    tried = [(t, theirs, *calculated(book, row)) for g, row, t, theirs in cases if g == group]
    sure = [(text, ours, theirs) for text, theirs, ours, in_doubt in tried if not in_doubt]
    assert [case for case in sure if not same(*case[1:])] == []
    assert len(sure) > 0.85 * len(tried)


def test_the_same_formula_as_the_coefficient_of_a_variable(seeded):
    book, cases = seeded
    derivation = Derivation(book.sheets(), [X], [VariableBounds(0.0, math.inf, False)])
    numbers = [case for case in cases if isinstance(case[3], int | float)]
    compared = []
    for _, row, text, theirs in numbers:
        if not calculated(book, row)[1]:
            (value,) = derivation.values(Area.at(X.sheet, row, TIMES_X))
            ours = value.coefficients().get(0, 0.0) if isinstance(value, Linear) else value
            compared.append((text, ours, theirs))
    assert [case for case in compared if not same(*case[1:])] == []
    assert len(compared) > 0.9 * len(numbers)


def test_every_function_that_is_called_tested_is_among_the_formulas():
    used = set(re.findall(r"([A-Z][A-Z.\d]*)\(", " ".join(GROUPS.values())))
    assert {*SIGNATURES, *ROUNDING} - used == set()
