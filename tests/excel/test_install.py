"""Installing, removing and checking the add-in, in made-up Windows and macOS home folders."""

import sys
from importlib import metadata
from pathlib import Path

import pytest

from xlfuzzy import InputError
from xlfuzzy.excel.addin import build, checkup, install, places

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
        f"Library/Application Scripts/com.microsoft.Excel/xlwings-{VERSION}.applescript",
    },
}


def pretend(system, home, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(home))
    monkeypatch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
    found = places.find_places(system)
    monkeypatch.setattr(places, "find_places", lambda: found)
    monkeypatch.setattr("xlfuzzy.cli.doctor_command.find_places", lambda: found)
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
    assert where.config.read_text().splitlines()[0] == f'"{where.key}","{sys.executable}"'
    assert (cli("addin", "remove").status, files(tmp_path)) == (0, {})
    assert "nothing to remove" in cli("addin", "remove").out


def test_a_script_that_xlwings_placed_is_left_there(tmp_path, monkeypatch):
    mac = pretend("darwin", tmp_path, monkeypatch)
    mac.script.parent.mkdir(parents=True)
    mac.script.write_bytes(build.xlwings_file(mac.script.name).read_bytes())
    install.install(mac)
    install.remove(mac)
    assert (mac.script.exists(), mac.addin.exists()) == (True, False)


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
        install.install(where, "/a|b/python")
    assert files(tmp_path) == {}


@pytest.mark.parametrize("step", ["install", "remove"])
def test_on_linux_it_says_what_is_available(step, cli, tmp_path, monkeypatch):
    pretend("linux", tmp_path, monkeypatch)
    run = cli("addin", step)
    assert (run.status, "`xlfuzzy solve`" in run.err, cli("doctor").status) == (2, True, 0)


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
    monkeypatch.setattr(checkup, "_versions", lambda _: ("0.1.0", "0.99.0"))
    mac.script.unlink()
    assert failures(cli) == ["Versions", "Bridge"]
    mac.config.write_text('"INTERPRETER_MAC","/gone/python"\n')
    assert failures(cli) == ["Config"]


def test_doctor_looks_for_the_dll_on_windows(cli, tmp_path, monkeypatch):
    windows, python = pretend("win32", tmp_path, monkeypatch), tmp_path / "env/Scripts/python.exe"
    python.parent.mkdir(parents=True)
    python.touch()
    install.install(windows, str(python))
    assert failures(cli) == ["Config"]
    monkeypatch.setattr(checkup, "_versions", lambda _: build.built_with(windows.addin))
    assert failures(cli) == ["Bridge"]
    (tmp_path / "env" / f"xlwings64-{VERSION}.dll").touch()
    assert failures(cli) == []


def test_doctor_reports_a_broken_solver(cli, tmp_path, monkeypatch):
    pretend("linux", tmp_path, monkeypatch)
    monkeypatch.setattr("xlfuzzy.lp.highs.LiveHighs.solve", lambda *_, **__: 1 / 0)
    assert failures(cli) == ["Solver"]
