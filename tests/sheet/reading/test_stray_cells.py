"""Rows and columns that were typed outside the model's ranges."""

import shutil

import pytest

from tests.support.books import ROOT, define, load, named_cells
from xlfuzzy import solve_file

TABLE = [
    [None, "Chairs", "Tables"],
    ["Profit", 3, 2, "max"],
    [],
    ["Wood", 1, 1, "<=", 10],
    ["Hours", 2, 1, "<=", 14],
]
NAMES = {
    "variables": "B1:C1",
    "objectives": "B2:C2",
    "sense": "D2",
    "matrix": "B4:C5",
    "relation": "D4:D5",
    "rhs": "E4:E5",
    "settings": "A50:B50",
}
TERMS = {
    "variables": [["a", "b"]],
    "objective_names": "z",
    "sense": "max",
    "constraint_names": "c",
    "relation": "<=",
    "rhs": 1,
    "terms": [["z", "a", 1], ["c", "a", 1]],
}


@pytest.fixture
def warnings_with(solved):
    def warnings(**typed):
        def edit(sheet, _):
            for row in TABLE:
                sheet.append(row)
            for key, cells in NAMES.items():
                define(sheet.parent, f"fz_{key}", f"Model!{cells}")
            for address, line in typed.items():
                for across, value in enumerate(line):
                    sheet[address].offset(0, across).value = value

        result = solved({}, edit)
        assert result.has_plan
        return [warning for warning in result.warnings if "outside" in warning]

    return warnings


@pytest.mark.parametrize(
    ("typed", "start"),
    [
        ({"A6": ["Cap", None, "(0.9, 1, 1.1)", "<=", 3]}, "Model!C6: this number lies just"),
        ({"A6": ["Cap", "1,5"]}, "Model!B6: this number lies just outside fz_matrix"),
        ({"A9": ["Cap", None, 1, "≤", 3]}, "Model!D9: this row looks like a constraint"),
        ({"A150": ["Cap", "=B4", None, ">=", "=E4"]}, "Model!D150: this row looks like a con"),
        ({"A8": ["Cap", None, 1, None, "3 ± 1"]}, "Model!E8: this row looks like a constraint"),
        ({"A20": ["Waste", 1, 1, "Minimise"]}, "Model!D20: this row looks like an objective"),
        ({"H2": [5], "H5": ["[1, 2]"]}, "Model!H2: this column looks like a variable"),
        ({"G1": ["Stools"], "G2": [5]}, "Model!G2: this column looks like a variable"),
        ({"A53": ["Method", "crisp"]}, "Model!A53: this row looks like a setting"),
    ],
)
def test_a_stray_line_is_pointed_out_once(typed, start, warnings_with):
    (warning,) = warnings_with(**typed)
    assert warning.startswith(start)


@pytest.mark.parametrize(
    "typed",
    [
        {"A6": ["Notes", "(see the memo)", "ask Sales"]},
        {"A8": ["Last year's plan", 4, 6]},
        {"A8": ["Total", "=SUM(B4:B5)", "=SUM(C4:C5)", None, "=SUM(E4:E5)"]},
        {"H1": ["Total"], "H2": ["=B2+C2"], "H4": ["=B4+C4"]},
        {"A8": ["Signs", None, None, "<=", "at most"]},
    ],
)
def test_notes_and_totals_are_not_pointed_out(typed, warnings_with):
    assert warnings_with(**typed) == []


def test_many_rows_give_few_warnings(warnings_with):
    warnings = warnings_with(**{f"B{row}": [1, 1, "<=", row] for row in range(8, 18)})
    assert (len(warnings), warnings[-1].endswith("There are 7 more.")) == (3, True)


def test_a_term_below_the_long_form(solved):
    def edit(sheet, _):
        sheet["B20"], sheet["C20"], sheet["D20"] = "c", "b", 2

    assert solved(TERMS, edit).warnings[0].startswith("Model!B20: this row looks like a term")


def test_a_row_below_a_templates_table(tmp_path):
    path = shutil.copy(ROOT / "templates" / "concrete_plant.xlsx", tmp_path)
    workbook = load(path)
    for name, value in (("matrix", 1), ("relation", "<="), ("rhs", 700)):
        last = named_cells(workbook, f"fz_{name}")[-1]
        last.parent.cell(150, last.column, value)
    workbook.save(path)
    assert "150: this row looks like a constraint" in solve_file(path)[0].warnings[0]
