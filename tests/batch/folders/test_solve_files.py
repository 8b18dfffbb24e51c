"""Folders, patterns, several processes, the summary file, and being stopped."""

import csv
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from tests.support.books import ROOT, define, load, named, rows_of
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_RESULTS
from xlfuzzy import solve_files
from xlfuzzy.batch.folders.jobs import Job
from xlfuzzy.batch.folders.processes import run_in_processes

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def copies(path, count):
    return [shutil.copy(path, path.with_name(f"copy{number:03}.xlsx")) for number in range(count)]


def test_200_workbooks_of_which_10_are_broken(book, cli, tmp_path):
    good = book(SHOP | SHOP_RESULTS)
    copies(good, 189)
    for number, rhs in enumerate(["x", None, "#REF!", "1,234", "(3, 2, 1)"]):
        book(SHOP | {"rhs": [rhs, 4]}, name=f"bad{number}.xlsx")
    for number, size in enumerate([0, 1, 100, 2000, -20], start=5):
        (tmp_path / f"bad{number}.xlsx").write_bytes(good.read_bytes()[:size])
    run = cli("solve", tmp_path, "--jobs", 2, "--json", "--summary", tmp_path / "all.csv")
    bad, solved = run.lines[:10], run.lines[10:]
    assert (run.status, len(solved), len(list(tmp_path.glob("*.solved.xlsx")))) == (2, 190, 190)
    assert [line["alpha"] for line in solved] == pytest.approx([SHOP_ALPHA] * 190)
    assert [line["errors"][0]["cell"] for line in bad] == ["Model!B23"] * 5 + [None] * 5
    assert not any("did not expect" in line["errors"][0]["message"] for line in bad)
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["status"] for row in csv.DictReader(file)] == ["error"] * 10 + ["optimal"] * 190


def test_a_second_run_skips_lock_files_and_our_outputs(book, cli, tmp_path):
    path = book(SHOP)
    (tmp_path / "~$model.xlsx").touch()
    cli("compare", tmp_path)
    for _ in range(2):
        run = cli("solve", tmp_path, "--json", "--summary", tmp_path / "all.xlsx")
        assert (run.status, [line["file"] for line in run.lines]) == (0, [str(path)])


def test_patterns_are_expanded(book, cli, tmp_path):
    (tmp_path / "deep").mkdir()
    paths = [book(SHOP, name=name) for name in ("a1.xlsx", "deep/a2.xlsx", "b.xlsx")]
    run = cli("solve", tmp_path / "**" / "a?.xlsx", "--json", "--no-write")
    assert [line["file"] for line in run.lines] == [str(path) for path in paths[:2]]
    assert "no workbook here" in cli("solve", tmp_path / "z*").out


def test_a_worker_may_have_another_working_folder(book, tmp_path, monkeypatch):
    book(SHOP)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        assert executor.submit(os.getcwd).result() != str(tmp_path)
        monkeypatch.chdir(tmp_path)
        (result,) = solve_files("model.xlsx", "out", executor=executor)
    assert (result.file, result.output) == ("model.xlsx", os.path.join("out", "model.solved.xlsx"))
    assert (result.alpha, os.path.exists(result.output)) == (pytest.approx(SHOP_ALPHA), True)


def test_any_executor_will_do(book, tmp_path):
    copies(book(SHOP), 3)
    (tmp_path / "zero.xlsx").touch()
    with ThreadPoolExecutor(2) as executor:
        *solved, broken = solve_files(tmp_path, tmp_path / "out", executor=executor)
    assert [result.alpha for result in solved] == pytest.approx([SHOP_ALPHA] * 4)
    assert (broken.status, len(list((tmp_path / "out").iterdir()))) == ("error", 4)


@pytest.mark.parametrize("name", ["=SUM(A1)", "@x", "+1", "-1"])
def test_a_name_stays_text_in_the_summary(name, book, cli, tmp_path):
    path = book(SHOP | {"objective_names": [f" {name}"]})
    for ending in ("csv", "xlsx"):
        cli("solve", path, "--summary", tmp_path / f"all.{ending}")
    assert f",'{name} = 27.5" in (tmp_path / "all.csv").read_text("utf-8-sig")
    cell = load(tmp_path / "all.xlsx").active["G2"]
    assert (cell.data_type, cell.value.startswith(name)) == ("s", True)
    assert rows_of(tmp_path / "all.xlsx", "Fuzzy Summary")[1][3] == pytest.approx(SHOP_ALPHA)


