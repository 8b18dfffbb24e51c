"""Judges `confidence` on made-up families: the share held, the cost above the best, the time."""

import argparse
import itertools
import pickle
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.confidence.families import FAMILIES, family
from benchmarks.confidence.judging import Best, best_known, cost_above, plan_of
from benchmarks.confidence.problem import Problem
from benchmarks.confidence.solved import solved


@dataclass(frozen=True)
class Figures:
    """For one seed. `yardstick_held` shows that the yardstick is neither lax nor strict."""

    held: float
    reported: float
    yardstick_held: float
    above: float
    seconds: float
    met: bool


def main() -> int:
    given, missed = _arguments(), 0
    print(
        "| Family | Wanted | Held | Reported | The yardstick held | Cost above it, mean | Worst "
        f"| Seconds | Seeds that miss |\n{'|---' * 9}|"
    )
    for name, wanted in itertools.product(given.families or FAMILIES, given.confidence):
        runs = {seed: _judge(name, seed, wanted, given.keep) for seed in given.seeds}
        misses = [str(seed) for seed, run in runs.items() if not (run and run.met)]
        figures = _cells([run for run in runs.values() if run])
        print(f"| {name} | {wanted:.1%} | {figures} | {', '.join(misses) or 'none'} |", flush=True)
        missed += len(misses)
    return 1 if missed else 0


def _judge(name: str, seed: int, wanted: float, keep: Path | None) -> Figures | None:
    problem = family(name, seed, wanted)
    began = time.process_time()
    result = solved(problem)
    seconds = time.process_time() - began
    if not result.has_plan:
        print(f"{name}, seed {seed}: {result.message}", *result.errors, file=sys.stderr)
        return None
    plan, satisfactions = plan_of(result)
    best, its_share = _yardstick(problem, plan, keep and keep / f"{name}-{seed}-{wanted}.pickle")
    held = problem.share_held(plan, satisfactions)
    above = cost_above(problem, best, plan, satisfactions)
    met = held >= wanted - 0.01 and above <= (0.02 if np.any(problem.whole) else 0.01)
    reported = result.confidence.reached if result.confidence else np.nan
    return Figures(held, reported, its_share, above, seconds, met)


def _yardstick(problem: Problem, start: np.ndarray, kept: Path | None) -> tuple[Best, float]:
    if kept and kept.exists():
        return pickle.loads(kept.read_bytes())
    best = best_known(problem, [start])
    found = best, problem.share_held(best.plan, best.satisfactions)
    if kept:
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(pickle.dumps(found))
    return found


def _cells(runs: list[Figures]) -> str:
    if not runs:
        return " | ".join(["no plan"] * 6)
    shares = np.array([(run.held, run.reported, run.yardstick_held) for run in runs]).T
    ranges = (dict.fromkeys(f"{end:.1%}" for end in (min(each), max(each))) for each in shares)
    above, seconds = [run.above for run in runs], np.median([run.seconds for run in runs])
    costs = f"{np.mean(above):.2%}", f"{max(above):.2%}"
    return " | ".join([*map(" to ".join, ranges), *costs, f"{seconds:.2f}"])


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.confidence", description=__doc__)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--confidence", type=float, nargs="+", default=[0.95])
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the yardsticks' plans")
    given = parser.parse_args()
    for unknown in set(given.families) - set(FAMILIES):
        parser.error(f"{unknown} is not one of {', '.join(FAMILIES)}")
    return given


if __name__ == "__main__":
    sys.exit(main())
