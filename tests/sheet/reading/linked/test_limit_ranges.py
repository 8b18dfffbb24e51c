"""Models with no sheet of their own: limits as named ranges, and constants as names.

The bakery's limits meet at 8 loaves and 4 buns, for 56. All figures are worked by hand.
"""

import pytest

from tests.support.books import define, load
from tests.support.linked_books import bakery, bakery_by_names
from xlfuzzy import solve_file


@pytest.fixture
def solve(tmp_path):
    def run(cells=(), /, **names):
        (result,) = solve_file(bakery_by_names(tmp_path / "bakery.xlsx", cells, **names))
        return result

    return run


def test_names_alone_make_a_model(solve):
    result = solve()
    assert (result.objectives[0].value, result.warnings) == (pytest.approx(56), ())
    assert [(each.name, each.value) for each in result.constraints] == [
        ("Oven hours", 20),
        ("Flour", 12),
    ]
    sheet = load(result.output, data_only=True)["Plan"]
    assert [sheet[cell].value for cell in ("B2", "C2", "D5")] == [8, 4, 56]


@pytest.mark.parametrize(
    ("cells", "names", "best"),
    [
        ({}, {"limit_1_rhs": "12"}, 48),
        ({}, {"limit_2": "B2", "limit_2_relation": '"at most"', "limit_2_rhs": "5"}, 53),
        ({"F6": "<=", "F7": ">="}, {"limit_1_relation": "F6:F7"}, 80),
        ({"B9": 20, "C9": 12}, {"limit_1_rhs": "B9:C9"}, 56),
        ({"E7": "none"}, {}, 80),
        ({"E7": "=B2+4"}, {}, 56),
        ({"E6": 21.5}, {"type": '"Whole numbers"'}, 57),
        ({}, {"max": "5", "min": "-1"}, 45),
        ({"D8": "Total"}, {"limit_1": "D6:D9", "limit_1_rhs": "E6:E9"}, 56),
        # Halfway between the optimum with no tolerance and that with all of it.
        ({}, {"limit_1_share": "0.1"}, 56 * 1.05),
        ({}, {"limit_1_share": "10%"}, 56 * 1.05),
        ({"E6": "=4*5", "E7": "12,0"}, {"limit_1_share": "0.1"}, 56 * 1.05),
        ({"F6": 2, "F7": None}, {"limit_1_tolerance": "F6:F7"}, 57),
        ({"F6": 0.1, "F7": 0}, {"limit_1_share": "F6:F7"}, 57),
        ({}, {"limit_1_tolerance": "1"}, 58),
        # 2.5 a loaf and 1.25 a bun must fit in 20 hours.
        ({}, {"data_1": "B6:C6", "data_1_spread": "0.25"}, 52),
    ],
)
def test_each_part_may_be_a_constant_a_cell_or_a_range(solve, cells, names, best):
    result = solve(cells, **names)
    assert (result.errors, result.warnings) == ((), ())
    assert result.objectives[0].value == pytest.approx(best)


def test_a_goal_program_needs_only_limits(solve):
    names = {"limit_1_relation": '"="', "limit_1_tolerance": "2"}
    result = solve(objective_cells=None, sense=None, **names)
    assert (result.alpha, list(result.variables.values())) == (1, pytest.approx([8, 4]))


def test_ranges_come_after_the_table_in_numeric_order(tmp_path):
    def edit(sheet):
        for number, cell, most in ((10, "$C$2", 3), (2, "$B$2", 7)):
            define(sheet.parent, f"fz_limit_{number}", f"Plan!{cell}")
            define(sheet.parent, f"fz_limit_{number}_relation", '"<="')
            define(sheet.parent, f"fz_limit_{number}_rhs", str(most))

    (result,) = solve_file(bakery(tmp_path / "both.xlsx", edit=edit, satisfaction=[None, None]))
    assert [each.value for each in result.constraints] == [17, 10, 7, 3]


