"""Timing, and the rows of the table."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).parents[1]


def processor_time() -> float:
    """That of this process, and of those that it has waited for."""
    used = os.times()
    return time.process_time() + used.children_user + used.children_system


def side_by_side(
    *works: Callable[[], Any], rounds: int = 3, clock: Callable[[], float] = time.perf_counter
) -> tuple[list[float], list[Any]]:
    """Each work's least time and its answer. They take turns, so that a slow spell hits all."""
    seconds, answers = [float("inf")] * len(works), [None] * len(works)
    for _ in range(rounds):
        for place, work in enumerate(works):
            start = clock()
            answers[place] = work()
            seconds[place] = min(seconds[place], clock() - start)
    return seconds, answers


def quickest(*works: Callable[[], dict[str, float]]) -> list[dict[str, float]]:
    """For work that reports its own `seconds`: the quicker of two turns of each."""
    rounds = [[work() for work in works] for _ in range(2)]
    return [min(runs, key=lambda run: run["seconds"]) for runs in zip(*rounds, strict=True)]


def python(*arguments: object, timeout: float | None = None) -> str:
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=ROOT, check=True, capture_output=True, text=True, timeout=timeout
    ).stdout


def command(*arguments: object) -> list[dict[str, Any]]:
    return [json.loads(line) for line in python("-m", "xlfuzzy", *arguments, "--json").splitlines()]


def agree(ours: Any, theirs: Any) -> None:
    np.testing.assert_allclose(ours, theirs, rtol=1e-6, atol=1e-7)


def faster(work: str, yardstick: str, ours: float, theirs: float, target: float) -> str:
    ratio = f"{theirs / ours:.1f} times faster ({ours:.2f} s, {theirs:.2f} s)"
    return row(work, yardstick, ratio, f"at least {target:g}", theirs / ours >= target)


def at_most(
    work: str, yardstick: str, ours: float, theirs: float, target: float, unit: str = "s"
) -> str:
    size = "as long" if unit == "s" else "as much"
    ratio = f"{ours / theirs:.2f} times {size} ({ours:.2f} {unit}, {theirs:.2f} {unit})"
    return row(work, yardstick, ratio, f"at most {target:g}", ours / theirs <= target)


def row(work: str, yardstick: str, ratio: str, target: str, met: bool) -> str:
    return f"| {work} | {yardstick} | {ratio} | {target} | {'yes' if met else 'no'} |"
