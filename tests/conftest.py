import json
import shutil
from dataclasses import dataclass

import pulp
import pytest

from tests.support.books import CONCRETE_TEMPLATE, make_book
from tests.support.libreoffice import Converter
from xlfuzzy import solve_file
from xlfuzzy.cli import main


@pytest.fixture(scope="session")
def other_solver():
    """The second solver: CBC comes with PuLP 3.3, and GLPK with the test extra under PuLP 4."""
    return "cbc" if pulp.__version__.startswith("3.") else "glpk"


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    return Converter(tmp_path_factory.mktemp("profile"))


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
    return tmp_path / shutil.copy(CONCRETE_TEMPLATE, tmp_path / "plant.xlsx")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run
