"""Many solves of one matrix: 2,000 rows by 4,000 variables, with 16,000 non-zeros."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import xlfuzzy
from benchmarks.made_up import packing
from benchmarks.measure import agree, at_most, command, faster, side_by_side
from benchmarks.yardsticks import ColdPulp, warm_highspy

SIZE = (2000, 4000, 4)
LEVELS = 21


def sweep(folder: Path) -> Iterator[str]:
    data, levels = packing(*SIZE), np.linspace(0, 1, LEVELS)
    path, plain = (
        data.save(folder / "sweep.xlsx", True, method="sweep", levels=LEVELS),
        ColdPulp(data),
    )
    (cold,), (expected,) = side_by_side(lambda: plain.sweep(levels), rounds=1)
    (ours, warm, tuned, whole), (result, bare, _, (line,)) = side_by_side(
        lambda: xlfuzzy.solve(data.model(), method="sweep", levels=LEVELS),
        lambda: warm_highspy(data, levels),
        lambda: agree(warm_highspy(data, levels, "ipm"), expected),
        lambda: command("solve", path),
    )
    for found in (
        [p.objectives[0] for p in result.sweep],
        bare,
        [p["objectives"][0] for p in line["sweep"]],
    ):
        agree(found, expected)
    work = f"A {LEVELS}-level sweep"
    yield faster(f"{work}, in memory", "a PuLP loop that rebuilds and solves", ours, cold, 15)
    yield at_most(f"{work}, in memory", "a bare highspy warm loop", ours, warm, 1.5)
    yield at_most(
        f"{work}, in memory", "that loop, begun by interior point as ours is", ours, tuned, 1.5
    )
    yield faster(
        f"{work}, file to file", "only the solves of the PuLP loop", whole, plain.solving, 5
    )


def max_min(_: Path) -> Iterator[str]:
    data = packing(*SIZE, objectives=5)
    (ours, cold), (result, expected) = side_by_side(
        lambda: xlfuzzy.solve(data.model(), method="max-min"), ColdPulp(data).max_min, rounds=2
    )
    agree(result.alpha, expected[0])
    # Here 1e-7 less of α buys 5e-4 more of the mean, and the plain α is 3e-7 short.
    np.testing.assert_allclose(result.mean_satisfaction, expected[1], atol=5e-4)
    yield faster(
        "Max-min with 5 objectives", "each program built and solved cold in PuLP", ours, cold, 2
    )
