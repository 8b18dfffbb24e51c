"""A non-linear formula is refused at its own cell, and the same functions on data are fine."""

import pytest


@pytest.mark.parametrize(
    ("formula", "hint"),
    [
        ("=B2*C2", "multiplies variables"),
        ("=SUMPRODUCT(B2:C2,B2:C2)", "multiplies variables"),
        ("=B2/(B2+C2)", "Multiply the ratio out"),
        ("=SQRT(B2)", "power or root"),
        ("=IF(B2>5,B2,0)", "binary variable"),
        ("=IF(AND(B2>1000.001,B2<1000.002),0,B2)", "binary variable"),
        ("=B2+1000*(ABS(B2-7.31)<0.0001)", "new >= B2 - 7.31 and new >= -(B2 - 7.31)"),
        ("=MAX(B2-1e9,0)", "new >= B2 - 1000000000 and new >= 0"),
        ("=MIN(B2,C2)", "new <= B2 and new <= C2"),
        ("=ROUNDUP(B2/12,0)", "whole-number variable"),
        ("=VLOOKUP(B2,B6:C7,2)", "binary variable"),
        ('=SUMIF(B2:C2,">3")', "not linear"),
        ("=IFERROR(B2*C2,0)", "multiplies variables"),
        ("=G1+B2", "depends on itself"),
        ("=MYMACRO(B2)", "Only Excel can calculate"),
        ("=B2/0", "#DIV/0!"),
    ],
)
def test_the_non_linear_cell_is_named(formula, hint, baked):
    result = baked({"G1": formula, "G2": "=2*G1", "D7": "=G2+C2"})
    (fault,) = result.errors
    assert (fault.cell, hint in fault.message) == ("Plan!G1", True)


def test_the_cure_for_max_names_the_limits_to_add(baked):
    (fault,) = baked({"D7": "=2*MAX(B2-300,0)"}).errors
    assert fault.message == (
        "this formula is not linear: it applies MAX to a variable. Put a new variable in its "
        "place, add the limits new >= B2 - 300 and new >= 0, and let the objective push new down."
    )


@pytest.mark.parametrize(
    ("formula", "cure"),
    [
        ("=MIN(B2:C2)", "the limit new <= each cell of B2:C2, and let the objective push new up"),
        ("=SUBTOTAL(4,B2:C2)", "for MAX(amount - 300, 0), add the limits new >= amount - 300 and"),
        ("=_xlfn.LET(_xlpm.x,B2-3,ABS(_xlpm.x))", "for ABS(amount - 300), add the limits"),
        ("=MIN(B2,C2,7,8,9)", "for MIN(amount, 300), add the limits"),
        (f"=MAX(C2,B2{'+B7' * 20})", "for MAX(amount - 300, 0), add the limits"),
    ],
)
def test_the_cure_gives_an_example_where_the_arguments_are_not_simple(formula, cure, baked):
    (fault,) = baked({"D7": formula}).errors
    assert cure in fault.message


def test_the_cure_for_a_filled_formula_names_the_cells_of_its_own_row(baked):
    column = {f"G{row}": f"=MAX($B$2-Plan!B{row},C{row})" for row in range(3, 8)}
    (fault,) = baked(column | {"D7": "=G6"}).errors
    assert (fault.cell, "new >= $B$2 - Plan!B6 and new >= C6" in fault.message) == ("Plan!G6", True)


def test_following_the_cure_for_max_gives_the_best_plan(baked):
    """Loaves beyond 6 cost 3 more each, so 6 and 6 give 54, where 8 and 4 would give 50."""
    result = baked(
        {"D5": "=5*B2+4*C2-3*G2", "G3": "=B2-6"},
        {"cells": None, "cells_1": "B2:C2", "cells_2": "G2"},
        constraint_cells=["=Plan!D6", "=Plan!D7", "=Plan!G2"],
        relation=["<=", "<=", ">="],
        rhs=["=Plan!E6", "=Plan!E7", "=Plan!G3"],
    )
    assert result.objectives[0].value == pytest.approx(54)


@pytest.mark.parametrize(
    "formula",
    [
        "=B2*MAX(B7,0.5)+C2*ABS(-C7)",
        "=IF(E7>0,B2+C2,B2*C2)",
        "=B2*ROUND(1.2,0)+C2*SQRT(C7)",
        "=MAX(B2,0)+ABS(C2)",
        "=(B2-B2)*C2+SUM(B2:C2)",
        "=AVERAGE(B2:C2)*COUNT(B2:C2)",
        "=NPV(0,B2:C2)",
        "=SUBTOTAL(9,B2:C2)",
        "=_xlfn.LET(_xlpm.x,B2:C2,SUM(_xlpm.x))",
        '=SUMIFS(B2:C2,B1:C1,"<>Cakes",B3:C3,">0")',
        '=HLOOKUP("Buns",B1:C2,2,FALSE)+CHOOSE(B7,B2,C2)',
        '=_xlfn.XLOOKUP("Buns",B1:C1,B2:C2)+INDEX(B2:C2,MATCH("Loaves",B1:C1,0))',
        '=SUMPRODUCT((B1:C1<>"")*B2:C2)',
    ],
)
def test_each_of_these_is_the_plain_sum(formula, baked):
    result = baked({"D7": formula})
    assert (result.errors, result.variables) == ((), {"Loaves": 8, "Buns": 4})


def test_any_function_of_one_binary_is_linear(baked):
    """With the switch on, 10 loaves give 50 + 30. With it off, they give 50."""
    names = {"cells": None, "cells_1": "B2", "cells_2": "C2"}
    cells = {"D5": "=5*B2+IF(C2=1,30,0)", "D6": "=2*B2"}
    result = baked(cells, names, cells_2_type="binary")
    assert result.objectives[0].value == 80


def test_a_non_linear_formula_that_the_model_does_not_use_is_no_fault(baked):
    assert baked({"G1": "=B2*C2"}).objectives[0].value == 56


def test_text_that_sumproduct_passes_over_is_noticed(baked):
    (warning,) = baked({"C6": "1 h"}).warnings
    assert warning.startswith('Plan!C6: the text "1 h" counts as 0')
