"""Names from the labels and titles of made-up sheets."""

import datetime

import openpyxl
import pytest

from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.reading.cells import labels

_ = None
JAN, FEB = datetime.datetime(2027, 1, 1), datetime.datetime(2027, 2, 1)


def at(cells):
    return Area.parse("Plan", cells)


@pytest.fixture
def book(tmp_path):
    """Open a file with these rows, whose dates have this number format."""

    def make(rows, dates="mmm-yy", merged=()):
        workbook = openpyxl.Workbook()
        sheet = workbook.active
        sheet.title = "Plan"
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.is_date):
            cell.number_format = dates
        for cells in merged:
            sheet.merge_cells(cells)
        workbook.save(tmp_path / "plan.xlsx")
        return FileHost(tmp_path / "plan.xlsx", None).book

    return make


def limits(book, *ranges, variables=(), relations=(), taken=()):
    blocks = list(map(at, variables))
    options = [each for r in ranges for each in labels.candidate_names(book, at(r), blocks)]
    return labels.unique_names(options, taken, relations)


def variables(book, *ranges):
    return labels.unique_names(labels.variable_candidate_names(book, list(map(at, ranges))))


PRODUCTS = [["Product", "Make", "Closing stock"], ["Bolts", 5, 7], ["Nuts", 6, 4]]
MONTHS = [
    ["Make", JAN, FEB],
    ["Bolts", 5, 7],
    [],
    ["Closing stock", JAN, FEB],
    ["Bolts", 5, 7],
    ["Nuts", 6, 4],
]


def test_a_heading_is_added_only_where_labels_clash(book):
    plan = book(PRODUCTS)
    assert limits(plan, "C2:C3") == ["Bolts", "Nuts"]
    assert limits(plan, "B2:B3", "C2:C3") == [
        *("Make, Bolts", "Make, Nuts"),
        *("Closing stock, Bolts", "Closing stock, Nuts"),
    ]


def test_like_tables_are_told_apart_by_their_titles(book):
    plan = book([["Harbour"], *PRODUCTS, [], ["Hill"], *PRODUCTS])
    assert limits(plan, "C3:C4", "C8:C9")[::2] == [
        "Harbour, Closing stock, Bolts",
        "Hill, Closing stock, Bolts",
    ]


def test_limits_on_one_cell_are_told_apart_by_their_relations(book):
    plan = book(PRODUCTS)
    assert limits(plan, "C2", "C2", "B2", relations=[">=", "<=", "<="]) == [
        "Closing stock, Bolts (minimum)",
        "Closing stock, Bolts (maximum)",
        "Make, Bolts",
    ]
    assert limits(plan, "C2", "C2", relations=["<=", "<="]) == ["Bolts", "Bolts 2"]
    budget = book([["Costs"], ["Total cost", 5]])
    assert limits(budget, "B2", relations=["<="], taken=["Total cost"]) == ["Total cost (maximum)"]


@pytest.mark.parametrize(
    ("above", "merged", "title"),
    [
        ([["Closing stock", "North", "South"]], [], "Closing stock"),
        ([["Plan for May"], ["Closing stock", "North", "South"]], [], "Closing stock"),
        ([["Closing stock"], ["Product", "North", "South"]], ["A1:C1"], "Closing stock"),
        ([[_, "Closing stock"], ["Product", "North", "South"]], ["B1:C1"], "Closing stock"),
        ([[], [_, "Regions"], ["Closing stock", "North", "South"]], [], "Closing stock"),
        ([[_, "North", "South"], ["Make"], ["Bolts", 1, 1], ["Stock"]], [], "Stock"),
        ([["Stock", "North", "South"], ["Opening", 3, 3]], [], "Stock"),
        ([["Type your figures in here."], ["Product", "North", "South"]], [], ""),
    ],
)
def test_a_grid_of_limits_starts_with_its_title(book, above, merged, title):
    plan = book([*above, ["Bolts", 5, 7], ["Nuts", 6, 4]], merged=merged)
    cells = f"B{len(above) + 1}:C{len(above) + 2}"
    assert limits(plan, cells)[-1] == f"{title}, Nuts, South".removeprefix(", ")
    assert labels.range_title(plan, at(cells)) == (title or "North, South")
    assert "Nuts, South" in labels.candidate_names(plan, at(cells))[-1]
    assert variables(plan, cells)[-1] == "Nuts, South"


def test_a_row_or_column_has_its_own_label_as_its_title(book):
    plan = book(PRODUCTS)
    assert [labels.range_title(plan, at(r)) for r in ("C2:C3", "B3:C3")] == [
        "Closing stock",
        "Nuts",
    ]


@pytest.mark.parametrize(
    ("dates", "february"),
    [
        ("mmm-yy", "Feb-27"),
        ("dd.mm.yyyy", "01.02.2027"),
        ("mm-dd-yy", "2027-02-01"),  # openpyxl's name for the machine's short date
        ("yyyy", "2027-02-01"),
    ],
)
def test_dates_are_named_as_shown_where_that_tells_them_apart(book, dates, february):
    plan = book(MONTHS, dates)
    assert limits(plan, "B5:C6")[-1] == f"Closing stock, Nuts, {february}"
    assert limits(plan, "B2:C2")[-1] == f"Bolts, {february}"
    assert variables(plan, "B5:C6")[-1] == f"Nuts, {february}"
    assert labels.former_names(plan, at("B5:C6"))[-1][-1] == "Nuts, 2027-02-01 (C6)"


