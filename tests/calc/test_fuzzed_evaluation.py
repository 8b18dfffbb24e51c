"""Any formula comes to the right value, an error value or a refusal, in both evaluators."""

import math
from fnmatch import fnmatchcase
from fractions import Fraction

import pytest

from tests.support.books import define
from tests.support.fuzzing import LONGEST_CELL, LONGEST_FORMULA, draws, filled, mutated, trying
from tests.support.random_formulas import (
    CELLS,
    CONSTANTS,
    EXTREMES,
    PIECES,
    REFERENCES,
    formula,
    workbook,
)
from xlfuzzy import InputError
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.functions.rounding import ROUNDING
from xlfuzzy.calc.functions.signatures import SIGNATURES
from xlfuzzy.calc.functions.table import FUNCTIONS
from xlfuzzy.calc.values.arithmetic import VariableBounds
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Error
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula

OURS = sorted(name for name in FUNCTIONS if name[0].isalpha())
ALL = [*OURS, *OURS, *OURS, *ROUNDING, *SIGNATURES, "VALUE", "SORT", "NOSUCH"]
VARIABLES, DATUM, HOME = Area("Data", 1, 1, 1, 2), Area.at("Data", 2, 1), Area.at("Data", 2, 30)


def nested(form, text):
    for _ in range(60):
        text = form.format(text)
    return text


@pytest.fixture(scope="module")
def file_book(tmp_path_factory):
    made = workbook()
    made.active["F1"], made.active["F2"] = "a" * LONGEST_CELL, filled("1", LONGEST_CELL, end="x")
    for step in range(40):
        define(made, f"twice_{step + 1}", f"twice_{step}+twice_{step}")
    define(made, "twice_0", "Data!$B$1")
    for row in range(1, 31):
        made["It's A1"].cell(
            row, 8, "=" + nested("SUM({})", f"H{row - 1}" if row > 1 else "Data!B1")
        )
    made.save(path := tmp_path_factory.mktemp("fuzzed") / "data.xlsx")
    return FileHost(path, None).book


def calculated(book, text, kind="normal"):
    """A formula's value in a file."""
    return book.calculation.engine.evaluator().evaluate(Formula(HOME, text, kind, False))[0][0]


def derivation(book, is_vague=False):
    """A1 is 2 or 3 and B1 is an amount. A2 may be vague."""
    bounds = [VariableBounds(2.0, 3.0, True), VariableBounds(0.0, math.inf, False)]
    data = {DATUM: (-2.0, -1.0, -1.0, -0.5)} if is_vague else {}
    return Derivation(book.sheets(), [VARIABLES], bounds, list(data), data)


def arithmetic(draw, depth):
    """A formula with only the brackets that it needs, its exact value, and its precedence."""

    def operand(least):
        text, value, precedence = arithmetic(draw, draw.randrange(depth))
        return (text if precedence >= least else f"({text})"), value

    if not depth:
        text = draw.choice(["2", "3", ".5", "1.25", "12E-1", "0.7e+1", "A1", "$B$1", "A2"])
        cells = {"A1": CELLS[0][0], "$B$1": CELLS[0][1], "A2": CELLS[1][0]}
        return text, Fraction(cells.get(text, text)), 5
    sign = draw.choice(["+", "-", "*", "/", "^", "%", "minus"])
    if sign in ("%", "minus"):
        text, value = operand(3 if sign == "%" else 4)
        return (f"{text}%", value / 100, 3) if sign == "%" else (f"-{text}", -value, 4)
    level = {"+": 0, "-": 0, "*": 1, "/": 1, "^": 2}[sign]
    (text, a), (other, b) = operand(level), ("2", 2) if sign == "^" else operand(level + 1)
    if sign == "/" and not b:
        return "0", Fraction(0), 5
    value = a * a if sign == "^" else a / b if sign == "/" else {"+": a + b, "-": a - b}.get(sign)
    return f"{text}{draw.choice(['', ' '])}{sign}{other}", a * b if sign == "*" else value, level


def test_operators_give_what_exact_arithmetic_does(file_book):
    for draw in draws(500):
        text, value, _ = arithmetic(draw, 4)
        assert calculated(file_book, text) == pytest.approx(float(value), 1e-8, 1e-9), text


