"""Installing, removing and checking the add-in, in made-up Windows and macOS home folders."""

import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

from tests.support.books import ROOT
from xlfuzzy import InputError, __version__
from xlfuzzy.excel.addin import build, diagnostics, install, paths

VERSION = metadata.version("xlwings")
LAYOUTS = {
    "win32": {
        "AppData/Roaming/Microsoft/Excel/XLSTART/xlfuzzy.xlam",
        ".xlfuzzy/xlfuzzy.conf",
    },
    "darwin": {
        "Library/Group Containers/UBF8T346G9.Office/User Content.localized/"
        "Startup.localized/Excel/xlfuzzy.xlam",
        "Library/Containers/com.microsoft.Excel/Data/xlfuzzy.conf",
        "Library/Application Scripts/com.microsoft.Excel/xlfuzzy.applescript",
    },
}


def pretend(system, home, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(home))
    monkeypatch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    found = paths.find_install_paths(system)
    monkeypatch.setattr(paths, "find_install_paths", lambda: found)
    monkeypatch.setattr("xlfuzzy.cli.doctor_command.find_install_paths", lambda: found)
    return found


@pytest.fixture(params=LAYOUTS)
def system(request):
    return request.param


@pytest.fixture
def where(system, tmp_path, monkeypatch):
    return pretend(system, tmp_path / "Ann O'Neil", monkeypatch)


def files(tmp_path):
    home = tmp_path / "Ann O'Neil"
    return {p.relative_to(home).as_posix(): p.read_bytes() for p in home.rglob("*") if p.is_file()}


def test_install_and_remove_are_safe_to_repeat(system, where, cli, tmp_path):
    assert "Fuzzy tab" in cli("addin", "install").out
    first = files(tmp_path)
    assert set(first) == LAYOUTS[system]
    assert (cli("addin", "install").status, files(tmp_path)) == (0, first)
    assert (
        where.config.read_text().splitlines()[1]
        == f'"{where.interpreter_setting}","{sys.executable}"'
    )
    assert (cli("addin", "remove").status, files(tmp_path)) == (0, {})
    assert "nothing to remove" in cli("addin", "remove").out


def test_each_install_has_a_key_of_its_own_which_doctor_does_not_print(where, cli):
    cli("addin", "install")
    first = where.key
    assert first not in cli("doctor").out
    cli("addin", "remove")
    cli("addin", "install")
    assert (len(first), len(where.key), where.key == first) == (32, 32, False)


@pytest.mark.parametrize("step", [install.install, install.remove])
@pytest.mark.parametrize("is_ours", [True, False])
def test_xlwings_script_goes_only_if_an_older_xlfuzzy_placed_it(
    step, is_ours, tmp_path, monkeypatch
):
    mac = pretend("darwin", tmp_path, monkeypatch)
    install.install(mac)
    (older := mac.script.with_name("xlwings-0.37.8.applescript")).touch()
    mac.config.write_text(f'"XLFUZZY_SCRIPT","{older.name}"\n' * is_ours)
    step(mac)
    assert older.exists() != is_ours


def test_a_failure_halfway_leaves_the_earlier_install(where, cli, tmp_path, monkeypatch):
    install.install(where, "/older/python")
    where.addin.write_bytes(b"an older add-in")
    before, real = files(tmp_path), Path.replace

    def full(draft, target):
        if target == where.config:
            raise OSError(28, "No space left on device")
        return real(draft, target)

    monkeypatch.setattr(Path, "replace", full)
    run = cli("addin", "install")
    assert (run.status, "No space" in run.err, files(tmp_path)) == (2, True, before)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize("path", ["/Bob's env/$HOME/`id`/a\\b", "/Users/Zoë %s/利益's/python"])
def test_the_macs_shell_gets_the_path_of_python_as_it_is(path):
    literal = re.search(r'return "(.*) -P -m', install.applescript(path).decode("ascii"))[1]
    word = re.sub(r"\\(.)", r"\1", literal)
    assert subprocess.check_output(["sh", "-c", f"printf %s {word}"]).decode() == path


