"""What an add-in built by release 0.1 calls. Its macros are today's requests, under their names."""

from unittest import mock

import pytest

from tests.support.live.in_libreoffice import KEY
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy.excel import macros, udfs
from xlfuzzy.excel.buttons.commands import COMMANDS
from xlfuzzy.excel.connection import messages
from xlfuzzy.excel.connection.xlwings_import import xlwings

pytestmark = pytest.mark.stand_in


@pytest.fixture
def opened(live, book):
    def run(macro, arguments):
        given = [KEY, macro.removeprefix("xlfuzzy.xlam!Xlfuzzy"), *arguments, *[""] * 4]
        answer = live.vba("XlfuzzyAsk", *given[:7])
        assert answer.startswith("+")
        return answer[1:]

    live.app.run, opened = run, live.open(book(SHOP | SHOP_RESULTS))
    with mock.patch.object(xlwings.Book, "caller", lambda: opened):
        yield opened


def test_its_button_solves_and_says_to_replace_it(live, opened):
    macros.solve()
    alpha = next(name for name in opened.names if name.name == "fz_alpha")
    assert alpha.refers_to_range.value == pytest.approx(SHOP_ALPHA)
    assert live.app.alerts[0].startswith(messages.UNSAFE)
    assert (live.app.status_bar, live.app.calculation) == (False, "automatic")


def test_its_formulas_give_values_and_reasons(opened):
    home = opened.sheets["Model"].range("N1")
    assert udfs.FUZZY_ALPHA(home) == [[pytest.approx(SHOP_ALPHA)]]
    assert udfs.FUZZY_DEFUZZ(home, [["#N/A"]]).startswith("20")


def test_every_button_of_it_has_a_command():
    def run_click(channel, click_id, book, work):
        work(mock.Mock())

    running = mock.patch("xlfuzzy.excel.legacy.buttons.run_click", run_click)
    with running, mock.patch.object(xlwings, "Book"):
        commands = mock.MagicMock()
        with mock.patch("xlfuzzy.excel.legacy.buttons.COMMANDS", commands):
            for name in ("solve", "sweep", "compare", "check", "import_solver", "show_help"):
                getattr(macros, name)()
            macros.new_model(), macros.new_model(3), macros.show_example("concrete_plant")
    asked = {call.args[0] for call in commands.__getitem__.call_args_list}
    assert (len(asked), asked - set(COMMANDS)) == (9, set())
