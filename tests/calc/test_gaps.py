"""Text and blanks among a model's numbers are named, unless they are harmless or plainly mean 0."""

import math

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from scipy.optimize import linprog

from tests.support.linked_books import bakery
from tests.support.solver_books import add_solver_model
from xlfuzzy import solve_file
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.batch.import_file import import_file, link_file
from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.values.arithmetic import VariableBounds
from xlfuzzy.excel.workbook.sheets import ExcelSheets
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError

RATES = [[14, 22, 31, 26], [27, 12, 19, 33], [35, 28, 16, 21]]
CAPACITIES, ORDERS = [520, 420, 300], [300, 350, 320, 260]
AMOUNT = VariableBounds(0.0, math.inf, False)
TOTAL = "=SUMPRODUCT(B2:E4,B7:E9)"


def transport(path, cells=(), limits=()):
    """Made-up rates in B2:E4, amounts in B7:E9 and their cost in B13, as a Solver model."""
    workbook = openpyxl.Workbook()
    sheet, plants = workbook.active, ["Harbour", "Hill", "Valley"]
    sheet.title = "Plan"
    sheet.append(["Rate", "North", "East", "South", "West"])
    for row, (plant, rates, capacity) in enumerate(zip(plants, RATES, CAPACITIES, strict=True), 7):
        for column, value in enumerate([plant, *rates], start=1):
            sheet.cell(row - 5, column, value)
        sheet[f"A{row}"], sheet[f"F{row}"], sheet[f"G{row}"] = (
            plant,
            f"=SUM(B{row}:E{row})",
            capacity,
        )
    for column, order in zip("BCDE", ORDERS, strict=True):
        sheet[f"{column}10"], sheet[f"{column}11"] = f"=SUM({column}7:{column}9)", order
    for address, value in ({"B13": TOTAL} | dict(cells)).items():
        sheet[address] = value
    rows = [("F7:F9", "<=", "G7:G9"), ("B10:E10", ">=", "B11:E11"), *limits]
    add_solver_model(sheet, "B7:E9", "B13", rows, kind=2)
    workbook.save(path)
    return path


@pytest.fixture
def derived(tmp_path):
    """Evaluates some cells of that sheet, given its changes and its variable cells."""

    def derive(cells, variables="B7:E9", roots=("B13", "F7:F9")):
        sheets = FileHost(transport(tmp_path / "plan.xlsx", cells), None).book.sheets()
        block = Area.parse("Plan", variables)
        derivation = Derivation(sheets, [block], [AMOUNT] * block.size)
        for area in (Area.parse("Plan", root) for root in roots):
            for value, cell in zip(derivation.values(area), area.items(), strict=True):
                derivation.form(value, cell)
        return derivation

    return derive


def named(derivation):
    return [warning.partition(": ")[0] for warning in derivation.text_warnings()]


def grid_of(formula):
    """H2:K4 with a formula on each route's {rate}, {amount}, {plant} and {region}."""
    return {
        f"{there}{row}": formula.format(
            rate=f"{here}{row}", amount=f"{here}{row + 5}", plant=f"A{row}", region=f"{here}1"
        )
        for row in (2, 3, 4)
        for here, there in zip("BCDE", "HIJK", strict=True)
    }


def by_way_of(formula):
    return grid_of(formula) | {"B13": "=SUMPRODUCT(H2:K4,B7:E9)"}


def added_up(formula):
    return grid_of(formula) | {"B13": "=SUM(H2:K4)"}


TAKE_TEXT = {
    "sumproduct": {},
    "copies": by_way_of("={rate}"),
    "index": by_way_of("=INDEX(B2:E4,MATCH({plant},A2:A4,0),MATCH({region},B1:E1,0))"),
    "vlookup": by_way_of("=VLOOKUP({plant},A:E,MATCH({region},A1:E1,0),FALSE)"),
    "sumif": added_up("=SUMIF(A2:A4,{plant},INDEX(B2:E4,0,MATCH({region},B1:E1,0)))*{amount}"),
    "iferror": by_way_of('=IFERROR({rate}*1.1,"")'),
    "isnumber": added_up("=IF(ISNUMBER({rate}),{rate}*{amount},0)"),
    "offset": {"B13": "=SUMPRODUCT(OFFSET(A1,1,1,3,4),B7:E9)"},
}
REFUSE_TEXT = {
    "times": {"B13": "=SUMPRODUCT(B2:E4*B7:E9)"},
    "each route": added_up("={rate}*{amount}"),
    "in two steps": by_way_of("={rate}*1.1") | {"M1": "=J2+1", "B13": "=M1*D7"},
    "copies": grid_of("={rate}") | {"B13": "=SUMPRODUCT(H2:K4*B7:E9)"},
    "rounded": by_way_of("=ROUND(2.5+{rate}*1.07,1)"),
}


