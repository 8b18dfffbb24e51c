"""`xlfuzzy doctor --excel`, with LibreOffice in the place of the Excel that it starts."""

from unittest import mock

import pytest

from tests.support.live import engine
from tests.support.live.in_libreoffice import KEY
from tests.support.models import SHOP
from xlfuzzy.excel.addin import self_test
from xlfuzzy.excel.addin.paths import InstallPaths
from xlfuzzy.excel.connection.xlwings_import import xlwings

pytestmark = pytest.mark.stand_in


@pytest.fixture
def doctor(live, cli, tmp_path, monkeypatch):
    paths = InstallPaths(tmp_path / "x.xlam", tmp_path / "x.conf", "", "utf-8", tmp_path / "script")
    paths.config.write_text(f'"KEY","{KEY}"\n')
    monkeypatch.setattr("xlfuzzy.cli.doctor_command.find_install_paths", lambda: paths)
    monkeypatch.setattr("xlfuzzy.cli.doctor_command.check_addin", lambda _: [])
    app = mock.Mock(wraps=xlwings.App(impl=live.app), version="16.0", quit=mock.Mock())
    app.books = mock.MagicMock(open=live.open)
    app.books.__iter__ = lambda _: iter([xlwings.Book(impl=each) for each in live.books])
    app.books.__len__ = lambda _: len(live.books)
    monkeypatch.setattr(self_test, "_start_excel", lambda: app)
    # While the self-test waits, the Python that its click started arrives.
    waiting = mock.Mock(
        monotonic=lambda: 0, sleep=lambda _: live.arrive(live.get("standInCommand"))
    )
    monkeypatch.setattr(self_test, "time", waiting)
    real = engine.Range.raw_value

    def write(cell, data):
        if data in ("=FUZZY_ALPHA()", [["=FUZZY_ALPHA()"]]):
            ((value,),) = live.formula("FUZZY_ALPHA()", cells=cell.area.cells)
            data = "=NA()" if value == "#N/A" else value
        real.fset(cell, data)

    monkeypatch.setattr(engine.Range, "raw_value", real.setter(write))

    def run():
        done = cli("doctor", "--excel")
        return done.status, [line.partition(":")[0] for line in done.out.splitlines()[5:]], done.out

    run.app = app
    return run


def test_all_is_well(doctor, live, tmp_path):
    status, lines, text = doctor()
    assert (status, lines) == (0, ["ok   Excel", "ok   Macros", "ok   Button", "ok   Formula"]), (
        text
    )
    assert (live.books, doctor.app.quit.call_count, KEY in text) == ([], 1, False)
    assert [each.name for each in tmp_path.iterdir()] == ["x.conf"]


def test_a_workbook_of_the_users_stays_open_and_untouched(doctor, live, book):
    theirs = live.open(book(SHOP))
    assert doctor()[0] == 0
    assert ([each.name for each in live.books], len(theirs.sheets)) == ([theirs.name], 1)
    assert not doctor.app.quit.called


@pytest.mark.parametrize(
    ("trouble", "failed"),
    [({"standInKey": "other"}, ["Macros"]), ({"standInTrouble": "broken"}, ["Button", "Formula"])],
)
def test_it_says_which_step_failed(trouble, failed, doctor, live):
    live.set(**trouble)
    status, lines, _ = doctor()
    assert (status, [line[5:] for line in lines if line[:4] == "FAIL"]) == (1, failed)
    assert live.books == []


def test_a_macs_running_excel_is_not_used(monkeypatch):
    monkeypatch.setattr(self_test, "sys", mock.Mock(platform="darwin"))
    monkeypatch.setattr(self_test, "xlwings", mock.Mock(apps=["running"]))
    with pytest.raises(RuntimeError, match="left alone"):
        self_test._start_excel()
    assert not self_test.xlwings.App.called
