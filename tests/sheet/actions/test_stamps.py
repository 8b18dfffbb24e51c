"""Results say when they were solved, and check says what has changed since."""

import shutil
from datetime import UTC, datetime

import pytest

from tests.support.books import ROOT, define, load, named_cells, place, rows_of
from tests.support.linked_books import bakery
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy import solve_file
from xlfuzzy.sheet.solving import stamp

SOLVED = "was solved on 2026-03-09 at 14:05 UTC+01:00"
VAGUE = {"names": {"data_1": "B3:C4"}, "data_1_spread": 0.1, "tolerance": [2, 1], "max": 50}


@pytest.fixture
def changed(cli):
    """What `check --json` finds changed: a list for each model, with an entry for each sheet."""

    def check(path, *options):
        lines = cli("check", path, "--json", *options).lines
        return [[sheet["changed"] for sheet in line["results"]] for line in lines]

    return check


def solve(path, **settings):
    solve_file(path, in_place=True, **settings)
    return path


def edit(path, change):
    change(workbook := load(path))
    workbook.save(path)
    return path


def retype(path, name, value, at=0, sheet=None):
    """Type over one cell of a named range, or a cell of the sheet Plan."""

    def change(workbook):
        cell = named_cells(workbook, name, sheet)[at] if "_" in name else workbook["Plan"][name]
        cell.value = value

    return edit(path, change)


def test_both_sheets_say_when_and_alpha_stays_in_its_cell(book, cli, monkeypatch):
    monkeypatch.setattr("xlfuzzy.sheet.actions.stamps.now", stamp.now)
    path, before = book(SHOP), datetime.now(UTC).replace(microsecond=0)
    cli("compare", solve(path), "--in-place")
    (line,) = cli("check", path, "--json").lines
    assert [each["sheet"] for each in line["results"]] == ["Fuzzy Results", "Fuzzy Comparison"]
    for each in line["results"]:
        time = datetime.fromisoformat(each["solved_at"])
        assert before <= time <= datetime.now(UTC)
        assert f"Solved on {time:%Y-%m-%d at %H:%M}" in load(path)[each["sheet"]]["A3"].value
    assert load(path)["Fuzzy Results"]["B6"].value == pytest.approx(SHOP_ALPHA)


def test_check_says_which_of_the_two_it_is(tmp_path, cli):
    path = solve(bakery(tmp_path / "b.xlsx"))
    assert cli("check", path).out.splitlines()[1:] == [
        f"  Fuzzy Results {SOLVED}, and is up to date."
    ]
    run = cli("check", retype(path, "B2", 9))
    assert "Warning: Plan!B2:C2 no longer holds the plan of Fuzzy Results" in run.out
    assert (run.status, "The data have not changed." in run.out) == (0, True)
    (line,) = cli("check", retype(retype(path, "B2", 8), "E6", 21), "--json").lines
    assert line["warnings"] == [
        f"Fuzzy Results {SOLVED}, and the model's data have changed since. It is out of date. "
        "Solve again."
    ]
    assert line["results"] == [
        {"sheet": "Fuzzy Results", "solved_at": "2026-03-09T14:05:07+01:00", "changed": ["data"]}
    ]


@pytest.mark.parametrize(
    ("cell", "value", "expected"),
    [
        ("B3", 9.01, ["data"]),
        ("D7", "=B7*B2+2*C7*C2", ["data"]),
        ("D5", "=SUMPRODUCT(B5:C5,B2:C2)-100", ["data"]),
        ("fz_data_1_spread", 0.11, ["data"]),
        ("fz_tolerance", 3, ["data"]),
        ("fz_relation", "=", ["data"]),
        ("fz_max", 51, ["data"]),
        ("C2", None, ["plan"]),
        ("C2", "four", ["plan"]),
        ("A6", "Hours in the oven", []),
        ("G9", 77, []),
        ("D7", "=SUMPRODUCT(B7:C7,B2:C2)", []),
        ("B6", "=1/0", None),
    ],
)
def test_an_edit_of_a_linked_model(cell, value, expected, tmp_path, changed):
    path = solve(bakery(tmp_path / "b.xlsx", **VAGUE), trials=0)
    assert changed(retype(path, cell, value)) == [[expected]]


def test_a_deleted_variable_is_a_change_of_data_and_no_typing_over(tmp_path, changed):
    path = solve(bakery(tmp_path / "b.xlsx"))
    edit(path, lambda workbook: define(workbook, "fz_cells", "Plan!$B$2"))
    assert changed(path) == [[["data"]]]


def test_like_spreads_in_a_quotient(tmp_path, changed):
    path = solve(bakery(tmp_path / "b.xlsx", {"B5": "=B3/B4", "C5": "=C3/C4"}, **VAGUE), trials=0)
    assert changed(path) == [[[]]]
    assert changed(retype(path, "fz_data_1_spread", 0.2)) == [[["data"]]]