@pytest.mark.parametrize("gap", ["n/a", "–", None, "shut till May"])
@pytest.mark.parametrize("layout", TAKE_TEXT)
def test_a_gap_is_named_however_it_reaches_the_model(layout, gap, derived):
    (warning,) = derived(TAKE_TEXT[layout] | {"D2": gap}).text_warnings()
    assert warning.startswith("Plan!D2: ")
    assert warning.endswith("add the limit Plan!D7 = 0.")


@pytest.mark.parametrize("layout", REFUSE_TEXT)
def test_an_operator_takes_a_blank_with_a_warning_and_refuses_text_by_address(layout, derived):
    assert named(derived(REFUSE_TEXT[layout] | {"D2": None})) == ["Plan!D2"]
    with pytest.raises(InputError, match='the text "n/a" in Plan!D2; type a number'):
        derived(REFUSE_TEXT[layout] | {"D2": "n/a"})


@pytest.mark.parametrize("gap", ["-", None])
def test_mmult_refuses_both_by_address(gap, derived):
    total = ArrayFormula("B13", "=SUM(MMULT(B2:E2,TRANSPOSE(B7:E7)))")
    with pytest.raises(InputError, match="in Plan!D2; type a number"):
        derived({"B13": total, "D2": gap})


def test_many_closed_routes_make_one_warning(derived):
    cells = {"B2": None, "C2": None, "E3": "-", "B4": "n/a", "D4": None}
    assert named(derived(cells)) == ["Plan!B2:C2, Plan!E3, Plan!B4 and Plan!D4"]


def test_a_gap_in_what_is_only_added_is_named(derived):
    assert named(derived({"B13": f"{TOTAL}+SUM(B11:E11)", "C11": "tbd"})) == ["Plan!C11"]


@pytest.mark.parametrize(
    "cells",
    [
        by_way_of("=IF(ISNUMBER({rate}),{rate},9999)") | {"D2": "n/a"},
        by_way_of('=IF({rate}="",9999,{rate})') | {"D2": None},
        {"B13": '=VLOOKUP("Hill",A2:E4,4,FALSE)*D8', "D2": "n/a", "C3": None},
        {"B13": "=AVERAGE(B2:E2)*B7+MAX(B3:E3)*B8", "D2": "n/a", "C3": None},
        {"B13": "=SUMPRODUCT(A1:E4,A6:E9)"},
    ],
)
def test_a_gap_that_does_not_count_as_zero_is_passed_over(cells, derived):
    assert named(derived(cells)) == []


def recipe(*rows):
    """These rows in B2:E4, each multiplied by the variables in B7:E7."""
    cells = {
        f"{c}{r}": v for r, row in enumerate(rows, 2) for c, v in zip("BCDE", row, strict=True)
    }
    return cells | {f"F{r + 5}": f"=SUMPRODUCT(B{r}:E{r},B7:E7)" for r in (2, 3, 4)}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (([2, None, 4, None], [None, 3, 1, None], [5, None, None, 2]), []),
        (([2, "-", 4, "-"], ["-", 3, 1, 6], [5, 2, "-", 2]), []),
        (([1, 1, 1, 1], [1, None, 1, 1], [-1, 1, 1, 1]), []),
        (([2, 3, None, None], [1, 4, None, None], [None] * 4), []),
        (([2, 3, 4, None], [1, 4, 2, None], [7, 1, 1, None]), []),
        (([2, 7, 4, 1], [6, None, 1, 2], [5, 3, 3, 2]), ["Plan!C3"]),
        (([2, 0, 4, None], [0, None, 1, 2], [5, 3, 0, 2]), ["Plan!E2 and Plan!C3"]),
        (([2, None, 4, None], [None, 3, "n/a", None], [5, None, None, 2]), ["Plan!D3"]),
    ],
)
def test_sparse_recipes_and_spare_places_plainly_mean_zero(rows, expected, derived):
    assert named(derived(recipe(*rows), "B7:E7", ["F7:F9"])) == expected


@pytest.mark.parametrize(
    ("label", "use", "expected"),
    [(None, "=SUM(B7:E7)", []), (None, "=3*E7", ["Plan!E2"]), ("West", "=E7", ["Plan!E2"])],
)
def test_a_blank_at_the_end_of_a_list_is_spare_unless_it_is_in_use(label, use, expected, derived):
    cells = {"B13": "=SUMPRODUCT(B2:E2,B7:E7)", "E1": label, "E2": None, "F7": use}
    assert named(derived(cells, "B7:E7", ["B13", "F7"])) == expected


