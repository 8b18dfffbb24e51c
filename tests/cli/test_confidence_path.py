"""The setting confidence on the command line: link, solve, check and the summary."""

import csv

import pytest

from tests.support.books import load, named_cells, rows_of
from tests.support.solver_books import workshop

# Within the triangle (90, 100, 110), 95 holds in 7 draws of 8, and 92 in 98 of 100.
ONE = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<="}
ONE |= {"rhs": "(90, 100, 110)"}


@pytest.fixture
def link(cli, tmp_path):
    """Links or imports the workshop, and returns the run and the first setting's cell."""

    def run(*flags, command="link", **changes):
        done = cli(command, workshop(tmp_path / "shop.xlsx", **changes), *flags)
        made = tmp_path / "shop.fuzzy.xlsx"
        return done, named_cells(load(made), "fz_settings")[1] if made.exists() else None

    return run


@pytest.mark.parametrize(
    ("typed", "value"), [("90%", 0.9), ("90", 0.9), ("0,95", 0.95), ("99.9%", 0.999)]
)
def test_link_fills_the_cell(typed, value, link):
    done, cell = link("--vague", "F4=10%", "--confidence", typed)
    assert (done.status, cell.value, "warning" in done.out.lower()) == (0, value, False)


@pytest.mark.parametrize("flags", [("link", "--vague", "F4=10%"), ("import",)])
def test_without_the_flag_the_cell_is_shown_blank(flags, link):
    _, cell = link(*flags[1:], command=flags[0])
    assert (cell.offset(0, -1).value, cell.value) == ("confidence", None)
    assert not cell.parent.row_dimensions[cell.row].hidden


@pytest.mark.parametrize("typed", ["9", "100%", "40%", "sure", ""])
def test_a_bad_confidence_is_refused(typed, link):
    done, cell = link("--vague", "F4=10%", "--confidence", typed)
    assert (done.status, cell, "from 50% to 99.9%" in done.err) == (2, None, True)


def test_link_says_that_nothing_is_vague(link):
    done, cell = link("--confidence", "90%")
    assert f"{cell.coordinate}: confidence has no effect until" in done.out


def test_link_warns_of_an_equality_that_no_plan_can_meet(link, cli, tmp_path):
    done, _ = link("--vague", "F4=10%", "--confidence", "90%", more=[("D4", "=", "F4")])
    (refused,) = cli("solve", tmp_path / "shop.fuzzy.xlsx", "--json").lines[0]["errors"]
    assert f"as it stands. {refused['cell']}: {refused['message']}" in done.out


def test_a_linked_model_is_solved_to_its_confidence(link, cli, tmp_path):
    # 9.5 of wood are there in 7 draws of 8. With 14 hours they make 4.5 chairs and 5 tables.
    link("--vague", "F4=10%", "--confidence", "87.5%")
    done = cli("solve", tmp_path / "shop.fuzzy.xlsx", "--json")
    (line,) = done.lines
    assert (done.status, line["status"], line["warnings"]) == (0, "feasible", [])
    assert rows_of(line["output"], "Shop")[1][1:3] == pytest.approx([4.5, 5], abs=0.05)


def test_an_imported_model_sends_its_plan(link, cli, tmp_path):
    link(command="import")
    workbook = load(path := tmp_path / "shop.fuzzy.xlsx")
    named_cells(workbook, "fz_rhs")[0].value = "10 ± 1"
    workbook.save(path)
    cli("solve", path, "--in-place", "--set", "confidence=87.5%", "--set", "send_plan=yes")
    assert rows_of(path, "Shop")[1][1:3] == pytest.approx([4.5, 5], abs=0.05)


def test_formulas_and_check_notice_a_changed_confidence(book, cli):
    def edit(sheet, _):
        sheet["N1"] = "=FUZZY_SOLVE()"

    path = book(ONE | {"settings": {"confidence": 0.875}}, edit)
    cli("solve", path, "--in-place")
    assert load(path, data_only=True)["Model"]["N1"].value == pytest.approx(95, abs=0.2)
    assert cli("check", path, "--json").lines[0]["warnings"] == []
    workbook = load(path)
    named_cells(workbook, "fz_settings")[1].value = 0.98
    workbook.save(path)
    assert "confidence" in cli("check", path, "--json").lines[0]["warnings"][0]
    cli("solve", path, "--in-place")
    assert load(path, data_only=True)["Model"]["N1"].value == pytest.approx(92, abs=0.2)


def test_the_summary_has_both_shares_if_any_model_has_a_confidence(book, cli, tmp_path):
    paths = book(ONE, name="a.xlsx"), book(ONE | {"settings": {"confidence": 0.9}}, name="b.xlsx")
    summary = tmp_path / "all.csv"
    assert cli("solve", *paths, "--no-write", "--summary", summary).status == 0
    heading, plain, sure = csv.reader(summary.read_text("utf-8-sig").splitlines())
    assert (heading[-2:], plain[-2:]) == (["confidence_wanted", "confidence_reached"], ["", ""])
    assert list(map(float, sure[-2:])) == [0.9, pytest.approx(0.9, abs=0.01)]
    assert cli("solve", paths[0], "--no-write", "--summary", summary).status == 0
    assert "confidence_wanted" not in summary.read_text("utf-8-sig")
