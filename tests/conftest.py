"""Fixtures for all the tests, and when they run in parallel."""

import json
import os
import shutil
from dataclasses import dataclass
from datetime import datetime

import pulp
import pytest

from tests.support.books import CONCRETE_TEMPLATE, make_book
from tests.support.libreoffice import Converter
from xlfuzzy import solve_file
from xlfuzzy.cli import main


@pytest.hookimpl(tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    """No workers where they would clash or not help. Otherwise xdist starts one for each core."""
    # There is one real Excel, and the installers' tests share one Wine prefix and its downloads.
    if os.environ.get("XLFUZZY_TEST_IN_EXCEL") or os.environ.get("XLFUZZY_TEST_RELEASE"):
        return 0
    paths = {argument.partition("::")[0] for argument in config.args}
    is_one_file = len(paths) == 1 and paths.pop().endswith(".py")
    # A worker's output cannot be shown, so -s needs none.
    return 0 if is_one_file or config.getoption("capture") == "no" else None


def pytest_configure():
    """Keep NumPy to one thread in the workers and subprocesses, since the cores are all in use."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def other_solver():
    """The second solver: CBC comes with PuLP 3.3, and GLPK with the test extra under PuLP 4."""
    return "cbc" if pulp.__version__.startswith("3.") else "glpk"


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    return Converter(tmp_path_factory.mktemp("profile"))


@pytest.fixture(autouse=True)
def _stopped_clock(monkeypatch):
    """Stops the clock that results are stamped by, so that two solves give the same cells."""
    time = datetime.fromisoformat("2026-03-09T14:05:07+01:00")
    monkeypatch.setattr("xlfuzzy.sheet.actions.stamps.now", lambda: time)


@pytest.fixture
def book(tmp_path):
    """Makes a workbook from ranges, and returns its path."""

    def make(ranges, edit=None, name="model.xlsx", **options):
        return make_book(tmp_path / name, ranges, edit, **options)

    return make


@pytest.fixture
def solved(book):
    """Makes a workbook of one model, solves it, and returns the result."""

    def solve(ranges, edit=None, **settings):
        (result,) = solve_file(book(ranges, edit), **settings)
        return result

    return solve


@pytest.fixture
def concrete(tmp_path):
    """The path of a copy of the concrete plant template."""
    return tmp_path / shutil.copy(CONCRETE_TEMPLATE, tmp_path / "plant.xlsx")


@dataclass
class Run:
    """The exit status and output of one command. `lines` is the output read as JSON lines."""

    status: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capsys):
    """Runs an xlfuzzy command in this process, and returns its `Run`."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run
