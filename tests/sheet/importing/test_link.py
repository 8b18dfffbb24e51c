"""A Solver model means the same, whether it is linked or imported."""

import openpyxl
import pytest

from tests.support.books import FIRST_SHEET, load, named, named_cells, parts
from tests.support.solver_books import add_solver_model, workshop
from xlfuzzy import solve_file

BOTH = pytest.mark.parametrize("command", ["link", "import"])


@pytest.fixture
def shop(tmp_path):
    return lambda *given, **options: workshop(tmp_path / "shop.xlsx", *given, **options)


@pytest.fixture
def made(cli):
    def make(command, path, *flags):
        make.run = cli(command, path, *flags)
        assert make.run.status == 0, make.run.out + make.run.err
        return path.with_name(f"{path.stem}.fuzzy.xlsx")

    return make


def edited(path, sheet, **cells):
    workbook = load(path)
    for address, value in cells.items():
        workbook[sheet][address] = value
    workbook.save(path)
    return path


def test_linking_changes_nothing_of_the_users_and_solving_fills_their_cells(shop, made):
    output = made("link", path := shop(), "--tolerance", "10%")
    assert parts(output)[FIRST_SHEET] == parts(path)[FIRST_SHEET]
    formulas = [
        named_cells(load(output), f"fz_{key}")[0].value for key in ("constraint_cells", "rhs")
    ]
    assert formulas == ["=Shop!D4", "=Shop!F4"]
    (result,) = solve_file(output)
    sheet = load(result.output, data_only=True)["Shop"]
    assert [sheet[each].value for each in ("B2", "C2", "D3")] == pytest.approx([4.2, 6.3, 125.2])
    assert (result.alpha, result.warnings) == (pytest.approx(0.5), ())


@BOTH
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"more": [("C2", "<=", "=Shop!$B$2/2+1")]}, 122.8),
        ({"more": [("B2:C2", "<=", "=Shop!$B$3:$C$3*1.5")]}, 119.5),
        ({"more": [("B2", "bin", 0)]}, 121),
        ({"more": [("B2", ">=", -2)], "kind": 2}, 94),
        ({"more": [("B2:C2", "<=", 1e30), ("B2", ">=", -1e307)]}, 124),
        ({"cells": {"F5": 14.5}, "more": [("B2:C2", "int", 0)], "rlx": 1}, 124.5),
        ({"cells": {"F5": 14.5}, "more": [("B2:C2", "int", 0)], "rlx": 2}, 124),
        ({"edit": lambda sheet: sheet.defined_names.pop("solver_typ")}, 100),
    ],
)
def test_what_solver_means(command, options, expected, shop, made):
    (result,) = solve_file(made(command, shop(**options)))
    assert (result.status, result.objectives[0].value) == ("optimal", pytest.approx(expected))


@BOTH
def test_a_constant_stays_on_the_left(command, shop, made):
    """The limit of wood is 110, so its tolerance is 11 and not 1."""
    output = made(command, shop({"D4": "=100+B2+C2", "F4": 110}), "--tolerance", "10%")
    assert named(output, "fz_rhs")[:2] + named(output, "fz_tolerance")[:2] == pytest.approx(
        [110, 14, 11, 1.4]
    )
    (result,) = solve_file(output)
    assert result.constraints[0].value == pytest.approx(100 + sum(result.variables.values()))


@BOTH
@pytest.mark.parametrize(
    ("row", "why"),
    [
        (("G1", "=", 8), "as equalities"),
        (("G1", "<=", 1), "at most one"),
        (("G1", ">=", "C2"), "depend on variables"),
        (("G2", "<=", 0), "their limit is 0"),
    ],
)
def test_logic_stays_hard(command, row, why, shop, made):
    output = made(command, shop({"G1": "=B2+C2", "G2": "=B2-C2"}, [row]), "--tolerance", "10%")
    assert named(output, "fz_tolerance")[:3] == pytest.approx([1, 1.4, None])
    assert why in made.run.out


@BOTH
def test_an_objective_that_depends_on_no_variable(command, shop, made):
    (result,) = solve_file(made(command, shop({"D3": None})))
    assert "Warning: Shop!D3: Solver's objective depends on no variable" in made.run.out
    assert "depends on no variable" in result.warnings[0]


def test_a_linked_model_follows_its_source_and_a_copy_says_that_it_is_out_of_date(shop, made):
    """With 9 hours, all go to tables: 2·9 + 100."""
    (linked,) = solve_file(edited(output := made("link", shop()), "Shop", F5=9))
    output.unlink()
    (copy,) = solve_file(edited(made("import", shop()), "Shop", F5=9))
    assert [each.objectives[0].value for each in (linked, copy)] == [118, 124]
    assert (linked.warnings, "has changed since" in copy.warnings[0]) == ((), True)


