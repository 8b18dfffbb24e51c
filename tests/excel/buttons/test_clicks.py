"""The course of a click: starting Python, a long solve, Cancel, and edits made meanwhile."""

import threading
from unittest import mock

import pytest

from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy.excel.buttons import click
from xlfuzzy.excel.connection import messages
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.solving import SolveJob

pytestmark = pytest.mark.stand_in


@pytest.fixture
def opened(live, book):
    return live.open(book(SHOP | SHOP_RESULTS))


def alpha_cell(book):
    return next(each for each in book.names if each.name == "fz_alpha").refers_to_range


def state(live, book):
    sheets = [sheet.name for sheet in book.sheets]
    return alpha_cell(book).value, sheets, book.app.calculation, book.app.screen_updating


UNTOUCHED = (None, ["Model"], "automatic", True)


@pytest.fixture
def meanwhile(monkeypatch):
    """Takes an action for the user to do during the solve, which waits until that is done."""
    gate, result, progress = threading.Event(), SolveJob.result, click.Click.progress
    monkeypatch.setattr(click, "_POLL_SECONDS", 0.01)
    monkeypatch.setattr(SolveJob, "result", lambda *a, **k: gate.wait() and result(*a, **k))

    def arrange(action, then_finish=True):
        pending = [action]

        def watch(self, text):
            if pending and "Cancel" in text and self.app.screen_updating:
                try:
                    pending.pop()()
                finally:
                    gate.set() if then_finish else None
            progress(self, text)

        monkeypatch.setattr(click.Click, "progress", watch)

    yield arrange
    gate.set()


def test_a_long_solve_shows_progress_and_gives_excel_back(live, opened, meanwhile, book):
    seen = []

    def work_elsewhere():
        seen.append(opened.app.calculation)
        opened.sheets["Model"].range("K1").value = "a note"
        seen.append(live.open(book(SHOP | SHOP_RESULTS, name="other.xlsx")))

    meanwhile(work_elsewhere)
    assert live.click("solve") == []
    assert (seen[0], state(live, seen[1])) == ("automatic", UNTOUCHED)
    assert alpha_cell(opened).value == pytest.approx(SHOP_ALPHA)
    assert any(each.startswith("xlfuzzy: solving, ") for each in live.statuses)
    assert (live.status, live.get("xlfuzzyTurn")) == ("", 0)


@pytest.mark.parametrize("button", ["solve", "compare"])
def test_cancel_does_not_wait_for_the_solve_and_writes_nothing(button, live, opened, meanwhile):
    meanwhile(lambda: live.press("cancel"), then_finish=False)
    assert live.click(button) == []
    assert (state(live, opened), live.status) == (UNTOUCHED, "")


@pytest.mark.parametrize("change", ["value", "rows", "formula", "protection"])
def test_nothing_is_written_if_the_model_changes_meanwhile(change, live, opened, meanwhile):
    sheet = opened.sheets["Model"]
    changes = {
        "value": lambda: setattr(sheet.range("B23"), "value", 11),
        "rows": lambda: sheet.api.Rows.insertByIndex(0, 1),
        "formula": lambda: setattr(alpha_cell(opened), "value", '=""'),
        "protection": lambda: live.protect("Model"),
    }
    meanwhile(changes[change])
    (said,) = live.click("solve")
    assert ("changed while it was being solved" in said, state(live, opened)) == (True, UNTOUCHED)


def test_a_workbook_that_is_gone_ends_the_click(live, opened, meanwhile):
    meanwhile(lambda: live.set(xlfuzzyBook="saved as another.xlsx"), then_finish=False)
    (said,) = live.click("solve")
    assert ("closed or renamed" in said, state(live, opened)) == (True, UNTOUCHED)


@pytest.mark.parametrize("is_alive", [True, False])
def test_a_busy_excel_is_waited_for_and_a_dead_one_is_not(
    is_alive, live, opened, meanwhile, monkeypatch
):
    monkeypatch.setattr(VbaChannel, "is_alive", lambda _: is_alive)
    meanwhile(lambda: 1 / 0)
    assert live.click("solve") == []
    assert alpha_cell(opened).value == (pytest.approx(SHOP_ALPHA) if is_alive else None)


def test_one_click_at_a_time_and_a_cancelled_one_stays_so(live, opened):
    first = live.press("solve")
    assert (live.press("help"), "still working" in live.get("standInSaid")) == ("", True)
    live.press("cancel")
    second = live.press("check")
    assert (live.arrive(first), state(live, opened)) == ([], UNTOUCHED)
    assert "ready to solve" in live.arrive(second)[0]


def test_it_works_in_the_workbook_that_was_clicked_in(live, opened, book):
    words = live.press("solve")
    other = live.open(book(SHOP | SHOP_RESULTS, name="other.xlsx"))
    assert live.arrive(words) == []
    assert (alpha_cell(opened).value, state(live, other)) == (pytest.approx(SHOP_ALPHA), UNTOUCHED)


@pytest.mark.parametrize(
    ("trouble", "said"),
    [
        ({"standInKey": ""}, messages.NOT_INSTALLED),
        ({"standInTrouble": "broken"}, messages.NO_PYTHON),
    ],
)
def test_without_python_it_says_so(trouble, said, live, opened):
    live.set(**trouble)
    assert (live.press("solve"), live.get("standInSaid").startswith(said)) == ("", True)
    assert (live.status, live.get("xlfuzzyTurn")) == ("", 0)


def test_a_python_that_never_starts_is_reported(live, opened):
    live.press("solve")
    live.vba(live.get("standInLater"))
    assert live.get("standInSaid") == ""
    live.set(xlfuzzyDue=1)
    live.vba(live.get("standInLater"))
    assert (live.get("standInSaid"), live.status) == (messages.NO_PYTHON, "")


def test_with_no_workbook_open(live):
    live.set(standInWorkbook="none")
    assert live.press("solve") == ""
    assert live.get("standInSaid").startswith("Open a workbook first")
    assert live.click("new_model") == []
    assert live.active.sheets[-1].name == "Model"


def test_an_addin_of_another_version_is_told_to_reinstall(live, opened):
    words = "0.0.9," + live.press("solve").partition(",")[2]
    assert (live.arrive(words), state(live, opened)) == ([messages.OUTDATED], UNTOUCHED)
    assert live.get("xlfuzzyTurn") == 0


def test_on_a_mac_no_apple_event_of_ours_times_out():
    app = mock.Mock(**{"api.run_VB_macro.return_value": "+done"})
    link = VbaChannel(app, "key", "darwin")
    link.calculate()
    assert link.ask("Draw", "Book1", "Sheet") == "done"
    assert [call.kwargs["timeout"] for call in app.api.method_calls] == [-1, -1]
    assert app.api.run_VB_macro.call_args.kwargs["arg4"] == "Sheet"