@pytest.mark.parametrize("name", ["model.xlsx", "model.solved.xlsx", "notes.csv", "all.txt"])
def test_the_summary_overwrites_nothing_else(name, book, cli, tmp_path):
    path = book(SHOP)
    (tmp_path / "notes.csv").write_text("my,notes")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert cli("solve", path, "--summary", tmp_path / name).status == 2
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_the_bar_shows_only_on_a_terminal(book, cli, tmp_path, monkeypatch):
    copies(book(SHOP), 1)
    assert cli("solve", tmp_path).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "#.." in (shown := cli("solve", tmp_path).err)
    assert "1 of 2 workbooks" in shown


@posix
@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_being_stopped_leaves_each_file_old_or_whole(stop, jobs, book, tmp_path):
    path = book(SHOP | SHOP_RESULTS)
    old, files = path.read_bytes(), copies(path, 150)
    command = [sys.executable, "-m", "xlfuzzy", "solve", tmp_path, "--in-place", "--jobs", jobs]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        command,
        cwd=ROOT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        **pipes,
    ) as process:
        process.stdout.readline()
        time.sleep(0.05)
        process.send_signal(getattr(signal, stop))
        # The pipes close only when the workers have ended too.
        _, errors = process.communicate(timeout=60)
    changed = [file for file in files if file.read_bytes() != old]
    assert 0 < len(changed) < len(files)
    assert all(named(file, "fz_alpha") == pytest.approx([SHOP_ALPHA]) for file in changed)
    assert b"Traceback" not in errors
    assert process.returncode == (130 if stop == "SIGINT" else -9)


def die_on_the_second(job):
    if job.source == "second" and not job.problem:
        os._exit(1)
    return [job.problem or job.source]


def test_a_process_that_dies_fails_only_its_own_file():
    jobs = [Job(name) for name in ("first", "second", "third", "second", "fifth")]
    answers = [answer for (answer,) in run_in_processes(die_on_the_second, jobs, 2)]
    assert answers[::2] == ["first", "third", "fifth"]
    assert all("was stopped" in answer for answer in answers[1::2])


def die_once(job):
    if not os.path.exists(job.source):
        open(job.source, "w").close()
        os._exit(1)
    return job.problem


def test_a_file_whose_process_dies_gets_a_second_try_alone(tmp_path):
    assert list(run_in_processes(die_once, [Job(str(tmp_path / "mark"))], 1)) == [None]


def test_what_a_broken_pool_leaves_undone_is_done(book, tmp_path):
    copies(book(SHOP), 2)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        executor.submit(os._exit, 1)
        results = solve_files(tmp_path, executor=executor)
    assert [result.alpha for result in results] == pytest.approx([SHOP_ALPHA] * 3)


def test_a_script_needs_no_guard_and_is_run_once(book, tmp_path):
    copies(book(SHOP), 1)
    script = tmp_path / "script.py"
    script.write_text("import xlfuzzy\nprint([r.status for r in xlfuzzy.solve_files('.')])")
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    run = subprocess.run(
        [sys.executable, script], cwd=tmp_path, env=environment, capture_output=True
    )
    assert run.stdout.decode().split() == ["['optimal',", "'optimal']"]


def test_with_no_python_to_start_the_files_are_solved_here(book, tmp_path, monkeypatch):
    copies(book(SHOP), 1)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    assert [result.alpha for result in solve_files(tmp_path)] == pytest.approx([SHOP_ALPHA] * 2)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory that is enforced")
def test_a_file_that_runs_out_of_memory_fails_alone(book, tmp_path):
    import resource

    def hungry(sheet, _):
        for name in ("matrix", "matrix_low", "matrix_core_end", "matrix_high"):
            define(sheet.parent, f"fz_{name}", "Model!$J$1:$DE$199999")

    book(SHOP, name="a.xlsx"), book(SHOP, name="c.xlsx")
    book(SHOP, hungry, name="b.xlsx")
    run = subprocess.run(
        [sys.executable, "-m", "xlfuzzy", "solve", tmp_path, "--summary", tmp_path / "all.csv"],
        cwd=ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2**29, 2**29)),
        capture_output=True,
    )
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["status"] for row in rows] == ["optimal", "error", "optimal"]
    assert (run.returncode, "memory" in rows[1]["errors"], run.stderr) == (2, True, b"")