def test_a_linear_form_gives_the_formulas_value_at_the_plan(file_book):
    for draw in draws(700):
        with trying(text := formula(draw, OURS, [*REFERENCES, *CONSTANTS, *["A1", "B1"] * 15])):
            form = derivation(file_book).array(text, "Data")[0][0]
            if isinstance(form, Linear):
                terms = (c * CELLS[0][place] for place, c in form.coefficients().items())
                plain = Derivation(file_book.sheets(), [], []).array(text, "Data")[0][0]
                assert form.constant + sum(terms) == pytest.approx(float(plain), 1e-9, 1e-9)


def test_wildcards_match_as_a_shells_do(file_book):
    for draw in draws(200):
        sought, text = ("".join(draw.choices(s, k=draw.randint(1, 6))) for s in ("ab**?", "ab"))
        found = calculated(file_book, f'ISNUMBER(MATCH("{sought}",{{"{text}"}},0))')
        assert found == fnmatchcase(text, sought), (sought, text)


def test_any_formula_gives_a_value_or_a_reason(file_book):
    for draw in draws(800):
        text = formula(draw, ALL, [*REFERENCES, *CONSTANTS, *EXTREMES])
        with trying(text := mutated(draw, text, PIECES) if draw.random() < 0.2 else text):
            value = calculated(file_book, text, draw.choice(["normal", "array"]))
            assert type(value) in (float, str, bool, Error)
            assert not isinstance(value, float) or math.isfinite(value)
            assert not isinstance(value, Error) or value.code or value.why
            linked = derivation(file_book, is_vague=True)
            try:
                form = linked.form(linked.array(text, "Data")[0][0], HOME)
                linked.coefficients([form]), linked.constants([form])
            except InputError as error:
                assert all(fault.cell and fault.message for fault in error.faults)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Inf*2", 4),
        ("IFERROR(1E+308*9,5)", 5),
        ("IFERROR(1/(1E+308*9),5)", 5),
        ("IFERROR(INDEX(A1:A3,1E+308*9),5)", 5),
        ("IFERROR(SUM(A1:INDEX('It''s A1'!A1:A2,2)),5)", 5),
        ("IFERROR(LET(),5)", 5),
        ('IFERROR(TEXT(1,"0."&REPT("0",400)),5)', 5),
        ('COUNTIF(F1:F2,"*a*a*a*a*b")+COUNTIF(F1:F2,"a*a?*a")', 1),
        ("COUNTIF(F2,1)+COUNTIF(A1:A3,F2)", 0),
        ('IFERROR(INDIRECT("Sales["&REPT("\'[",16000)&"]"),5)', 5),
        ("twice_40", 3.5 * 2**40),
        pytest.param(nested("LOOKUP(9,{})", "B1"), 3.5, id="lookups"),
        pytest.param(nested('SUMIF(OFFSET(A1,0*{},0),">0",B1)', "1"), 3.5, id="sums"),
        pytest.param(filled("--", LONGEST_FORMULA, end="B1"), 3.5, id="signs"),
        pytest.param(filled("B1+", LONGEST_FORMULA, end="B1"), 3.5 * 2731, id="terms"),
    ],
)
def test_the_value_of_an_extreme_formula(text, value, file_book):
    assert calculated(file_book, text) == value
    assert Derivation(file_book.sheets(), [], []).array(text, "Data") == [[value]]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("A2^1048577", "too large"),
        ("IFERROR(F1&F1,0)", "32,767 characters"),
        ('SUBSTITUTE(F1,"a",F1)', "32,767 characters"),
        ('COUNTIF(F1,"*"&REPT("a",300))', "255 characters"),
        ("SUM(ROW(A1:A30000)*COLUMN(1:1))", "491,520,000 cells"),
        ("MMULT(ROW(A1:A30000),COLUMN(1:1))", "491,520,000 cells"),
        pytest.param("ABS(" * 1600 + "1" + ")" * 1600, "nested too deeply", id="nested"),
    ],
)
def test_the_refusal_of_an_extreme_formula(text, reason, file_book):
    ((value,),) = derivation(file_book, is_vague=True).array(text, "Data")
    assert (value.code, reason in value.why) == (None, True)


def test_a_chain_of_cells_may_each_be_deeply_nested(file_book):
    ((value,),) = derivation(file_book).array("H30", "It's A1")
    assert (value.constant, value.coefficients()) == (0, {1: 1})