def test_the_microsoft_stores_python_is_explained(cli, tmp_path, monkeypatch):
    windows = pretend("win32", tmp_path, monkeypatch)
    store = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_x64__qbz5n2kfra8p0"
    monkeypatch.setattr(sys, "base_prefix", store)
    run = cli("addin", "install")
    assert (run.status, "Microsoft Store" in run.err, windows.addin.exists()) == (2, True, False)
    assert "Python" in failures(cli)


@pytest.mark.parametrize(("step", "call"), [("install", "replace"), ("remove", "unlink")])
def test_excel_holding_the_file_is_explained(step, call, where, cli, tmp_path, monkeypatch):
    cli("addin", "install")
    where.addin.write_bytes(b"an older add-in")
    before, real = files(tmp_path), getattr(Path, call)

    def held(path, *others, **options):
        if where.addin in (path, *others):
            raise PermissionError(13, "in use")
        return real(path, *others, **options)

    monkeypatch.setattr(Path, call, held)
    run = cli("addin", step)
    assert (run.status, "Quit Excel" in run.err, files(tmp_path)) == (2, True, before)


def test_an_open_excel_is_pointed_out(where, cli):
    cli("addin", "install")
    where.addin.with_name("~$xlfuzzy.xlam").touch()
    assert "quit it" in cli("addin", "install").out
    assert "until you quit it" in cli("addin", "remove").out


def test_a_path_that_excel_cannot_read_is_refused(where, tmp_path):
    with pytest.raises(InputError, match="cannot read the path"):
        install.install(where, "/a$(b)/python")
    assert files(tmp_path) == {}


@pytest.mark.parametrize("step", ["install", "remove"])
def test_on_linux_it_says_what_is_available(step, cli, tmp_path, monkeypatch):
    pretend("linux", tmp_path, monkeypatch)
    run = cli("addin", step)
    assert (run.status, "`xlfuzzy solve`" in run.err, cli("doctor").status) == (2, True, 0)
    assert cli("doctor", "--excel").status == 2


def test_build_overwrites_only_its_own_file(cli, tmp_path):
    path = tmp_path / "x.xlam"
    assert [cli("addin", "build", path).status for _ in range(2)] == [0, 0]
    path.write_bytes(b"mine")
    assert (cli("addin", "build", path).status, path.read_bytes()) == (2, b"mine")


def failures(cli):
    run = cli("doctor")
    failed = [line[5:].partition(":")[0] for line in run.out.splitlines() if line[:4] == "FAIL"]
    assert (run.status, run.out.count("Fix: ")) == (int(bool(failed)), len(failed))
    return failed


def test_doctor_finds_each_fault(cli, tmp_path, monkeypatch):
    mac = pretend("darwin", tmp_path, monkeypatch)
    assert failures(cli) == ["Add-in", "Config"]
    cli("addin", "install")
    assert failures(cli) == []
    monkeypatch.setattr(diagnostics, "_versions", lambda _: ("0.1.0", "0.99.0"))
    mac.script.unlink()
    mac.addin.write_bytes(build.build(build.our_modules() | {"FuzzyWire.cls": "' Older.\n"}))
    assert failures(cli) == ["Add-in", "Versions", "Bridge"]
    cli("addin", "install")
    mac.config.write_text('"INTERPRETER_MAC","/gone/python"\n')
    assert failures(cli) == ["Config"]


def test_doctor_looks_for_the_dll_on_windows(cli, tmp_path, monkeypatch):
    windows, python = pretend("win32", tmp_path, monkeypatch), tmp_path / "env/Scripts/python.exe"
    python.parent.mkdir(parents=True)
    python.touch()
    install.install(windows, str(python))
    assert failures(cli) == ["Config"]
    monkeypatch.setattr(diagnostics, "_versions", lambda _: (__version__, VERSION))
    assert failures(cli) == ["Bridge"]
    (tmp_path / "env" / f"xlwings64-{VERSION}.dll").touch()
    assert failures(cli) == []


def test_doctor_reports_a_broken_solver(cli, tmp_path, monkeypatch):
    pretend("linux", tmp_path, monkeypatch)
    monkeypatch.setattr("xlfuzzy.lp.solvers.highs.HighsSolver.solve", lambda *_, **__: 1 / 0)
    assert failures(cli) == ["Solver"]