def test_a_matrix_model_takes_constants_too(solved):
    def edit(sheet, _):
        for key, value in {"sense": '"max"', "relation": '"<="', "rhs": "12"}.items():
            define(sheet.parent, f"fz_{key}", value)

    result = solved({"objectives": [[3, 2]], "matrix": [[2, 1]]}, edit)
    assert result.objectives[0].value == 24


@pytest.mark.parametrize(
    ("cells", "names", "cell", "said"),
    [
        ({}, {"limit_1_rhs": None}, "Plan!D6:D7", "fz_limit_1_rhs is missing"),
        ({}, {"limit_1_rhs": "E5:E7"}, "Plan!E5:E7", "the size of fz_limit_1"),
        ({}, {"limit_3_rhs": "5"}, "fz_limit_3_rhs", "has no fz_limit_3"),
        ({}, {"limit_1_relation": '"below"'}, "fz_limit_1_relation", "below"),
        ({}, {"limit_1_rhs": '"lots"'}, "fz_limit_1_rhs", "lots"),
        ({"E7": None}, {}, "Plan!E7", "missing"),
        ({}, {"limit_1_share": "10"}, "fz_limit_1_share", "type 10%"),
        ({}, {"limit_1_tolerance": "-1"}, "fz_limit_1_tolerance", "negative"),
        ({}, {"limit_1_share": "0.1", "limit_1_tolerance": "1"}, "fz_limit_1_share", "clear one"),
        ({"E7": "=B2+4"}, {"limit_1_share": "0.1"}, "fz_limit_1_share", "as an amount"),
        ({"D7": "=B2*C2"}, {}, "Plan!D7", "multipl"),
        ({}, {"sense": '"best"'}, "fz_sense", "best"),
        ({}, {"cells": "5"}, None, "not one block of cells"),
        ({}, {"limit_1": "Plan!#REF!"}, None, "deleted"),
    ],
)
def test_faults_name_their_cell_or_constant(solve, cells, names, cell, said):
    (fault,) = solve(cells, **names).errors
    assert (fault.cell, said in fault.message) == (cell, True), fault


@pytest.mark.parametrize(
    ("cells", "names", "said"),
    [
        ({}, {"limit_1_tolerance": "10%"}, "rename fz_limit_1_tolerance as fz_limit_1_share"),
        ({"D7": None}, {}, "Plan!D7: this has a limit in fz_limit_1_rhs but no formula"),
        ({"D8": "=B8*B2+C8*C2", "B8": 1, "C8": 3, "E8": 15}, {}, "Plan!D8: this looks like"),
    ],
)
def test_warnings(solve, cells, names, said):
    (warning,) = solve(cells, **names).warnings
    assert said in warning


def test_a_copy_of_the_sheet_is_a_second_model_with_the_same_constants(tmp_path):
    def edit(sheet):
        copy = sheet.parent.copy_worksheet(sheet)
        copy.title, copy["E6"], copy["E7"] = "Twice", 40, 24
        for name, each in sheet.parent.defined_names.items():
            if "Plan!" in each.attr_text:
                define(copy, name, each.attr_text.replace("Plan!", "Twice!"))

    results = solve_file(bakery_by_names(tmp_path / "two.xlsx", (), edit))
    assert [(each.model, each.objectives[0].value) for each in results] == [
        (None, 56),
        ("Twice", 112),
    ]


def test_another_sheets_model_does_not_take_the_constants(tmp_path):
    def edit(sheet):
        other = sheet.parent.create_sheet("Other")
        other.append([0, "=2*A1", "max", "=A1", "<=", 2.5])
        keys = ("cells", "objective_cells", "sense", "constraint_cells", "relation", "rhs")
        for key, column in zip(keys, "ABCDEF", strict=True):
            define(other, f"fz_{key}", f"Other!${column}$1")

    _, other = solve_file(bakery_by_names(tmp_path / "two.xlsx", (), edit, type='"integer"'))
    assert other.objectives[0].value == 5