def test_times_are_named_as_shown(book):
    plan = book([["Shift", "Staff"], [datetime.time(6), 3], [datetime.time(14), 5]], "h:mm AM/PM")
    assert limits(plan, "B2:B3") == ["Staff, 6:00 AM", "Staff, 2:00 PM"]


@pytest.mark.parametrize(
    ("rows", "cell", "name"),
    [
        ([["Sent", 1, 2, _, _, "Total cost"], ["Demand", 3, 4, _, _, 9]], "F2", "Total cost"),
        ([[_, "Oak", "Ash", _, "Profit"], ["Wood", 3, 4], [_, _, _, _, 9]], "E3", "Profit"),
        ([[_, "Oak", "Ash", _, "Used"], ["Wood", 3, 4, _, 9]], "E2", "Wood"),
        ([[_, _, _, "Profit"], ["Oak", "Ash", _, 9], [3, 4]], "D2", "Profit"),
        ([[_, _, "$"], ["Profit", _, 9]], "C2", "Profit"),
        ([["Demand", 3, _, _, _, _, 9, "<-- Total cost"]], "G1", "Total cost"),
        ([["Demand", 3, _, _, _, _, 9], [_] * 6 + ["Total cost"]], "G1", "Total cost"),
        ([["Profit", 9, "$ a week"]], "B1", "Profit"),
        ([[_, "Hours", "Cost"], ["Oak", 3, 4], ["Total", 3, 4]], "C3", "Total, Cost"),
        ([[_, "Oak", "Ash"], ["Spent", 3, 4], ["Total", 7]], "B3", "Total"),
        ([["Demand", 3, _, _, _, _, 9, "at most"]], "G1", "Demand"),
        ([[_, ">=", _, "Total cost"], ["Demand", 3, _, 9]], "D2", "Total cost"),
        ([[_, _], [_, 9]], "B2", "B2"),
    ],
)
def test_a_lone_cell_takes_the_label_that_belongs_to_it(book, rows, cell, name):
    assert limits(book(rows), cell) == [name]


@pytest.mark.parametrize("relation", ["<=", "at most", None])
def test_blank_coefficients_do_not_part_a_limit_from_its_label(book, relation):
    rows = [["Oak", _, 1, _, 1], ["Ash", 1, _, _, _], ["Elm", _, _, _, 1], ["Fir", 1, _, 1, _]]
    plan = book([["Limits", _, _, _, _, "Load"], *([*row, 5, relation, 9] for row in rows)])
    assert limits(plan, "F2", "F3", "F4", "F5") == ["Oak", "Ash", "Elm", "Fir"]


def test_a_missing_or_repeated_label_costs_only_its_own_rows_their_names(book):
    words = ["Bolts", _, "Nuts", "Pins", "Rivets", "Pins"]
    plan = book([["Product", "Make"], *([word, 5] for word in words)])
    expected = ["Bolts", "Make (B3)", "Nuts", "Pins (B5)", "Rivets", "Pins (B7)"]
    assert limits(plan, "B2:B7") == expected
    assert [variables(plan, "B2:B7")[row] for row in (0, 2, 4)] == ["Bolts", "Nuts", "Rivets"]


@pytest.mark.parametrize(
    ("head", "numbers", "names"),
    [
        ("Line", [3, 1, 2], ["Line 3", "Line 1", "Line 2"]),
        ("Part no.", [507, 112, 340], ["Part no. 507", "Part no. 112", "Part no. 340"]),
        ("Line", [1, _, 2], ["Line 1", "Make (B3)", "Line 2"]),
        ("Price", [507, 112, 340], ["Make (B2)", "Make (B3)", "Make (B4)"]),
    ],
)
def test_identifiers_name_their_rows_in_any_order(book, head, numbers, names):
    plan = book([[head, "Make"], *([number, 5] for number in numbers)])
    assert limits(plan, "B2:B4") == variables(plan, "B2:B4") == names


def test_labels_are_found_beyond_a_long_table_and_on_the_right(book):
    tall = book([["Plant", "North", "South"], *([f"P{n}", 5, 7] for n in range(90))])
    for blocks in ([], ["B2:C90"]):
        assert limits(tall, "B91:C91", variables=blocks) == ["North", "South"]
    wide = book([["Item"], *([number, *[0] * 60] for number in (1, 2))])
    assert limits(wide, "BI2:BI3") == ["Item 1", "Item 2"]
    after = book([[3, "at most", 40, "Oven hours"], [5, "at least", 20, "Flour"]])
    assert limits(after, "A1:A2") == ["Oven hours", "Flour"]


def test_like_blocks_of_variables_take_their_titles(book):
    rows = [["Bolts", 5, 7], ["Nuts", 6, 4]]
    plan = book([["Make", "North", "South"], *rows, [], ["Buy", "North", "South"], *rows])
    assert variables(plan, "B2:C3", "B6:C7")[::4] == ["Make, Bolts, North", "Buy, Bolts, North"]
