"""Nothing in a workbook or in a file's name steers the terminal, and real text still reads."""

import csv
import sys
import unicodedata

import pytest

from tests.support.books import ROOT, place
from tests.support.models import SHOP
from tests.support.solver_books import workshop

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows refuses such file names")

DIRECTIONS = "\u202e\u202a\u2067\u200f\u061c"
# A workbook has a control character as _xHHHH_.
IN_A_CELL = f"a_x001B_[2J_x0007_\x9b\x7f{DIRECTIONS}b"
IN_A_TITLE = f"a\x9b\u2028{DIRECTIONS}\nforged"
IN_A_PATH = f"a\x1b[2J\r\x08\x9b{DIRECTIONS}\nforged"
HEBREW, PERSIAN, EMOJI = "כיסאות", "صندلی\u200cها", "👩\u200d🔧 ❤\ufe0f"


def assert_harmless(text):
    steering = {c for c in text if unicodedata.category(c) in ("Cc", "Zl") or c in DIRECTIONS}
    assert (steering, "forged" in text, "\nforged" in text) == ({"\n"}, True, False)


@pytest.fixture
def hostile(book):
    """A workbook of two models: one with odd labels, and one with odd text for a number."""

    def edit(sheet, _):
        names = {"variables": [[IN_A_CELL, HEBREW]], "constraint_names": [PERSIAN, EMOJI]}
        place(sheet, SHOP | names | {"objective_names": f"\u202e={IN_A_CELL}"}, local=True)
        bad = sheet.parent.create_sheet(f"2{IN_A_TITLE}")
        place(bad, SHOP | {"rhs": [IN_A_CELL, 4]}, local=True)

    return book({}, edit, f"{IN_A_PATH}.xlsx", title=IN_A_TITLE)


@pytest.mark.parametrize("options", [[], ["--json"]])
@pytest.mark.parametrize("command", ["solve", "compare", "check"])
def test_results(command, options, hostile, cli):
    run = cli(command, hostile, *options)
    assert_harmless(run.out + run.err)
    assert (run.status, "is not a number" in run.out) == (2, True)


def test_real_text_reads_as_typed_and_json_loses_nothing(hostile, cli):
    out = cli("solve", hostile, "--no-write").out
    assert all(f"\n  {label} " in out for label in (HEBREW, PERSIAN, EMOJI))
    line = cli("solve", hostile, "--no-write", "--json").lines[0]
    assert (line["file"], list(line["variables"])[1]) == (str(hostile), HEBREW)


def test_the_summary(hostile, cli, tmp_path):
    cli("solve", hostile, "--summary", summary := tmp_path / "all.csv")
    assert_harmless(summary.read_bytes().decode("utf-8-sig").replace("\r\n", "\n"))
    with summary.open(encoding="utf-8-sig", newline="") as file:
        solved, _ = csv.DictReader(file)
    assert solved["objectives"].startswith("'=a")


def test_other_commands_and_errors(cli, tmp_path):
    path = workshop(tmp_path / f"{IN_A_PATH}.xlsx")
    for arguments in (
        ["link", path],
        ["import", path],
        ["new", path],
        ["new", tmp_path / f"new {IN_A_PATH}"],
        ["link", path, path],
        ["solve", tmp_path / f"no {IN_A_PATH}.xlsx"],
        ["solve", path, "--summary", path],
        ["addin", "build", path],
    ):
        run = cli(*arguments)
        assert_harmless(run.out + run.err)


def test_no_command_prints_past_the_filter():
    files = (ROOT / "xlfuzzy" / "cli").glob("*.py")
    printing = {file.stem for file in files if " print(" in file.read_text("utf-8")}
    assert printing == {"console", "progress"}
