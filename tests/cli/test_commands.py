import json
import os
import subprocess
import sys

import pytest

from tests.support.books import ROOT, load, named, named_cells
from tests.support.models import SHOP, SHOP_ALPHA

IMPOSSIBLE = SHOP | {"rhs": [-20, 4]}
BROKEN = SHOP | {"rhs": ["ten", 4]}


def process(*arguments, before="", **environment):
    code = f"{before}\nfrom xlfuzzy.cli import main\nraise SystemExit(main())"
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=environment, check=False)


def test_the_summary_gives_alpha_and_the_plan(concrete, cli):
    run = cli("solve", concrete)
    assert run.status == 0
    for text in ("α = 0.852", "783.5", "747.1", "892.3", "plant.solved.xlsx"):
        assert text in run.out


def test_json_has_the_keys_of_the_format(book, cli):
    path = book(SHOP)
    (line,) = cli("solve", path, "--json", "--no-write").lines
    assert line.keys() >= {"file", "model", "status", "method", "alpha", "score", "variables"}
    assert (line["file"], line["model"], line["method"]) == (str(path), None, "max-min")
    assert (line["sweep"], line["warnings"], line["errors"]) == ([], [], [])
    profit = 24 + 32 / 9
    assert line["objectives"] == [
        {"name": "Profit", "value": pytest.approx(profit), "fuzzy_value": None, "best": 32}
        | {"worst": 22, "satisfaction": pytest.approx(5 / 9), "weight": None}
        | {"attainment": pytest.approx(profit / 32)}
    ]
    assert line["constraints"][1] == {
        "name": "Seats",
        "value": 4,
        "satisfaction": 1,
        "weight": None,
        "soft": False,
        "binding": True,
        "tolerance_used": 0,
    }
    assert [file.name for file in path.parent.iterdir()] == ["model.xlsx"]


@pytest.mark.parametrize(
    ("models", "status"),
    [([SHOP], 0), ([SHOP, IMPOSSIBLE], 1), ([BROKEN, IMPOSSIBLE, SHOP], 2)],
)
def test_exit_status(models, status, book, cli):
    run = cli("solve", *(book(each, name=f"{i}.xlsx") for i, each in enumerate(models)), "--json")
    assert (run.status, len(run.lines)) == (status, len(models))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--set", "methd=crisp"], "Did you mean method?"),
        (["--set", "method=maxmn"], "Did you mean max-min?"),
        (["--set", "write=no"], "not a setting"),
        (["--set", "alpha_min"], "KEY=VALUE"),
        (["--jobs", "0"], "from 1 up"),
        (["--in-place", "--no-write"], "not allowed"),
    ],
)
def test_bad_usage(flags, message, book, cli):
    run = cli("solve", book(SHOP), *flags)
    assert run.status == 2
    assert message in run.out + run.err


def test_set_wins_over_the_sheet(book, cli):
    path = book(SHOP | {"settings": {"method": "weighted"}})
    (line,) = cli("solve", path, "--json", "--set", "Method=crisp").lines
    assert (line["method"], line["variables"]) == ("crisp", {"Chairs": 4, "Tables": 6})


def test_output_to_a_file_or_a_folder(book, cli, tmp_path):
    first, second = (book(SHOP | {"alpha": None}, name=name) for name in ("a.xlsx", "b.xlsx"))
    assert cli("solve", first, "-o", tmp_path / "one.xlsx").status == 0
    assert cli("solve", first, second, "-o", tmp_path / "out").status == 0
    for name in ("one.xlsx", "out/a.solved.xlsx", "out/b.solved.xlsx"):
        assert named(tmp_path / name, "fz_alpha") == pytest.approx([SHOP_ALPHA])
    assert cli("solve", first, second, "-o", tmp_path / "two.xlsx").status == 2


def test_check_lists_faults_and_writes_nothing(book, cli, tmp_path):
    good, bad = book(SHOP, name="good.xlsx"), book(BROKEN, name="bad.xlsx")
    run = cli("check", good)
    assert (run.status, "2 variables, 1 objective, 2 constraints" in run.out) == (0, True)
    run = cli("check", good, bad, "--json")
    assert (run.status, [line["status"] for line in run.lines]) == (2, ["ok", "error"])
    cell = named_cells(load(bad), "fz_rhs")[0].coordinate
    assert run.lines[1]["errors"][0]["cell"] == f"Model!{cell}"
    assert len(list(tmp_path.iterdir())) == 2


def test_new_gives_the_room_asked_for(cli, tmp_path):
    path = tmp_path / "mine.xlsx"
    assert cli("new", path, "--variables", 4, "--objectives", 2, "--constraints", 3).status == 0
    assert [len(named(path, f"fz_{key}")) for key in ("objectives", "matrix")] == [8, 12]


def test_new_never_overwrites(cli, concrete):
    before = concrete.read_bytes()
    run = cli("new", concrete)
    assert (run.status, "already exists" in run.err) == (2, True)
    assert concrete.read_bytes() == before


def test_new_suggests_an_example(cli, tmp_path):
    run = cli("new", tmp_path / "x.xlsx", "--example", "concrete")
    assert (run.status, "Did you mean concrete_plant?" in run.err) == (2, True)


def test_what_a_solver_prints_stays_out_of_the_json(concrete):
    noisy = (
        "import os, highspy\nrun = highspy.Highs.run\n"
        "highspy.Highs.run = lambda self: (os.write(1, b'stray\\n'), run(self))[1]"
    )
    done = process("solve", concrete, "--json", before=noisy)
    assert json.loads(done.stdout)["status"] == "optimal"


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_a_legacy_code_page_can_show_the_summary(encoding, book):
    done = process(
        "solve", book(SHOP | {"variables": [["椅子", "Столы"]]}), PYTHONIOENCODING=encoding
    )
    assert (done.returncode, b"alpha = 0.556" in done.stdout) == (0, True)


def test_help_loads_no_solver():
    spy = "import atexit, sys\natexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    done = process("--help", before=spy)
    assert b"solve" in done.stdout
    assert not {"numpy", "pulp", "highspy", "openpyxl"} & set(done.stderr.decode().split())