def test_a_plan_shown_as_a_time(tmp_path, changed):
    def as_time(sheet):
        sheet["B2"].number_format = "[h]:mm"

    path = solve(bakery(tmp_path / "b.xlsx", edit=as_time))
    assert changed(path) == [[[]]]
    assert changed(retype(path, "B2", 0.5)) == [[["plan"]]]


def test_a_matrix_model_and_its_solution_range(book, changed):
    path = solve(book(SHOP | SHOP_RESULTS))
    assert changed(path) == [[[]]]
    assert changed(retype(path, "fz_solution", 5)) == [[["plan"]]]
    assert changed(retype(path, "fz_rhs", 11)) == [[["data", "plan"]]]
    assert changed(solve(path)) == [[[]]]


def test_overrides_are_no_change_and_typed_settings_are(book, changed, cli):
    path = book(SHOP | {"settings": {"method": "augmented", "level": 0.3}})
    cli("compare", solve(path, method="weighted", delta=0.5), "--in-place", "--set", "level=0.9")
    assert changed(path) == changed(path, "--set", "level=1") == [[[], []]]
    assert changed(retype(path, "fz_settings", "weighted", 1)) == [[[], []]]
    assert changed(retype(path, "fz_settings", "auto", 1)) == [[["settings"], []]]
    assert "the setting method has changed" in cli("check", path).out
    retype(path, "fz_settings", 0.4, 3)
    assert changed(path) == changed(path, "--set", "level=0.3") == [[["settings"], ["settings"]]]


def test_each_of_several_models_keeps_its_own_stamp(book, changed, cli):
    def add_models(sheet, _):
        for title, wood in (("North", 10), ("South", 12), ("West", 10)):
            place(sheet.parent.create_sheet(title), SHOP | {"rhs": [wood, 4]}, local=True)

    def swap_titles(workbook):
        north, south = workbook["North"], workbook["South"]
        for sheet, old, new in ((north, "North", "x"), (south, "South", "North")):
            rename(sheet, old, new)
        rename(north, "x", "South")

    def rename(sheet, old, new):
        sheet.title = new
        for name in sheet.defined_names.values():
            name.attr_text = name.attr_text.replace(old, new)

    path = solve(book({}, add_models))
    assert changed(edit(path, swap_titles)) == [[[]]] * 3
    assert changed(retype(path, "fz_rhs", 12, sheet="West")) == [[[]], [[]], [["data"]]]
    lines = cli("check", edit(path, lambda w: rename(w["West"], "West", "East")), "--json").lines
    assert [(r["sheet"], r["changed"]) for line in lines for r in line["results"]] == [
        ("Fuzzy Results", []),
        ("Fuzzy Results (South)", []),
        ("Fuzzy Results (West)", ["data"]),
    ]
    edit(path, lambda w: place(w.create_sheet("New"), SHOP | {"rhs": [9, 4]}, local=True))
    assert changed(path)[-1] == []


def test_a_plan_that_a_later_model_replaced_was_not_typed_over(tmp_path, changed):
    def second_model(sheet):
        other = sheet.parent.create_sheet("Other")
        rows = {"constraint_cells": "=Plan!D7", "relation": "<=", "rhs": 3}
        place(other, {"objective_cells": "=Plan!D5", "sense": "max", **rows}, local=True)
        define(other, "fz_cells", "Plan!$B$2:$C$2")

    path = solve(bakery(tmp_path / "b.xlsx", edit=second_model))
    assert changed(path) == [[[]], [[]]]
    assert changed(retype(path, "B2", 1)) == [[[]], [["plan"]]]


def test_with_no_plan_only_the_data_count(tmp_path, changed):
    path = solve(bakery(tmp_path / "b.xlsx", {"E7": -1}))
    assert changed(retype(path, "B2", 5)) == [[[]]]
    assert changed(retype(path, "E7", 12)) == [[["data"]]]


def test_a_refused_solve_leaves_no_stamp(book, changed):
    path = solve(retype(solve(book(SHOP)), "fz_rhs", "ten"))
    assert changed(retype(path, "fz_rhs", 10)) == [[]]
    assert "Solved on" not in str(rows_of(path))


@pytest.mark.parametrize(
    "damage", [lambda text: text[:60], lambda text: text.replace("stamp 1", "stamp 99"), len]
)
def test_a_damaged_or_newer_stamp_is_ignored(damage, book, changed):
    def change(workbook):
        cell = workbook["Fuzzy Results"]["A"][-1]
        cell.value = damage(cell.value)

    assert changed(edit(solve(book(SHOP)), change)) == [[]]


def test_results_of_a_release_with_no_stamp_get_no_claim(tmp_path, cli):
    paths = (ROOT / "tests" / "released").glob("0.[12]/*.xlsx")
    solved = [path for path in paths if "Fuzzy Results" in load(path, read_only=True).sheetnames]
    assert solved
    for path in solved:
        (line,) = cli("check", shutil.copy(path, tmp_path), "--json").lines
        assert (line["results"], "solved on" in str(line)) == ([], False)
