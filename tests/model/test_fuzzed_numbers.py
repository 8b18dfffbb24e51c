"""Any typed text is read as the number that it spells, or else is refused in words."""

import math
import re
from fractions import Fraction

import pytest

from tests.support.fuzzing import LONGEST_CELL, draws, filled, mutated, trying
from xlfuzzy import FuzzyNumber, InputError
from xlfuzzy.model import notation, words
from xlfuzzy.model.pairwise import judgement
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.sheet.reading.cells import cell_values

# The mark between thousands, if any, and the decimal mark.
MARKS = [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\u202f", ","), ("'", ".")]
PIECES = [
    *"0019.,;()[]+-−±%$€e/ '’½²٣１％\u00a0\u200b\n\0\u0301",
    *("+/-", ".000", ",000", "1.200", "e999", "e-999", "inf", "nan", "_", "1/"),
]


def amount(draw):
    return Fraction(draw.randint(0, 10 ** draw.randint(1, 10)), 10 ** draw.randint(0, 4))


def typed(draw, value, marks):
    """A number as someone with these marks might type it."""
    text = f"{abs(float(value)):,.4f}".rstrip("0") + draw.choice(["", "", "0"])
    text = text.rstrip(".").translate({ord(","): marks[0], ord("."): marks[1]})
    money = draw.choice(["{}", "{}", "{}", "${}", "{} €"])
    return (draw.choice("-−–") if value < 0 else "") + money.format(text)


def typed_corners(draw, marks):
    """The text of a plain or a fuzzy number, and its parts."""
    parts = sorted(amount(draw) * draw.choice([1, 1, -1]) for _ in range(draw.randint(1, 4)))
    texts = [typed(draw, part, marks) for part in parts]
    if len(parts) > 1:
        separator = draw.choice([";", "; ", *(() if "," in marks else (",", ", "))])
        return ("[{}]" if len(parts) == 2 else "({})").format(separator.join(texts)), parts
    if draw.random() < 0.5:
        return texts[0], parts
    sign, spread = draw.choice([" ± ", "+-", " +/- "]), amount(draw)
    return texts[0] + sign + typed(draw, spread, marks), [parts[0] + k * spread for k in (-1, 0, 1)]


def read(reader, *arguments):
    """What a reader gives, or None if it refuses in a short sentence of our own."""
    try:
        return reader(*arguments)
    except ValueError as error:
        assert re.fullmatch(r"(?s).{,500}(\.|\?|10%)", str(error))
        assert not re.search("could not convert|invalid literal|unpack", str(error))
        return None


def test_a_number_is_read_rightly_or_has_a_warning_or_is_refused():
    is_plain = []
    for draw in draws(2000):
        marks = draw.choice(MARKS)
        (text, parts), known = typed_corners(draw, marks), draw.choice([None, marks[1]])
        with trying((text, known)):
            found = read(cell_values.coefficient, text, known)
            is_plain.append(found is not None and not cell_values.guess_warning(text, known))
            if is_plain[-1]:
                corners = (FuzzyNumber(found) if isinstance(found, float) else found).corners
                right = FuzzyNumber(*map(float, parts)).corners
                error = 1e-15 * max(map(abs, right))
                assert all(abs(a - b) <= error for a, b in zip(corners, right, strict=True))
    assert sum(is_plain) > 0.9 * len(is_plain)


def test_damaged_text_is_a_finite_number_or_is_refused():
    for draw in draws(1000):
        text, mark = typed_corners(draw, draw.choice(MARKS))[0], draw.choice([None, ".", ","])
        with trying(text := mutated(draw, text, PIECES)):
            if (found := read(cell_values.coefficient, text, mark)) is not None:
                assert isinstance(found, FuzzyNumber) or math.isfinite(found)
                assert (cell_values.guess_warning(text, mark) or ".").endswith(".")
            assert not math.isnan(read(cell_values.bound, text, 1, mark) or 0)
            assert (found := read(judgement, text)) is None or 0 < found.min() < math.inf
            notation.decimal_mark(text)


def test_a_setting_or_a_share_is_within_its_range_or_is_refused():
    keys = [key for key, rule in RULES.items() if rule.low is not None]
    for draw in draws(2000):
        key, text = draw.choice(keys), draw.choice(["0.5", "10%", "12", "1000", "5; 13,81"])
        with trying((key, text := mutated(draw, text, PIECES))):
            assert 0 <= (read(words.share, text) or 0) < math.inf
            if settings := read(Settings.read, {key: text}):
                rule, value = RULES[key], getattr(settings, key)
                assert all(rule.low <= v <= rule.high for v in (value if rule.many else [value]))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1e999", "is too large"),
        ("10% ± 2", "could be points or a plain number"),
        ("[1,050]", "commas both within and between"),
        ("(1,050,500)", "commas both within and between"),
    ],
)
def test_text_that_would_be_misread_is_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        cell_values.coefficient(text)


def test_a_percentage_may_have_a_smaller_plain_spread():
    assert list(notation.fuzzy_number("10% ± 0.02")) == pytest.approx([0.08, 0.1, 0.12])


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("trials", "10.000", "type 10000 with no mark"),
        ("vagueness", "1,5 2,5", "could be one vagueness or two"),
        ("vagueness", "13,81, 20", "could be one vagueness or two"),
        ("delta", 10**400, "give 0 or more"),
    ],
    ids=["thousands", "spaces", "commas", "overflow"],
)
def test_a_setting_that_would_be_misread_is_refused(key, value, reason):
    with pytest.raises(InputError, match=reason):
        Settings.read({key: value})


@pytest.mark.parametrize("text", ["5,10,20", "5, 10, 20", "5 10 20", "5,0; 10; 20", "[5,10, 20]"])
def test_a_list_that_has_one_reading(text):
    assert Settings.read({"vagueness": text}).vagueness == (5, 10, 20)


@pytest.mark.parametrize("text", ["1/2/2024", "1/3²", "1/1e-320"])
def test_what_is_no_fraction_is_no_comparison(text):
    assert read(judgement, text) is None


def test_a_fraction_may_have_a_spread():
    assert list(judgement("1/3 +/- 1")[0]) == pytest.approx([1 / 4, 1 / 3, 1 / 3, 1 / 2])


@pytest.mark.parametrize("unit", ["1", "1/", "1,", "(", "\u0301\u0323"])
def test_the_longest_cell(unit):
    text = filled(unit, LONGEST_CELL, end="x")
    for reader in (cell_values.coefficient, judgement, words.share):
        assert read(reader, text) is None
    assert read(Settings.read, {"cut": text}) is None
