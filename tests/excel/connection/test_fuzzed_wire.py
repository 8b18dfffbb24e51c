"""The add-in's text carries every value exactly, and garbled text is refused."""

import datetime
import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.fuzzing import LONGEST_CELL, draws, examples, filled, mutated, trying
from xlfuzzy import __version__
from xlfuzzy.excel.connection import wire
from xlfuzzy.excel.formulas.replies import reply_to
from xlfuzzy.sheet.formulas.cache import SolveCache

# VBA's strings are UTF-16 units, which need not pair up.
UNITS = st.lists(st.sampled_from([*b";|\\05", 0xD83E, 0xDE91, 0xFEFF]) | st.integers(0, 0xFFFF))
# Excel's largest number is a little below a double's.
NUMBERS = st.floats(-1.7e308, 1.7e308)
PIECES = [*";|\\\\ nsbdeum019.-E:$é\n", "\\00059", "\\99999", "inf", "nan", "E+999", "values|"]
QUESTIONS = [
    "FUZZY_CUT|Plan|1|2;range|Plan|$A$1:$C$1|n1|n2.5|n4 1E-16;values|1|n.5",
    "FUZZY_DEFUZZ;values|1|s(1\\00059 2\\00059 4);values|1|m",
    "FUZZY_SATISFACTION|Plan|1|1;values|1|d45292.5;values|1|b1;values|1|eError 2042",
    "FUZZY_AHP;range|Plan|$A$1:$B$2|n1|simportant||u",
]


def escaped(units):
    """Text as FuzzyWire.Escaped writes it."""
    return "".join(
        chr(u) if 32 <= u <= 126 and chr(u) not in ";|\\" else f"\\{u:05}" for u in units
    )


def digits(number):
    """A number as FuzzyWire.Digits writes it."""
    first = f"{number:.15G}"
    return first if float(first) == number else f"{first} {number - float(first):.15G}"


@examples(100)
@given(UNITS, UNITS)
def test_text_arrives_and_goes_back_unit_for_unit(one, other):
    message = f"a|{escaped(one)};{escaped(other)}"
    records = wire.read_records(message)
    assert records[0][1].encode("utf-16-be", "surrogatepass") == b"".join(
        u.to_bytes(2) for u in one
    )
    assert wire.write_records(records) == message


@examples(200)
@given(NUMBERS)
def test_a_number_arrives_and_goes_back_with_every_bit(number):
    assert wire.read_cell(f"n{digits(number)}") == number
    assert float(wire.write_table([[number]]).removeprefix("table;n")) == number


@examples(100)
@given(st.datetimes(datetime.datetime(1900, 3, 1)))
def test_a_date_arrives(moment):
    moment = moment.replace(microsecond=0)
    days = (moment - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1)
    assert abs(wire.read_cell(f"d{digits(days)}") - moment).total_seconds() < 1e-4


def test_a_garbled_field_is_a_cell_or_is_refused():
    for draw in draws(3000):
        field = draw.choice(["n1.5E+20 -3", "d45292.5", "b1", "eError 2042", "u", "sa\\00124b"])
        with trying(field := mutated(draw, field, PIECES)):
            try:
                cell = wire.read_cell(wire.read_records(field)[0][0])
            except ValueError as error:
                assert str(error).startswith("the add-in sent")
            else:
                assert not isinstance(cell, float) or math.isfinite(cell)


def test_a_garbled_question_gets_a_well_formed_reply():
    for draw in draws(1000):
        with trying(text := mutated(draw, draw.choice(QUESTIONS), PIECES)):
            reply = reply_to(f"call|{__version__}|{text}", SolveCache())
            assert re.fullmatch(r"(table;|want;|(error|fault)\|20\d\d\|)[ -~]+", reply)


@pytest.mark.parametrize("field", ["n", "nnan", "n1E+999", "n1 2 3", "d1E+9", "b", "b2", "x5"])
def test_a_garbled_field_gives_no_value(field):
    with pytest.raises(ValueError, match="the add-in sent"):
        wire.read_cell(field)


@pytest.mark.parametrize("text", ["sa\\001", "s\\99999"])
def test_a_broken_escape_gives_no_text(text):
    with pytest.raises(ValueError, match="stray backslash"):
        wire.read_records(text)


def test_a_row_that_is_cut_short_is_not_taken_for_a_shorter_one():
    question = f"call|{__version__}|FUZZY_DEFUZZ;range|Plan|$A$1:$D$1|n1|n2|n6"
    assert reply_to(f"{question}|n7", SolveCache()) == "table;n4.0"
    assert "sent 3 cells for rows of 4" in reply_to(question, SolveCache())


@pytest.mark.parametrize("unit", ["\\", "🪑;"])
def test_the_longest_cell(unit):
    text = filled(unit, LONGEST_CELL)
    assert wire.read_records(wire.write_table([[text]])) == [["table"], [f"s{text}"]]
