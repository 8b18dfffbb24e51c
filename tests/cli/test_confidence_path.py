"""The setting confidence on the command line: link, solve, check and the summary."""

import pytest

from tests.support.books import load, named_cells
from tests.support.solver_books import workshop


@pytest.fixture
def link(cli, tmp_path):
    """Links or imports the workshop, and returns the run and the first setting's cell."""

    def run(*flags, command="link", **changes):
        done = cli(command, workshop(tmp_path / "shop.xlsx", **changes), *flags)
        made = tmp_path / "shop.fuzzy.xlsx"
        return done, named_cells(load(made), "fz_settings")[1] if made.exists() else None

    return run


@pytest.mark.parametrize(("typed", "value"), [("90%", 0.9), ("0,95", 0.95), ("99.9%", 0.999)])
def test_link_fills_the_cell(typed, value, link):
    done, cell = link("--vague", "F4=10%", "--confidence", typed)
    assert (done.status, cell.value, "warning" in done.out.lower()) == (0, value, False)


@pytest.mark.parametrize("flags", [("link", "--vague", "F4=10%"), ("import",)])
def test_without_the_flag_the_cell_is_shown_blank(flags, link):
    _, cell = link(*flags[1:], command=flags[0])
    assert (cell.offset(0, -1).value, cell.value) == ("confidence", None)
    assert not cell.parent.row_dimensions[cell.row].hidden


@pytest.mark.parametrize("typed", ["90", "100%", "40%", "sure", ""])
def test_a_bad_confidence_is_refused(typed, link):
    done, cell = link("--vague", "F4=10%", "--confidence", typed)
    assert (done.status, cell, "from 50% to 99.9%" in done.err) == (2, None, True)


def test_link_says_that_nothing_is_vague(link):
    done, cell = link("--confidence", "90%")
    assert f"{cell.coordinate}: confidence has no effect until" in done.out
