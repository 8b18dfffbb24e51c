"""Stored values behind a model are checked, and a long column of them without a walk down it."""

import itertools

import pytest
import xlsxwriter

from xlfuzzy import solve_file
from xlfuzzy.batch.recalc.file_evaluator import FileEvaluator

ROWS = 400
PRICES = {"oak": 3.5, "ash": 2.25, "elm": 4.0}
LINES = [(list(PRICES)[row % 3], row % 17 + 1, row / 8 + 1) for row in range(ROWS)]
RUNNING = list(itertools.accumulate(line[2] for line in LINES))
# In row #, the wood is in A, a count in B and a length in C. The formula is in D.
COLUMNS = {
    "B#*C#-1": [count * length - 1 for _, count, length in LINES],
    "ROUND(B#*C#*2,2)": [round(count * length * 2, 2) for _, count, length in LINES],
    "SUM(B#:C#)+MAX(B#,5)": [count + length + max(count, 5) for _, count, length in LINES],
    "SUMPRODUCT(B#:C#,$H$1:$I$1)": [2 * count + 3 * length for _, count, length in LINES],
    'IF(A#="oak",C#,B#/$H$1)': [c if a == "oak" else b / 2 for a, b, c in LINES],
    "C#*VLOOKUP(A#,$F$1:$G$3,2,FALSE)": [length * PRICES[wood] for wood, _, length in LINES],
    "SUM(C$2:C#)": RUNNING,
    "D^+C#": RUNNING,
    "UPPER(A#)": [wood.upper() for wood, _, _ in LINES],
}


def ledger(path, formula, values, limit=None):
    limit = limit or sum(value for value in values if not isinstance(value, str)) + 1
    with xlsxwriter.Workbook(path) as workbook:
        model, data = workbook.add_worksheet("Model"), workbook.add_worksheet("Data")
        ranges = {"objectives": 1, "sense": "max", "matrix": 1, "relation": "<=", "rhs": None}
        for place, (name, value) in enumerate(ranges.items()):
            model.write(2 * place, 1, value)
            workbook.define_name(f"fz_{name}", f"=Model!$B${2 * place + 1}")
        model.write_formula("B9", "=SUM(Data!D:D)+1", None, limit)
        data.write_column("F1", PRICES)
        data.write_column("G1", PRICES.values())
        data.write_row("H1", [2, 3])
        for row, (line, value) in enumerate(zip(LINES, values, strict=True), start=2):
            data.write_row(f"A{row}", line)
            text = formula.replace("#", str(row)).replace("^", str(row - 1))
            data.write_formula(f"D{row}", f"={text}", None, value)
    return solve_file(path, write=False)[0]


@pytest.mark.parametrize("formula", COLUMNS)
def test_a_column_that_holds_is_cleared_all_at_once(formula, tmp_path, monkeypatch):
    tried, evaluate_for_check = [], FileEvaluator.evaluate_for_check
    monkeypatch.setattr(
        FileEvaluator,
        "evaluate_for_check",
        lambda *given: tried.append(1) or evaluate_for_check(*given),
    )
    assert ledger(tmp_path / "ledger.xlsx", formula, COLUMNS[formula]).warnings == ()
    assert 1 <= len(tried) <= 4


@pytest.mark.parametrize("formula", COLUMNS)
def test_one_stale_cell_in_a_column_is_named(formula, tmp_path):
    values = list(COLUMNS[formula])
    values[298] += "S" if isinstance(values[298], str) else 0.01
    (warning,) = ledger(tmp_path / "ledger.xlsx", formula, values).warnings
    assert warning.startswith("Data!D300")
    assert "the stored value was used" in warning


def test_a_stale_total_is_named(tmp_path):
    (warning,) = ledger(tmp_path / "ledger.xlsx", "B#*C#-1", COLUMNS["B#*C#-1"], 7).warnings
    assert warning.startswith("Model!B9: the stored value was used")


def test_placeholder_zeros_in_a_column_are_calculated(tmp_path):
    values = [value if place % 5 else 0 for place, value in enumerate(RUNNING)]
    result = ledger(tmp_path / "ledger.xlsx", "D^+C#", values, sum(RUNNING) + 1)
    assert result.warnings == ()
