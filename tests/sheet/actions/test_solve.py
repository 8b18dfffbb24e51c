"""The solve action, in a host that has nothing but the protocol."""

from pathlib import Path

import pytest

from tests.support.books import load, named, place, rows_of
from tests.support.linked_books import bakery
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy import InputError, solve_file
from xlfuzzy.sheet.actions.solve import solve_models, write_results

REFUSED = SHOP | SHOP_RESULTS | {"rhs": ["x", 4]}
SOLVING = ["check_writable", "run"]


def solve(host, **overrides):
    return write_results(host, solve_models(host, overrides))


def add_formula(sheet, _):
    sheet["H1"] = "=FUZZY_ALPHA()"


def text_of(path):
    return " ".join(str(cell) for row in rows_of(path) for cell in row)


def test_the_order_of_the_steps(hosted, book):
    host = hosted(book(SHOP | SHOP_RESULTS))
    assert solve(host) == (["Fuzzy Results"], [])
    assert host.steps == [*SOLVING, "begin_writing", "write", "put_page", "recalculate"]
    assert (host.sheet_stem, host.progress) == ("Fuzzy Results", ["solving"])


def test_the_variable_cells_are_written_last_and_then_confirmed(hosted, tmp_path):
    host = hosted(bakery(tmp_path / "bakery.xlsx"))
    assert solve(host).warnings == []
    assert host.steps[2:] == [
        *("begin_writing", "put_page", "write"),
        *("recalculate", "read_recalculated"),
    ]


@pytest.mark.parametrize("kind", ["matrix", "formula", "linked"])
def test_many_solves_and_one_write_give_the_command_lines_file(kind, hosted, book, tmp_path):
    if kind == "linked":
        path = bakery(tmp_path / "bakery.xlsx", tolerance=[2, 1])
    else:
        path = book(SHOP | SHOP_RESULTS, add_formula if kind == "formula" else None)
    host = hosted(path)
    for method in ("max-min", "crisp"):
        (solved,) = solve_models(host, {"method": method}, with_baseline=False)
        assert (solved.result.method, solved.baseline) == (method, None)
    assert host.calls == SOLVING * 2
    solve(host, method="weighted")
    (result,) = solve_file(path, method="weighted")
    assert host.save(tmp_path / "saved.xlsx").read_bytes() == Path(result.output).read_bytes()


def test_a_refused_model_does_not_stop_another(hosted, book):
    def add_model(sheet, _):
        place(sheet.parent.create_sheet("Second"), SHOP, local=True)

    host = hosted(book(SHOP | {"rhs": ["x", 4]}, add_model))
    solved = solve_models(host, {})
    assert [each.result.status for each in solved] == ["error", "optimal"]
    assert host.progress == ["solving model 1 of 2", "solving model 2 of 2"]
    assert write_results(host, solved).titles == ["Fuzzy Results", "Fuzzy Results (Second)"]


@pytest.mark.parametrize(
    ("step", "error"),
    [
        ("check_writable", InputError("it is locked.")),
        ("run", KeyboardInterrupt()),
        ("begin_writing", KeyboardInterrupt()),
    ],
)
def test_a_host_that_stops_the_action_has_had_no_write(step, error, hosted, book):
    host, steps = hosted(book(SHOP | SHOP_RESULTS), {step: error}), [*SOLVING, "begin_writing"]
    with pytest.raises(type(error)):
        solve(host)
    assert host.calls == steps[: steps.index(step) + 1]


def test_a_refusal_writes_nothing(hosted, book):
    host = hosted(book(REFUSED))
    assert (solve(host), host.calls) == (None, SOLVING)


def test_a_failure_of_the_solver_writes_nothing(hosted, book, solver_fails):
    solver_fails()
    host = hosted(book(SHOP | SHOP_RESULTS))
    assert (solve(host), host.calls) == (None, SOLVING)


def test_a_model_with_no_plan_gets_a_report(hosted, book):
    assert solve(hosted(book(SHOP | {"rhs": [-9, 4]}))).titles == ["Fuzzy Results"]


def test_a_refusal_clears_earlier_numbers(hosted, book, tmp_path):
    host = hosted(book(REFUSED | {"alpha": [SHOP_ALPHA]}))
    assert solve(host)
    saved = host.save(tmp_path / "saved.xlsx")
    assert (named(saved, "fz_alpha"), named(saved, "fz_status")) == ([None], ["error"])


def test_a_refusal_replaces_an_earlier_report(hosted, book, tmp_path):
    solve_file(path := book(SHOP), in_place=True)
    workbook = load(path)
    workbook["Model"]["B23"] = "x"
    workbook.save(path)
    host = hosted(path)
    assert solve(host).titles == ["Fuzzy Results"]
    assert "Model!B23" in text_of(host.save(tmp_path / "saved.xlsx"))


@pytest.mark.parametrize("updates", [True, False])
def test_a_refusal_is_written_for_formulas_that_the_host_updates(updates, hosted, book):
    host = hosted(book(REFUSED, add_formula))
    host.updates_fuzzy_formulas = updates
    assert bool(solve(host)) == updates


@pytest.mark.parametrize("has_formula", [True, False])
def test_the_matrix_cells_are_kept_only_for_formulas(has_formula, hosted, book):
    (solved,) = solve_models(hosted(book(SHOP, add_formula if has_formula else None)), {})
    assert ("matrix" in solved.reading.grids) == has_formula


def test_a_warning_from_recalculating_is_put_in_the_report(hosted, book, tmp_path):
    host = hosted(book(SHOP), warnings=["A total is out of date."])
    assert solve(host).warnings == ["A total is out of date."]
    assert host.steps[3:] == ["put_page", "recalculate"] * 2
    assert text_of(host.save(tmp_path / "saved.xlsx")).count("A total is out of date.") == 1


def test_a_plan_that_the_workbook_does_not_confirm_gets_a_warning(hosted, tmp_path):
    host = hosted(bakery(tmp_path / "bakery.xlsx"), wrong_values={"Model!B2": 57.0})
    (warning,) = solve(host).warnings
    assert "do not rely on the plan" in warning
    assert warning in text_of(host.save(tmp_path / "saved.xlsx"))
