"""A formula with no stored value, through to the result: right, or named in a warning."""

import pytest
from openpyxl.worksheet.formula import ArrayFormula

from tests.support.books import load
from xlfuzzy import solve_file

DATA = {"H1": 1, "H2": "2", "H3": True, "H4": "7.5", "I1": 5, "I2": 6, "I3": 7, "I4": 3}


@pytest.fixture
def limited(solved):
    """Maximises x up to what B10 gives, beside some data."""

    def solve(formula, **cells):
        def edit(sheet, _):
            for address, value in (DATA | cells).items():
                sheet[address] = value

        model = {"objectives": 1, "sense": "max", "matrix": 1, "relation": "<=", "rhs": formula}
        return solved(model, edit)

    return solve


def limit_of(result):
    return result.objectives[0].value


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=FLOOR(0.3,0.1)", 0.3),
        ("=INT(4.35*100)", 435),
        ("=IF(0.1+0.2=0.3,1,2)", 1),
        ("=SUMPRODUCT(H1:H2,I1:I2)", 5),
        ('=SUMPRODUCT(--(LEFT(H1:H2,1)="2"),I1:I2)', 6),
        ("=H2*I1", 10),
        ("=_xlfn.XLOOKUP(6,I1:I4,I1:I4)+_xlfn.LET(_xlpm.a,2,_xlpm.a*3)", 12),
        ('=COUNTIF(I:I,"")', 1_048_572),
        (ArrayFormula("B10", "=SUM(IF(I1:I4>5,I1:I4))"), 13),
    ],
)
def test_it_is_calculated_with_no_caveat(formula, value, limited):
    result = limited(formula)
    assert (limit_of(result), result.warnings) == (pytest.approx(value), ())


@pytest.mark.parametrize(
    ("formula", "value", "words"),
    [
        ("=1+MOD(0.3,0.1)", 1, "takes MOD of a number"),
        ("=SUM(H1:H3)", 1, "TRUE or FALSE"),
        ("=H4*2", 15, "decimal point"),
        ("=SUMIF(H1:H2,2,I1:I2)", 6, "matches numbers with text"),
        ("=VLOOKUP(6,I1:I4,1)", 6, "not in order"),
        ("=SUMPRODUCT(IF(I1:I4>5,I1:I4))", 13, "array formula"),
        ("=SINH(0)+2", 2, "SINH, which has not been tested"),
        ("=RANDBETWEEN(4,4)", 4, "another number each time"),
    ],
)
def test_where_excel_may_differ_the_cell_is_named(formula, value, words, limited):
    result = limited("=J1", J1=formula, J2="=MOD(0.7,0.1)")
    (warning,) = result.warnings
    assert limit_of(result) == pytest.approx(value)
    assert warning.startswith("Model!J1: this formula has no stored value")
    assert words in warning


def test_a_value_with_a_caveat_is_not_stored_and_so_is_named_again(limited):
    result = limited("=J1", J1="=1+MOD(0.3,0.1)")
    assert load(result.output, data_only=True)["Model"]["B10"].value is None
    assert solve_file(result.output, write=False)[0].warnings == result.warnings


@pytest.mark.parametrize("text", ["1.200", "1,200", "1/2/2024"])
def test_text_with_two_readings_is_refused_even_under_iferror(text, limited):
    (fault,) = limited("=IFERROR(J1,0)", J1="=J2*2", J2=text).errors
    assert (fault.cell, "Model!J1 calculates with the text" in fault.message) == ("Model!B10", True)


def test_a_long_chain_needs_no_recursion(limited):
    chain = {f"K{row}": f"=K{row + 1}+1" for row in range(1, 3001)}
    assert limit_of(limited("=K1", **chain)) == 3000