def test_changing_the_copy_itself_is_no_cause_for_that_warning(shop, made):
    output = made("import", shop())
    cell = named_cells(load(output), "fz_rhs")[1].coordinate
    (result,) = solve_file(edited(output, "Fuzzy Model", **{cell: 9}))
    assert (result.objectives[0].value, result.warnings) == (118, ())


def test_vague_ranges_from_the_command_line(shop, made, solved):
    output = made("link", shop(), "--vague", "Shop!B3:C3=10%", "--vague", "B5:C5=5%")
    typed = {
        "objectives": [["3 ± 10%", "2 ± 10%"]],
        "objective_constant": 100,
        "sense": "max",
        "matrix": [[1, 1], ["2 ± 5%", "1 ± 5%"]],
        "relation": ["<=", "<="],
        "rhs": [10, 14],
    }
    plans = [list(each.variables.values()) for each in (solve_file(output)[0], solved(typed))]
    assert plans[0] == pytest.approx(plans[1])
    assert 2.1 * plans[0][0] + 1.05 * plans[0][1] == pytest.approx(14)


@pytest.mark.parametrize(
    ("flag", "why"),
    [
        ("Shop!B3:C3", "10%"),
        ("Nowhere!B3=10%", "not a range or a name"),
        ("Shop!A3:A5=10%", "no number here"),
        ("Shop!B2:C3=10%", "variable cells"),
    ],
)
def test_a_bad_vague_range(flag, why, shop, cli, tmp_path):
    run = cli("link", shop(), "--vague", flag)
    assert (run.status, why in run.out + run.err) == (2, True)
    assert [file.name for file in tmp_path.iterdir()] == ["shop.xlsx"]


def test_a_limit_is_added_by_typing_in_a_spare_row(shop, made):
    output = made("link", shop())
    keys = {"constraint_cells": "=Shop!C2", "relation": "<=", "rhs": 2}
    cells = {named_cells(load(output), f"fz_{k}")[2].coordinate: v for k, v in keys.items()}
    (result,) = solve_file(edited(output, "Fuzzy Model", **cells))
    assert (result.variables, result.constraints[2].name) == ({"Chairs": 6, "Tables": 2}, "Make")


def test_what_is_typed_where_it_does_not_count_is_noticed(shop, made):
    output = made("link", shop())
    workbook = load(output)
    below = named_cells(workbook, "fz_rhs")[-1].row + 1
    listed, spare = named_cells(workbook, "xlfuzzy_variable_rows")[1::5]
    cells = {f"B{below}": "=Shop!C2", f"C{below}": "<=", f"D{below}": 2}
    cells |= {listed.coordinate: "Shop!B2:D2", spare.coordinate: "Shop!H1"}
    (result,) = solve_file(edited(output, "Fuzzy Model", **cells))
    text = " ".join(result.warnings)
    assert all(f"!{cell}" in text for cell in (listed.coordinate, spare.coordinate))
    assert f"{below}" in text


@BOTH
@pytest.mark.parametrize(
    ("cells", "merged", "variables", "names"),
    [
        (
            {
                "A2": "Harbour",
                "B2": "Small",
                "B3": "Large",
                "A4": "Hill",
                "B4": "Small",
                "B5": "Large",
            },
            ["A2:A3", "A4:A5"],
            "C2:C5",
            ["Harbour, Small", "Harbour, Large", "Hill, Small", "Hill, Large"],
        ),
        (
            {"B1": "Day", "B2": "Q1", "C2": "Q2", "D1": "Night", "D2": "Q1", "E2": "Q2"},
            [],
            "B3:E3",
            ["Day, Q1", "Day, Q2", "Night, Q1", "Night, Q2"],
        ),
        (
            {"C1": 2030, "D1": 2031, "A2": "Oak", "A3": "Ash", "B2": 5.5, "B3": 7},
            [],
            "C2:D3",
            ["Oak, 2030", "Oak, 2031", "Ash, 2030", "Ash, 2031"],
        ),
        ({"A1": "Week", "B1": "Make", "A2": 1, "A3": 2}, [], "B2:B3", ["Week 1", "Week 2"]),
        ({"B1": "Bin", "A2": "Kg", "B2": 1, "C2": 2}, [], "B3:C3", ["Bin 1", "Bin 2"]),
    ],
)
def test_labels_are_read_as_a_reader_would(
    command, cells, merged, variables, names, made, tmp_path
):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    for address, value in (cells | {"A9": "Total", "B9": f"=SUM({variables})"}).items():
        sheet[address] = value
    for area in merged:
        sheet.merge_cells(area)
    add_solver_model(sheet, variables, "B9", [("B9", "<=", 1)])
    workbook.save(tmp_path / "labels.xlsx")
    (result,) = solve_file(made(command, tmp_path / "labels.xlsx"))
    assert (list(result.variables), result.objectives[0].name) == (names, "Total")
