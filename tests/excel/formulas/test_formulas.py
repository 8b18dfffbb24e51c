"""The FUZZY_ formulas, from the add-in's VBA to Python and back."""

import threading

import openpyxl
import pytest

from tests.support.books import define, place
from tests.support.formulas import FAILURES, VALUES, beside, flat
from tests.support.models import SHOP, SHOP_ALPHA
from xlfuzzy.excel.connection import messages
from xlfuzzy.excel.formulas import request_queue
from xlfuzzy.solving import SolveJob


def test_values(live, book):
    live.open(book(SHOP, beside))
    for formula, table in VALUES.items():
        found = live.formula(formula)
        assert (len(found), flat(found)) == (len(table), pytest.approx(flat(table), abs=1e-6)), (
            formula
        )


def test_the_plan_comes_as_numbers_for_excel_to_round_with_empty_text_in_a_gap(live, book):
    spare = {
        "variables": [["Chairs", None, "Tables"]],
        "objectives": [[3, None, 2]],
        "matrix": [[1, None, 1], [1, None, 0]],
    }
    live.open(book(SHOP | spare))
    assert live.formula("FUZZY_SOLVE()") == [[4, "", pytest.approx(6 + 16 / 9)]]


def test_a_failure_is_an_error_with_a_reason(live, book):
    live.open(book(SHOP, beside))
    for formula, (code, why) in FAILURES.items():
        assert (live.formula(formula), why in live.reason) == ([[code]], True), formula


def test_with_no_arguments_it_follows_its_inputs_and_an_error_is_no_blank(live, book):
    sheet = live.open(book(SHOP)).sheets["Model"]
    assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]
    # With no tolerance on the wood the profit is 24, which is 2 above the worst.
    sheet.range("B26").value = None
    assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(0.2)]]
    sheet.range("B26").value = "=1/0"
    assert live.formula("FUZZY_ALPHA()") == [["#VALUE!"]]
    assert live.reason.startswith("Model!B26: this cell shows the error #DIV/0!")


def test_each_sheet_gets_its_own_model_or_else_the_workbooks(live, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.title = "Model"
    place(workbook.active, SHOP)
    place(workbook.create_sheet("Rich"), {"matrix": SHOP["matrix"], "rhs": [99, 4]}, local=True)
    workbook.create_sheet("Notes")
    workbook.save(tmp_path / "two.xlsx")
    live.open(tmp_path / "two.xlsx")
    found = [live.formula("FUZZY_ALPHA()", sheet)[0][0] for sheet in ("Rich", "Notes")]
    assert found == pytest.approx([1, SHOP_ALPHA])


@pytest.mark.stand_in
def test_it_reads_the_callers_workbook_and_not_the_active_one(live, book):
    caller = live.open(book(SHOP))
    live.open(book(SHOP | {"rhs": [99, 4]}, name="other.xlsx"))
    assert live.formula("FUZZY_ALPHA()", book=caller) == [[pytest.approx(SHOP_ALPHA)]]


@pytest.mark.stand_in
def test_it_does_not_solve_again_while_its_inputs_are_unchanged(live, book, monkeypatch):
    solves, result = [], SolveJob.result
    monkeypatch.setattr(SolveJob, "result", lambda *a, **k: solves.append(1) or result(*a, **k))
    sheet = live.open(book(SHOP | {"rhs": [10.25, 4]})).sheets["Model"]
    for formula in ("FUZZY_ALPHA()", "FUZZY_SOLVE()", "FUZZY_ALPHA()"):
        live.formula(formula)
        sheet.range("H1").value = formula
    assert len(solves) == 1
    sheet.range("B23").value = 10.5
    assert (live.formula("FUZZY_ALPHA()"), len(solves)) == ([[pytest.approx(11 / 18)]], 2)


@pytest.mark.stand_in
def test_a_fault_is_forgotten_once_it_is_mended(live, book):
    live.open(book(SHOP | {"tolerence": [1, 1]}))
    assert live.formula("FUZZY_ALPHA()") == [["#VALUE!"]]
    live.app.books.active.document.NamedRanges.removeByName("fz_tolerence")
    assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]


