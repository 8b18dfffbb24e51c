"""The compare action, and its rule for when nothing is written."""

import pytest

from tests.support.books import place, rows_of
from tests.support.models import SHOP, SHOP_RESULTS
from xlfuzzy.sheet.actions.compare import compare_models, write_comparison

COMPARING = ["check_writable", "run"]
REFUSED = SHOP | {"rhs": ["x", 4]}


def compare(host):
    compared = compare_models(host, {})
    return compared, write_comparison(host, compared)


def add_model(sheet, _):
    place(sheet.parent.create_sheet("Second"), SHOP, local=True)


def test_it_writes_one_sheet_and_gives_the_command_lines_file(hosted, book, cli, tmp_path):
    host = hosted(path := book(SHOP | SHOP_RESULTS))
    (compared,), written = compare(host)
    assert (written, host.sheet_stem) == ((["Fuzzy Comparison"], []), "Fuzzy Comparison")
    assert host.calls == [*COMPARING, "begin_writing", "put_page", "recalculate"]
    assert host.progress == [f"solving by {result.method}" for result in compared.results]
    cli("compare", path, "-o", theirs := tmp_path / "theirs.xlsx")
    assert host.save(tmp_path / "saved.xlsx").read_bytes() == theirs.read_bytes()


def test_warnings_from_recalculating_are_returned(hosted, book):
    assert compare(hosted(book(SHOP), warnings=["Out of date."]))[1].warnings == ["Out of date."]


def test_cancelling_before_the_write_leaves_the_workbook_alone(hosted, book):
    host = hosted(book(SHOP), {"begin_writing": KeyboardInterrupt()})
    with pytest.raises(KeyboardInterrupt):
        compare(host)
    assert host.calls == [*COMPARING, "begin_writing"]


def test_a_refusal_writes_nothing(hosted, book):
    (compared,), written = compare(host := hosted(book(REFUSED)))
    assert (written, host.calls, compared.failed) == (None, COMPARING, True)
    assert [fault.cell for fault in compared.faults] == ["Model!B23"]


def test_nothing_is_written_if_the_solver_fails_by_every_method(hosted, book, solver_fails):
    fault = solver_fails()
    (compared,), written = compare(host := hosted(book(SHOP)))
    assert (written, host.calls, compared.failed) == (None, COMPARING, True)
    assert (len(compared.results) > 1, compared.faults) == (True, [fault])


@pytest.mark.parametrize("spared", ["max-min", "crisp"])
def test_one_method_with_a_plan_is_enough(spared, hosted, book, solver_fails):
    solver_fails(spared)
    (compared,), written = compare(hosted(book(SHOP)))
    assert (written.titles, compared.failed) == (["Fuzzy Comparison"], False)


def test_no_plan_by_any_method_is_no_failure(hosted, book):
    (compared,), written = compare(hosted(book(SHOP | {"rhs": [-9, 4]})))
    assert not any(result.has_plan for result in compared.results)
    assert (written.titles, compared.failed) == (["Fuzzy Comparison"], False)


@pytest.mark.parametrize("second_fails", [True, False])
def test_beside_a_refused_model_the_other_decides(second_fails, hosted, book, solver_fails):
    if second_fails:
        solver_fails()
    compared, written = compare(hosted(book(REFUSED, add_model)))
    assert [each.failed for each in compared] == [True, second_fails]
    assert (written is None) == second_fails


def test_a_failure_replaces_an_earlier_comparison(hosted, book, cli, solver_fails, tmp_path):
    cli("compare", path := book(SHOP), "--in-place")
    fault = solver_fails()
    host = hosted(path)
    assert compare(host)[1].titles == ["Fuzzy Comparison"]
    labels = [row[0] for row in rows_of(host.save(tmp_path / "saved.xlsx"), "Fuzzy Comparison")]
    assert (fault.message in labels, "Method" in labels) == (True, False)


@pytest.mark.parametrize(("spared", "status"), [((), 2), (("crisp",), 0)])
def test_the_command_line_follows_the_rule(spared, status, book, cli, solver_fails, tmp_path):
    fault = solver_fails(*spared)
    run = cli("compare", book(SHOP))
    assert run.out.count(f"Error: {fault.message}") == 1
    assert (run.status, (tmp_path / "model.compared.xlsx").exists()) == (status, bool(spared))
