"""The add-in's Windows side under Wine: Windows Python, and xlwings' real DLL and COM server."""

import json
import time

import numpy as np
import pytest

from tests.support.live.bridge_vba import bridge_calls
from tests.support.live.installer.on_wine import windows_path
from tests.support.models import SHOP, SHOP_ALPHA
from xlfuzzy import __version__

RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
DEFENDER = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender"
EXCEL = r"HKCU\Software\Microsoft\Office\16.0\Excel"
DISABLED = b"\1\0\0\0" + r"c:\xlstart\xlfuzzy.xlam".encode("utf-16-le")
NO_MACROS = ("Security", "VBAWarnings", "DWORD", "4")
NO_FOLDERS = (r"Security\Trusted Locations", "AllLocationsDisabled", "DWORD", "1")
MIDDLE = f"call|{__version__}|FUZZY_DEFUZZ;values|1|s[3, 5]"
# xlwings' real wrappers, around an Excel that fails once in each of the ways that it is told to.
BUSY = """
from pywintypes import com_error
from xlfuzzy.excel.connection.busy_retry import retry_while_busy
from xlfuzzy.excel.connection.xlwings_import import xlwings
LATER = com_error(-2147417846, "", None, None)
IGNORED = com_error(-2147352567, "", (0, None, None, None, 0, -2146777998), None)
WRONG = com_error(-2147352567, "", (0, None, None, None, 0, -2146827284), None)
class Excel:
    def __init__(self, *errors):
        self.errors = list(errors)
    def Run(self):
        if self.errors:
            raise self.errors.pop()
        return "done"
    Value = property(Run)
    def __iter__(self):
        yield self.Run()
def attempt(call, errors, otherwise="failed"):
    try:
        print(call(xlwings._xlwindows.COMRetryObjectWrapper(Excel(*errors))))
    except com_error:
        print(otherwise)
attempt(lambda excel: excel.Run(), [IGNORED], "gave up")
retry_while_busy()
attempt(lambda excel: excel.Run(), [LATER, IGNORED])
attempt(lambda excel: excel.Value, [LATER, IGNORED])
attempt(lambda excel: len(list(excel)), [LATER])
attempt(lambda excel: excel.Run(), [WRONG])
"""
# Tells of each program that would be started, and starts none.
WATCHED = """
import sys
def watch(event, given):
    if event == "subprocess.Popen":
        print("starts", given[1], flush=True)
        raise OSError
import {}
sys.addaudithook(watch)
"""


@pytest.fixture
def installed(windows):
    if not windows.config.exists():
        status, said = windows.double_click("Install on Windows.cmd")
        assert status == 0, said
    return windows


class Excel:
    """Makes under Wine the very calls that the add-in's FuzzyBridge class would."""

    def __init__(self, process, python):
        self._process, self._python = process, python

    def do(self, statement, question=None):
        for call in bridge_calls("64 bits", self._python, statement):
            line = json.dumps([question if each == "QUESTION" else each for each in call])
            print(line, file=self._process.stdin, flush=True)
            said = ""
            while not (line := self._process.stdout.readline()).startswith("reply "):
                assert line, said
                said += line
        return json.loads(line[6:])

    def exchange(self, question):
        return self.do('Exchange "QUESTION"', question)

    def settled(self, question):
        while (question := self.exchange(question)).startswith("wait|"):
            pass
        return question


@pytest.fixture
def excel(installed):
    with installed.open_excel() as process:
        yield Excel(process, installed.python)


def test_from_install_through_a_formula_to_remove(installed, live, book):
    python = installed.python
    command = [python, "-P", "-m", "xlfuzzy", "addin"]
    for step in ("remove", "install"):
        assert installed.run(*command, step)[0] == 0
    live.open(book(SHOP))
    with installed.open_excel() as process:
        live.relay.reply = Excel(process, python).exchange
        # The cheapest 100 ± 10 units cost 180 to 200, so the two satisfactions meet at a half.
        assert live.formula('FUZZY_ALPHA({2,3},"min",{1,1},"=",100,10)') == [[0.5]], live.reason
        assert live.formula("FUZZY_ALPHA()") == [[pytest.approx(SHOP_ALPHA)]]
        assert live.formula('FUZZY_DEFUZZ("55 ± 8")') == [[55]]
    assert installed.run(*command, "remove")[0] == 0
    assert (installed.addin.exists(), installed.config.exists()) == (False, False)
    assert installed.run(*command, "install")[0] == 0