@pytest.mark.stand_in
class TestWhatIsSent:
    def test_python_is_not_asked_while_the_cells_are_unchanged(self, live, book):
        sheet = live.open(book(SHOP)).sheets["Model"]
        first, asked = live.formula("FUZZY_ALPHA()"), len(live.relay.asked)
        sheet.range("H1").value = "beside the model"
        assert (live.formula("FUZZY_ALPHA()"), len(live.relay.asked)) == (first, asked)

    def test_arguments_take_one_call_and_results_are_never_read(self, live, book):
        live.open(book(SHOP | {"alpha": [0.125]}))
        live.formula("FUZZY_ALPHA(fz_objectives,fz_sense,fz_matrix,fz_relation,fz_rhs)")
        assert len(live.relay.asked) == 1
        assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]
        assert ".125" not in live.relay.asked[-1]

    def test_any_text_comes_back_as_it_was(self, live, book):
        name = "Żółć|a;b\\00059 $(ls) `x` 'y' \"z\" 利益 😀"

        def edit(sheet, _):
            sheet.parent.create_sheet("Zoë's; a|b")["A1"] = name
            define(sheet.parent, "fz_objective_names", "'Zoë''s; a|b'!$A$1")

        live.open(book(SHOP, edit))
        assert live.formula("FUZZY_SWEEP()")[0] == ["Satisfaction", name]
        assert all(each.isascii() and each.isprintable() for each in live.relay.asked)

    @pytest.mark.parametrize("number", [1 / 3, -2e-200 / 3, 1e14 / 7, 0.1 + 0.2])
    def test_a_number_keeps_every_digit(self, number, live, book):
        live.open(book(SHOP)).sheets["Model"].range("H1").value = number
        assert live.formula("FUZZY_CUT(H1,1)") == [pytest.approx([number] * 2, rel=3e-16, abs=0)]

    def test_the_same_address_in_two_workbooks(self, live, book):
        live.open(book(SHOP, lambda sheet, _: sheet.cell(1, 8, 6), name="other.xlsx"))
        live.open(book(SHOP, lambda sheet, _: sheet.cell(1, 8, 2)))
        assert live.formula('FUZZY_SOLVE(1,"max",H1,"<=",[other.xlsx]Model!H1)') == [[3]]

    def test_whole_rows_and_merged_cells(self, live, book):
        def edit(sheet, _):
            sheet.merge_cells("B20:B21")
            sheet.parent.create_sheet("Row").append([8, 10, 12])

        live.open(book(SHOP, edit))
        assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]
        assert live.formula("FUZZY_DEFUZZ(1:1)", "Row") == [[pytest.approx(10)]]

    def test_an_array_lies_as_it_was_entered(self, live, book):
        live.open(book(SHOP))
        assert live.formula('FUZZY_CUT("[3, 5]",1)', cells="N1:N2") == [[3], [5]]

    def test_a_macro_can_call_one_with_arguments(self, live, book):
        live.open(book(SHOP))
        assert live.formula("FUZZY_DEFUZZ(B23)", cells=None) == [[10]]
        assert live.formula("FUZZY_ALPHA()", cells=None) == [["#VALUE!"]]
        assert "only in a cell" in live.reason


@pytest.mark.stand_in
class TestWithoutAnAnswer:
    @pytest.mark.parametrize(
        ("key", "why"), [("", messages.NOT_INSTALLED), ("k", messages.NO_PYTHON)]
    )
    def test_on_windows(self, key, why, live, book):
        live.open(book(SHOP))
        live.set(standInTrouble="broken", standInKey=key)
        assert (live.formula("FUZZY_ALPHA()"), why in live.reason) == ([["#N/A"]], True)
        live.set(standInTrouble="", xlfuzzyRestUntil=0)
        assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]

    def test_a_mac_that_refuses_leads_to_the_button(self, live, book):
        live.open(book(SHOP))
        live.set(standInTrouble="broken", standInMachine="Mac")
        ((error, words),) = live.formula("FUZZY_ALPHA()")
        assert (error, "Click Solve Fuzzy" in words) == ("#N/A", True)

    @pytest.mark.parametrize("reply", ["", "Traceback", "0.5"])
    def test_a_strange_reply_is_no_number(self, reply, live, book):
        live.open(book(SHOP))
        live.relay.reply = lambda _: reply
        assert live.formula("FUZZY_DEFUZZ(1)") == [["#N/A"]]

    def test_another_version_is_told(self, live, book, monkeypatch):
        live.open(book(SHOP))
        monkeypatch.setattr("xlfuzzy.excel.formulas.replies.__version__", "99")
        assert (live.formula("FUZZY_DEFUZZ(1)"), live.reason) == ([["#N/A"]], messages.OUTDATED)

    def test_check_model_learns_why(self, live):
        live.relay.reply = lambda _: "error|2015|B2 is bad."
        assert live.vba("FailInACell").split("\t")[1:] == ["$G$1", "B2 is bad.\n"]


@pytest.mark.stand_in
class TestALongSolve:
    @pytest.fixture
    def gate(self, monkeypatch):
        gate, result = threading.Event(), SolveJob.result
        monkeypatch.setattr(request_queue, "_WAIT_SECONDS", 0.05)
        monkeypatch.setattr(SolveJob, "result", lambda *a, **k: gate.wait() and result(*a, **k))
        yield gate
        gate.set()

    def test_is_many_short_calls_with_progress(self, gate, live, book):
        live.open(book(SHOP))
        reply = live.relay.reply

        def count(question):
            if sum(each.startswith("wait|") for each in live.relay.asked) == 3:
                gate.set()
            return reply(question)

        live.relay.reply = count
        assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]
        assert ("Press Esc" in live.statuses[0], live.status) == (True, "")

    def test_esc_ends_python_and_the_other_formulas_do_not_start_it(self, gate, live, book):
        live.open(book(SHOP))
        live.set(standInTrouble="escape")
        assert live.formula("FUZZY_ALPHA()") == [["#N/A"]]
        assert ("stopped with Esc" in live.reason, live.get("standInHalts")) == (True, 1)
        # The rest is drawn out, so that this does not depend on how fast the test runs.
        live.set(xlfuzzyRestUntil=99_999)
        live.relay.asked.clear()
        assert (live.formula("FUZZY_SOLVE()"), live.relay.asked) == ([["#N/A"]], [])
