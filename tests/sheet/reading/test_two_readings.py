"""Text such as 1.200 may mean 1200 or 1.2. It gets the evident reading, or a message by address."""

import pytest

from xlfuzzy import FuzzyNumber, Model, solve
from xlfuzzy.sheet.reading.cells import cell_values


def limited_by(limit, clue=1):
    return {"objectives": [clue], "sense": "max", "matrix": 1, "relation": "<=", "rhs": [limit]}


@pytest.mark.parametrize(
    ("text", "corners"),
    [
        ("(900; 1,200; 1,500)", (900, 1200, 1500)),
        ("(900; 1.200; 1.500)", (900, 1200, 1500)),
        ("(1; 1,200; 2)", (1, 1.2, 2)),
        ("(0,9; 1,200; 1,500)", (0.9, 1.2, 1.5)),
        ("(1,000.5; 1,200; 1,500)", (1000.5, 1200, 1500)),
        ("(1.000,5; 1.200; 1.500)", (1000.5, 1200, 1500)),
        ("[1,200; 1,000,000]", (1200, 10**6)),
        ("(0.5, 1.200, 1.500)", (0.5, 1.2, 1.5)),
        ("1.250 ± 0.25", (1, 1.25, 1.5)),
        ("1.200 ± 0,5", (1199.5, 1200, 1200.5)),
    ],
)
def test_the_cell_itself_shows_which(text, corners):
    assert (cell_values.coefficient(text), cell_values.guess_warning(text, None)) == (
        FuzzyNumber(*corners),
        None,
    )


@pytest.mark.parametrize(
    "text",
    [
        *("1.200", "1,200", "1.200 €", "$1.205", "-2.500", "1.200 ± 100", "1.200 ± 10%"),
        *("(1,000; 1,200; 1,500)", "(1.000; 1.200; 1.500)", "[1,000; 2,000]", "(0; 1,200; 1,500)"),
        "($1.000, $1.200, $1.500)",
    ],
)
def test_where_thousands_are_as_likely_it_is_refused(text, solved):
    (fault,) = solved(limited_by(text)).errors
    assert (fault.cell, "could mean" in fault.message) == ("Model!B10", True)


@pytest.mark.parametrize(
    ("text", "clue", "limit"),
    [
        ("1.200 €", "2,50 €", 1200),
        ("1.200", "(0,5; 1; 2)", 1200),
        ("1.200", "0.5", 1.2),
        ("(1,000; 1,200; 1,500)", "0.5", 1200),
        ("(1,000; 1,200; 1,500)", "0,5", 1.2),
        ("(1.000, 1.200, 1.500)", "(0.5, 1, 2)", 1.2),
    ],
)
def test_other_cells_show_which(text, clue, limit, solved):
    result = solved(limited_by(text, clue), coefficients="most-likely")
    assert result.variables == pytest.approx({"x1": limit})
    assert not any("the text" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("text", "clue", "limit"),
    [
        ("1.125", 1, 1.125),
        ("(1,125; 1,250; 1,375)", 1, 1.25),
        ("(1,125; 1,250; 1,375)", "0.5", 1250),
        ("(1.000, 1.200, 1.500)", 1, 1.2),
        ("(1.000, 1.200, 1.500)", "0,5", 1.2),
        ("1.200 €", "(0.5, 1, 2)", 1.2),
    ],
)
def test_a_reading_that_is_only_likelier_comes_with_a_warning(text, clue, limit, solved):
    result = solved(limited_by(text, clue), coefficients="most-likely")
    assert result.variables == pytest.approx({"x1": limit})
    assert result.warnings[0].startswith(f'Model!B10: the text "{text}" was read with')


def test_a_programs_text_keeps_its_decimals():
    model = Model([1], "max", [[1]], "<=", ["(1.000, 1.200, 1.500)"])
    assert solve(model, coefficients="most-likely").variables == pytest.approx({"x1": 1.2})