def test_spare_rows_of_routes_are_passed_over(derived):
    assert named(derived(dict.fromkeys(["B4", "C4", "D4", "E4"]))) == []


def least_cost(rate, most=None, capacities=CAPACITIES):
    """The optimum from SciPy, with this rate and this maximum from Harbour to South."""
    costs = [cost for row in RATES for cost in row]
    costs[2] = rate
    sent = [[float(at // 4 == plant) for at in range(12)] for plant in range(3)]
    received = [[-float(at % 4 == region) for at in range(12)] for region in range(4)]
    bounds = [(0, most if at == 2 else None) for at in range(12)]
    return linprog(costs, sent + received, [*capacities, *(-o for o in ORDERS)], bounds=bounds).fun


@pytest.mark.parametrize(
    ("cells", "limits", "expected"),
    [
        ({"D2": 9}, [], least_cost(9)),
        ({"D2": 0}, [], least_cost(0)),
        ({"D2": "n/a"}, [("D7", "=", 0)], least_cost(0, most=0)),
        ({"G8": 1e30}, [], least_cost(31, capacities=[520, 9999, 300])),
    ],
)
def test_each_cure_ends_the_warning_and_gives_the_right_plan(cells, limits, expected, tmp_path):
    source, linked = transport(tmp_path / "plan.xlsx", cells, limits), tmp_path / "linked.xlsx"
    (outcome,), _ = link_file(source, linked, 0.0, [])
    (result,) = solve_file(linked, write=False)
    assert (outcome.warnings, result.warnings) == ((), ())
    assert result.objectives[0].value == pytest.approx(expected)


def test_link_import_and_solve_all_warn(tmp_path):
    source = transport(tmp_path / "plan.xlsx", {"D2": "n/a", "C11": None})
    (imported,), _ = import_file(source, tmp_path / "imported.xlsx", 0.1)
    (linked,), _ = link_file(source, tmp_path / "linked.xlsx", 0.1, [("B2:E4", 0.1)])
    (solved,) = solve_file(tmp_path / "linked.xlsx", write=False, trials=0)
    for outcome in (imported, linked, solved):
        assert [each.partition(": ")[0] for each in outcome.warnings] == ["Plan!D2", "Plan!C11"]


@pytest.mark.parametrize(
    ("limit", "blank"),
    [
        (None, "G8"),
        ("=M2", "M2"),
        ("=+M1", "M3"),
        ('=VLOOKUP("Hill",A2:G4,7,FALSE)', "G3"),
        ("=M2+400", None),
        ("=D8", None),
        (0, None),
    ],
)
def test_a_limit_that_reads_a_blank_names_that_cell(limit, blank, derived):
    warnings = derived({"G8": limit, "M1": "=M3"}).blank_limit_warnings([Area("Plan", 7, 7, 9, 7)])
    assert [each.partition(": ")[0] for each in warnings] == [f"Plan!{blank}"] * bool(blank)


def test_a_number_typed_with_its_unit_is_named_through_a_sum(tmp_path):
    cells = {"G1": 5, "G2": "4 h", "G3": 11, "E6": "=SUM(G1:G3)"}
    (result,) = solve_file(bakery(tmp_path / "bakery.xlsx", cells), write=False)
    (warning,) = result.warnings
    assert warning.startswith('Plan!G2: the text "4 h" counts as 0. Type it as a plain number')


def test_an_open_workbook_has_the_same_warnings():
    records = [["outline", "b0"], ["used", "Plan", "A1:D3"], ["formulas", "Plan"]]
    records.append(["formula", "Plan", "A3", "normal", "SUMPRODUCT(A1:D1,A2:D2)"])
    records.append(["formula", "Plan", "B3", "normal", "D3"])
    values = ["n4", "sn/a", "", "n7", *["n0"] * 6, "", ""]
    sheets = ExcelSheets(records, lambda want: [["bare", "Plan", "A1:D3", *values]])
    derivation = Derivation(sheets, [Area("Plan", 2, 1, 2, 4)], [AMOUNT] * 4)
    derivation.values(Area("Plan", 3, 1, 3, 2))
    assert named(derivation) == ["Plan!B1"]
    (warning,) = derivation.blank_limit_warnings([Area.at("Plan", 3, 2)])
    assert warning.startswith("Plan!D3: a limit reads this blank cell as 0")