def test_a_long_solve_answers_meanwhile_and_can_be_halted(excel, installed):
    """A market split problem, which no search settles in hours."""
    rows = np.random.default_rng(1).integers(0, 100, (7, 60))
    given = [(60, [1] * 60), (1, "max"), (60, rows.flat), (1, "="), (1, rows.sum(1) // 2)]
    fields = [
        f"values|{width}|" + (f"s{v}" if isinstance(v, str) else "|".join(f"n{n}" for n in v))
        for width, v in given
    ]
    rest = [*["values|1|m"] * 3, "values|1|sbinary"]
    ticket = excel.exchange(";".join([f"call|{__version__}|FUZZY_ALPHA", *fields, *rest]))
    assert (ticket[:5], excel.exchange(ticket)) == ("wait|", ticket)
    assert installed.is_running("xlfuzzy.excel serve")
    excel.do("Halt")
    # No other can be started here, since Wine does not forget a COM server that has ended.
    assert any(time.sleep(1) or not installed.is_running("xlfuzzy.excel serve") for _ in range(60))


def test_a_click_finds_its_excel_by_the_window_and_obeys_cancel(excel):
    """This Excel is busy at first, and then says that the click has been cancelled."""
    asked = excel.do(f'StartClick "{__version__},key,7,solve"')
    assert asked == ["key Begin  7", "key Begin  7", "key Progress  7", "key Finish  7"]


@pytest.mark.parametrize(
    ("module", "looks"), [("xlwings", True), ("xlfuzzy.excel.connection.xlwings_import", False)]
)
def test_no_excel_is_looked_for_to_be_killed_at_exit(module, looks, installed):
    status, said = installed.run(installed.python, "-c", WATCHED.format(module))
    assert (status, "starts tasklist" in said) == (0, looks), said


def test_a_click_ends_with_the_solver_that_it_started(installed):
    """The solver holds the output open, so reading it to its end would take an hour."""
    code = (
        "import subprocess, sys\nfrom xlfuzzy.excel.connection import process_group\n"
        "with process_group.until_done():\n"
        "    command = [sys._base_executable, '-c', 'import time; time.sleep(3600)']\n"
        "    subprocess.Popen(command, stdout=sys.stdout)\n"
        "    print('done', flush=True)"
    )
    assert installed.run(installed.python, "-c", code)[1].endswith("done\n")


def obstacles(installed, key):
    """What doctor finds in the registry, from which this key is then deleted."""
    code = "from xlfuzzy.excel.addin.windows import obstacles; print(list(obstacles()))"
    _, said = installed.run(installed.python, "-c", code)
    installed.run("reg", "delete", key, "/f")
    return said


@pytest.mark.parametrize(
    ("key", "name", "value", "blocks"),
    [
        (r"Windows Defender Exploit Guard\ASR\Rules", RULE, "1", True),
        (r"Windows Defender Exploit Guard\ASR\Rules", RULE, "2", False),
        ("Policy Manager", "ASRRules", f"3b576869-a4ec-4529-8536-b80a7769e899=2|{RULE}=1", True),
    ],
)
def test_doctor_finds_defenders_rule(key, name, value, blocks, installed):
    installed.run("reg", "add", rf"{DEFENDER}\{key}", "/v", name, "/d", value, "/f")
    status, report = installed.xlfuzzy("doctor")
    said = obstacles(installed, DEFENDER)
    assert (status, "FAIL Defender" in report) == (int(blocks), blocks), report
    assert ("a rule stops Office from starting" if blocks else "[]") in said


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ([(r"Resiliency\DisabledItems", "1A2B", "BINARY", DISABLED.hex())], "has disabled"),
        ([(r"Resiliency\DisabledItems", "1A2B", "BINARY", DISABLED[:-12].hex())], "[]"),
        ([NO_MACROS, NO_FOLDERS], "trusts no folder"),
        ([NO_MACROS], "[]"),
    ],
)
def test_doctor_finds_what_excel_will_not_load(values, said, installed):
    for key, name, kind, value in values:
        options = ("/v", name, "/t", f"REG_{kind}", "/d", value, "/f")
        installed.run("reg", "add", rf"{EXCEL}\{key}", *options)
    assert said in obstacles(installed, EXCEL)


def test_a_python_in_a_folder_that_vba_cannot_spell_goes_by_its_short_name(installed):
    usual, before = installed.python, installed.config.read_bytes()
    (link := installed.unzipped / "Łódź 利益").symlink_to(next(installed.root.glob("env-*")))
    try:
        python = windows_path(link / "Scripts/python.exe")
        status, said = installed.run(python, "-P", "-m", "xlfuzzy", "addin", "install")
        assert (status, installed.python != usual) == (0, True), said
        with installed.open_excel() as process:
            assert Excel(process, installed.python).settled(MIDDLE) == "table;n4.0"
    finally:
        installed.config.write_bytes(before)
        link.unlink()


def test_a_busy_excel_is_waited_for(installed):
    status, said = installed.run(installed.python, "-c", BUSY)
    assert (status, said.split()[-6:]) == (0, ["gave", "up", "done", "done", "1", "failed"]), said
