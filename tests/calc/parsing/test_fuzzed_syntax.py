"""Any text is a formula with the right tree, or else is refused."""

import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer

from tests.support.fuzzing import LONGEST_FORMULA, draws, filled, mutated, trying
from tests.support.random_formulas import PIECES, formula
from xlfuzzy.calc.parsing.syntax import Call, Literal, Reference, parse, walk
from xlfuzzy.calc.parsing.tokens import tokenise
from xlfuzzy.calc.parsing.unparse import unparse
from xlfuzzy.excel.workbook.formula_text import to_file_syntax
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area, split_sheet
from xlfuzzy.grid.cell import ErrorValue
from xlfuzzy.grid.shifting import RowShifter

FUNCTIONS = ["SUM", "IF", "LOG10", "_xlfn.STDEV.S"]


def words(text):
    return [node.word for node in walk(parse(text)) if isinstance(node, Reference)]


def test_tokens_are_openpyxls():
    def facts(tokens):
        return [(t.value, t.type, t.subtype) for t in tokens if t.type != Token.WSPACE]

    for draw in draws(1000):
        text = formula(draw, FUNCTIONS)
        # openpyxl leaves a word open at a line break.
        theirs = Tokenizer("=" + text.replace("\n", " ")).items
        assert facts(tokenise(text)) == facts(theirs), text


def test_a_tree_is_written_back_with_the_same_meaning():
    for draw in draws(1000):
        with trying(text := formula(draw, FUNCTIONS)):
            assert parse(text) is not None
            assert parse(unparse(parse(text))) == parse(text)
            assert to_file_syntax(text, "Own") == text


def test_damaged_text_is_parsed_or_refused():
    for draw in draws(2000):
        with trying(text := mutated(draw, formula(draw, FUNCTIONS, depth=2), PIECES)):
            assert RowShifter(text).down(0).replace("0", "") == text.replace("0", "")
            to_file_syntax(text, "Own")
            if tree := parse(text):
                assert parse(unparse(tree)) is not None


def test_shifting_the_text_moves_the_cells_that_shifting_each_address_does():
    def cells(word, down):
        return Area.parse("Data", split_sheet(word)[1], down) or word

    for draw in draws(1000):
        text, down = formula(draw, FUNCTIONS), draw.randint(1, 2000)
        moved = [cells(word, 0) for word in words(RowShifter(text).down(down))]
        assert moved == [cells(word, down) for word in words(text)], text


def test_an_address_is_read_back():
    for draw in draws(1000):
        sheet = "".join(draw.choices("AR C1'!é.-_(\"#", k=draw.randint(1, 4)))
        top, bottom = sorted(draw.choice([1, LAST_ROW, draw.randint(1, 999)]) for _ in "12")
        left, right = sorted(draw.choice([1, LAST_COLUMN, draw.randint(1, 999)]) for _ in "12")
        area = Area(sheet, top, left, bottom, right)
        for text in (str(area), area.absolute):
            assert Area.parse(*split_sheet(parse(text).word)) == area


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("Inf", Reference("Inf")),
        ("nan", Reference("nan")),
        ("12E+3", Literal(12_000)),
        ("0.5e-1", Literal(0.05)),
        ("Sales[a'[b]", Reference("Sales[a'[b]")),
        ("'No #REF! here'!A1", Reference("'No #REF! here'!A1")),
        ("#REF!A1", Literal(ErrorValue("#REF!"))),
        ("A1:#REF!", Literal(ErrorValue("#REF!"))),
        ("'My data'!#REF!", Literal(ErrorValue("#REF!"))),
        ("{true,-2}", Literal([[True, -2]])),
        ("SUM(A1\r\n\t)", Call("SUM", (Reference("A1"),))),
        ("A1:(B2)", Call(":", (Reference("A1"), Reference("B2")))),
        ("A:A (2:2)", Call(" ", (Reference("A:A"), Reference("2:2")))),
        ("'C:\\a (1)\\x.xlam'!_xludf.FUZZY_ALPHA()", Call("FUZZY_ALPHA", ())),
    ],
)
def test_rare_spellings(text, tree):
    assert parse(text) == tree


@pytest.mark.parametrize(
    "text",
    ["{5%}", "{1+2}", "{1 2}", "{1,2;3}", "{}", "{A1}", "{--1}", "SUM(1,5;2)", "1E+999", "(1}", ""],
)
def test_what_excel_would_not_take_gives_no_value(text):
    assert parse(text) is None


@pytest.mark.parametrize("sheet", ["C", "r", "RC", "R1C1", "R2C", "Q1"])
def test_a_sheet_that_looks_like_an_address_is_quoted(sheet):
    assert str(Area.at(sheet, 1, 1)) == f"'{sheet}'!A1"


def test_a_name_that_looks_like_a_cell_beyond_the_sheet_is_not_shifted():
    assert RowShifter("TAX2000000+A0+A1").down(1) == "TAX2000000+A0+A2"


def test_brackets_may_be_nested_to_any_depth():
    assert parse("(" * 4000 + "A1" + ")" * 4000) == Reference("A1")
    assert words("ABS(" * 1600 + "A1" + ")" * 1600) == ["A1"]


@pytest.mark.parametrize(
    ("unit", "count"), [("T[a]+", 1635), ("a", 1), ("_xll.", 1), ("-", 1), ("'a'!", 1)]
)
def test_the_longest_formula(unit, count):
    text = filled(unit, LONGEST_FORMULA, "FUZZY_ALPHA()+", "T[b]")
    assert len(words(text)) == count
    assert to_file_syntax(text, "Own") == RowShifter(text).down(1) == text


@pytest.mark.parametrize("unit", ["'[", "[", "(", '"""+', "[[a]'"])
def test_the_longest_formula_that_is_never_closed(unit):
    text = filled(unit, LONGEST_FORMULA, end="#")
    assert (parse(text), RowShifter(text).down(1)) == (None, text)
