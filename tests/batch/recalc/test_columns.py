"""Where NumPy gives a row of a filled-down column a number, the evaluator gives the same."""

import math
import random

import openpyxl
import pytest

from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.batch.recalc import columns
from xlfuzzy.calc.parsing.syntax import Call, Chain, parse, walk
from xlfuzzy.grid.area import Area

ROWS, FIRST_COLUMN = 200, 10
# A and B hold numbers of either sign, C small whole numbers, and D numbers, blanks and text.
FORMULAS = [
    *(f"A@{sign}{column}@" for sign in [*"+-*/^<>", "<=", ">="] for column in "CD"),
    *(f"INT(A@){sign}C@" for sign in ("=", "<>")),
    *(f"{name}({column}@)" for name in ("ABS", "INT", "SQRT", "EXP", "LN") for column in "AD"),
    *(f"{name}(A@*B@,C@)" for name in ("MOD", "POWER", "ROUND", "ROUNDUP", "ROUNDDOWN")),
    *(
        f"{name}({cells})"
        for name in ("SUM", "AVERAGE", "PRODUCT", "MAX", "MIN", "AND", "OR")
        for cells in ("A@:C@,2", "C@:D@")
    ),
    *(f"{name}(D$1:D@)" for name in ("SUM", "MAX", "MIN")),
    "IF(C@,A@,D@)",
    'IF(D@="oak",A@,-B@%)',
    "IFERROR(A@/C@,B@)",
    "IFERROR(SQRT(A@),-1)",
    "SUMPRODUCT(B@:D@,$A$1:$C$1)",
    "A@*CHOOSE(C@+3,5,6,7,8,9)",
]


@pytest.fixture(scope="module")
def calculation(tmp_path_factory):
    draw, workbook = random.Random(0), openpyxl.Workbook()
    for row in range(1, ROWS + 1):
        a, b = (round(draw.uniform(-9, 9), draw.randint(0, 2)) for _ in range(2))
        inputs = [a, b, draw.randint(-2, 2), draw.choice([a, b, b, 0, None, "oak"])]
        formulas = [f"={text.replace('@', str(row))}" for text in FORMULAS]
        workbook.active.append([*inputs, *[None] * (FIRST_COLUMN - 5), *formulas])
    workbook.save(path := tmp_path_factory.mktemp("columns") / "columns.xlsx")
    return FileHost(path, None).book.calculation


def same(number, value):
    is_number = isinstance(value, float | bool)
    return is_number and math.isclose(number, value, rel_tol=1e-12, abs_tol=1e-12)


@pytest.mark.parametrize("text", FORMULAS)
def test_numpy_and_the_evaluator_agree(text, calculation):
    engine, at = calculation.engine, FIRST_COLUMN + FORMULAS.index(text)
    ((fill, places),) = calculation.graph.runs_in(Area("Sheet", 1, at, ROWS, at))
    evaluator = engine.evaluator()
    numbers = columns.VectorisedColumn(evaluator, engine.stored, fill, places, ROWS).numbers()
    rows = [place for place in places if math.isfinite(numbers[place])]
    values = [evaluator.evaluate(fill.formula(place))[0][0] for place in rows]
    # They differ on 0^0, but a formula with a caveat is never called stale.
    differing = [
        (place + 1, numbers[place], value)
        for place, value in zip(rows, values, strict=True)
        if fill.formula(place) not in evaluator.caveats and not same(numbers[place], value)
    ]
    assert differing == []
    assert len(rows) > ROWS / 5


def test_every_vectorised_function_and_operator_is_among_the_formulas():
    nodes = [node for text in FORMULAS for node in walk(parse(text.replace("@", "1")))]
    used = {node.name for node in nodes if isinstance(node, Call)}
    used |= {sign for node in nodes if isinstance(node, Chain) for sign, _ in node.rest}
    functions = (name for name, _ in columns._FUNCTIONS)
    assert {*columns._OPERATORS, *functions, *columns._AGGREGATES, "SUMPRODUCT"} <= used
