"""The processes that the add-in starts, and those that it must leave alone."""

import os
import re
import subprocess
import sys
import tempfile

import pytest

from tests.support.books import ROOT
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_PLAN
from xlfuzzy import __version__
from xlfuzzy.excel.addin.install import applescript

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="runs the Mac's side")

# xlwings' real Mac engine, whose Apple events go nowhere. Its exit hook looks for Excel first.
ON_A_MAC = """
import sys, numpy, subprocess, uuid
from unittest import mock
for name in "aem appscript appscript.reference osax psutil".split():
    sys.modules[name] = mock.MagicMock()
sys.modules["psutil"].process_iter = lambda: print("looking for Excel") or []
sys.platform = "darwin"
import {}
assert "xlwings._xlmac" in sys.modules
"""


def python(code, **options):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.mark.parametrize(
    ("module", "said"),
    [
        ("xlwings", "looking for Excel\n"),
        ("xlfuzzy.excel.connection.xlwings_import", ""),
        ("xlwings, xlfuzzy.excel.macros", ""),
    ],
)
def test_no_macro_is_run_in_every_excel_at_exit(module, said):
    assert python(ON_A_MAC.format(module), check=True) == said


def test_no_apple_event_of_a_click_times_out():
    code = ON_A_MAC.format(
        "xlfuzzy.excel.connection.xlwings_import, xlfuzzy.excel.connection.busy_retry as retry"
    ) + (
        "class Command:\n    def __call__(self, *given, timeout=60): print(*given, timeout)\n"
        "sys.modules['appscript.reference'].Command = Command\n"
        "retry.retry_while_busy()\nCommand()('set')\nCommand()('get', timeout=5)"
    )
    assert python(code, check=True) == "set -1\nget 5\n"


def test_the_installer_runs_before_any_library_is_there():
    code = "import xlfuzzy.excel.installer.manage"
    assert subprocess.run([sys.executable, "-S", "-c", code], cwd=ROOT).returncode == 0


def test_xlwings_is_only_ever_imported_without_its_hooks():
    importing = re.compile(r"""(^\s*|[;"] ?)(import|from) xlwings|import_module\("xlwings""", re.M)
    files = ROOT.glob("xlfuzzy/**/*.py")
    assert [f.name for f in files if importing.search(f.read_text("utf-8"))] == [
        "xlwings_import.py"
    ]


def test_a_click_ends_with_its_solver_and_no_other_process():
    """Both hold the output open, so reading it to its end would take an hour if one stayed."""
    bystander = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    said = python(
        "import subprocess, threading, time\n"
        "from xlfuzzy.excel.connection import process_group\n"
        "with process_group.until_done():\n"
        "    subprocess.Popen(['sleep', '3600'])\n"
        "    threading.Thread(target=time.sleep, args=[3600]).start()\n"
        "    print('done', flush=True)",
        timeout=300,
    )
    assert (said, bystander.poll()) == ("done\n", None)
    bystander.communicate(b"\n")


@pytest.fixture
def ask(tmp_path):
    """Does what the AppleScript does, with the shell command that stands in it."""
    source = applescript(sys.executable).decode()
    start = re.search(r'return "(.*xlfuzzy.excel )"', source)[1]
    command = re.search(r'return do shell script \("(.*)"\)', source)[1]
    command = command.replace('" & draftWord & "', '"$1"').replace('" & pythonCommand() & "', start)
    # A socket's path must be short.
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        variables = os.environ | {"TMPDIR": folder, "PYTHONPATH": str(ROOT)}

        def ask(question):
            (draft := tmp_path / "draft").write_text(question)
            reply = subprocess.check_output(["sh", "-c", command, "sh", draft], env=variables)
            assert not draft.exists()
            return reply.decode("ascii")

        ask.folder = os.path.join(folder, f"xlfuzzy-{os.getuid()}")
        yield ask
        if os.stat(ask.folder).st_mode & 0o77 == 0:
            ask("halt")


def settled(ask, question):
    while (question := ask(question)).startswith("wait|"):
        pass
    return question


@pytest.mark.stand_in
def test_a_macs_formulas_are_answered_by_one_python(ask, live, book):
    live.open(book(SHOP | {"variables": [["$(touch x)", "'; rm x"]]}))
    live.relay.reply = ask
    assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]
    (socket,) = os.scandir(ask.folder)
    made = socket.stat().st_ctime_ns
    assert live.formula("FUZZY_SOLVE()") == [pytest.approx(SHOP_PLAN)]
    assert os.stat(socket.path).st_ctime_ns == made


def test_after_a_halt_the_next_formula_starts_another(ask):
    question = f"call|{__version__}|FUZZY_DEFUZZ;values|1|s[3, 5]"
    for _ in range(2):
        assert settled(ask, question) == "table;n4.0"
        assert (ask("halt"), os.listdir(ask.folder)) == ("halt", [])
    assert ask("wait|0").startswith("fault|2042|Python was stopped")


def test_a_folder_that_others_can_enter_is_not_used(ask):
    os.mkdir(ask.folder)
    os.chmod(ask.folder, 0o777)
    with pytest.raises(subprocess.CalledProcessError):
        ask("call")
    assert os.listdir(ask.folder) == []
