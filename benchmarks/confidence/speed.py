"""What `confidence` adds to a command, how that grows, and how it compares with scenarios."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import xlfuzzy
from benchmarks.confidence import families
from benchmarks.confidence.judging import plan_of
from benchmarks.confidence.problem import Problem
from benchmarks.confidence.scenarios import scenario_plan
from benchmarks.confidence.solved import save
from benchmarks.measure import at_most, processor_time, python, quickest, row, side_by_side

KINDS = {
    "independent demands": families.demands,
    "one shared factor": families.factor,
    "a factor and own noise": families.factor_and_noise,
    "vague coefficients": families.large_mix,
    "whole numbers": families.staffing,
}


def whole_command(folder: Path) -> Iterator[str]:
    for kind, make in KINDS.items():
        small, large = (make(np.random.default_rng(0), size) for size in (300, 3000))
        path = save(small, folder / "small.xlsx")
        sure, plain = quickest(
            lambda path=path, small=small: _command(path, small), lambda path=path: _command(path)
        )
        work = f"95% confidence on 300 rows with {kind}, whole command"
        yield at_most(work, "no confidence", sure["seconds"], plain["seconds"], 10)
        try:
            grown = _command(save(large, folder / "large.xlsx"), large, 30 * sure["seconds"])
        except subprocess.TimeoutExpired as error:
            stopped = f"stopped after {error.timeout:.0f} s"
            yield row("The same on 3,000 rows", "300 rows", stopped, "at most 20", False)
            continue
        yield at_most("The same on 3,000 rows", "300 rows", grown["seconds"], sure["seconds"], 20)
        memory = grown["memory"]
        yield row("The same, peak memory", "", f"{memory:.2f} GB", "under 1", memory < 1)


def beside_scenarios(folder: Path) -> Iterator[str]:
    """Our time includes reading the workbook. The scenario program starts from memory."""
    for kind, make in KINDS.items():
        problem = make(np.random.default_rng(0), 300)
        path = save(problem, folder / "model.xlsx")
        seconds, ((result,), theirs) = side_by_side(
            lambda path=path: xlfuzzy.solve_file(path, write=False, confidence=0.95),
            lambda problem=problem: scenario_plan(problem),
            rounds=1,
            clock=processor_time,
        )
        ours, _ = plan_of(result)
        saved = problem.costs @ (theirs - ours) / abs(problem.costs @ theirs)
        held = problem.share_held(ours), problem.share_held(theirs)
        text = (
            f"{saved:.2%} better, held in {held[0]:.1%} and {held[1]:.1%}, "
            f"in {seconds[0]:.2f} s and {seconds[1]:.2f} s"
        )
        work, met = f"95% confidence on 300 rows with {kind}", saved >= 0 and held[0] >= 0.94
        yield row(work, "a scenario program in bare HiGHS", text, "a better objective", met)


def _command(
    path: Path, problem: Problem | None = None, timeout: float | None = None
) -> dict[str, float]:
    """The time and memory of `xlfuzzy solve`. With a `problem`, at its confidence, and checked."""
    more = ["--set", f"confidence={problem.confidence}"] if problem else []
    printed = python(
        "-m", "benchmarks.confidence.watch", "solve", path, "--json", *more, timeout=timeout
    )
    result, figures = map(json.loads, printed.splitlines())
    if problem:
        held = problem.share_held(np.array([*result["variables"].values()]))
        assert held >= problem.confidence - 0.01, held
    return figures
