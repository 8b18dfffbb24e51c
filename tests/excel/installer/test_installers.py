"""The release zip's scripts, with the real uv, in a home folder with spaces and accents."""

import contextlib
import shutil

import pytest


@pytest.fixture(params=["windows", "mac"])
def computer(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def installed(computer):
    if not computer.config.exists():
        succeeds(computer, "Install")
    return computer


def click(computer, verb, folder=None):
    return computer.double_click(f"{verb} on {computer.system}.{computer.ending}", folder)


def succeeds(computer, verb):
    status, said = click(computer, verb)
    assert status == 0, said
    return said


def state(computer):
    folders = sorted(each.name for each in computer.root.iterdir())
    return folders, computer.config.read_bytes(), computer.addin.read_bytes()


def assert_works(computer):
    status, said = computer.xlfuzzy("doctor")
    assert (status, "ok   Bridge" in said) == (0, True), said


def files_of(computer):
    found = (each for each in computer.home.rglob("*") if not each.is_dir())
    return {each for each in found if computer.unzipped not in each.parents}


@contextlib.contextmanager
def out_of_reach(path):
    """Put an empty folder in the place of a download for a while, so that fetching it fails."""
    hidden = path.rename(path.with_name("hidden"))
    path.mkdir()
    try:
        yield
    finally:
        path.rmdir()
        hidden.rename(path)


def test_with_no_download_of_python_nothing_is_left_once_uninstalled(computer):
    succeeds(computer, "Uninstall")
    with out_of_reach(computer.python_archive):
        status, said = click(computer, "Install")
    assert (status, "Check your internet connection" in said) == (1, True), said
    assert "is not installed" in click(computer, "Check")[1]
    succeeds(computer, "Uninstall")
    assert (files_of(computer), computer.root.exists()) == (set(), False)


def test_a_script_away_from_its_files_says_what_to_do(computer, tmp_path):
    shutil.copy(computer.unzipped / f"Install on {computer.system}.{computer.ending}", tmp_path)
    status, said = click(computer, "Install", tmp_path)
    assert (status, "folder" in said) == (1, True), said


def test_running_it_again_upgrades(installed):
    assert_works(installed)
    older = installed.python
    assert "is installed" in succeeds(installed, "Install")
    assert (installed.python != older, len(list(installed.root.glob("env-*")))) == (True, 1)
    assert_works(installed)
    # Check comes as far as looking for Excel.
    assert "FAIL Excel: cannot be started" in click(installed, "Check")[1]


def test_a_failed_download_leaves_the_earlier_install(installed):
    before = state(installed)
    with out_of_reach(installed.wheels):
        status, said = click(installed, "Install")
    assert (status, "Check your internet connection" in said) == (1, True), said
    assert state(installed) == before
    assert_works(installed)


@pytest.mark.parametrize("verb", ["Install", "Uninstall"])
def test_an_open_excel_is_left_alone_and_so_is_the_install(verb, installed):
    before = state(installed)
    with installed.open_excel() as excel:
        status, said = click(installed, verb)
        assert excel.poll() is None
    assert (status, "quit Excel" in said, state(installed)) == (1, True, before), said


def test_the_uninstaller_removes_only_what_was_installed(installed):
    theirs = {installed.addin.with_name("PERSONAL.XLSB"), installed.root / "my plan.xlsx"}
    for file in theirs:
        file.write_bytes(b"mine")
    for _ in range(2):
        succeeds(installed, "Uninstall")
        assert files_of(installed) == theirs
    for file in theirs:
        file.unlink()


def test_an_addin_that_was_installed_another_way_stays(installed):
    lines = installed.config.read_bytes().splitlines(keepends=True)
    installed.config.write_bytes(lines[0] + lines[1].partition(b",")[0] + b',"/my/own/python"\n')
    assert "stays" in succeeds(installed, "Uninstall")
    assert (installed.addin.exists(), installed.root.exists()) == (True, False)
    for file in files_of(installed):
        file.unlink()
