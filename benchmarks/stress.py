"""What the stress test adds to a whole command, at its default number of trials."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks.made_up import SMALLER
from benchmarks.measure import ROOT, agree, command, processor_time, side_by_side
from benchmarks.spread import Spread

_TEMPLATES = ("fuzzy_coefficients", "transport_grid")


def stress(folder: Path) -> Iterator[Spread]:
    """Every term is vague and the solve is the cheapest, which gives the test its largest share."""
    times = {
        kind: _with_and_without(make().save(folder / "vague.xlsx", True, True, method="crisp"))
        for kind, make in SMALLER.items()
    }
    for name in _TEMPLATES:
        path = shutil.copy(ROOT / "templates" / f"{name}.xlsx", folder)
        times[name] = _with_and_without(path)
    work, column = "A whole command with the stress test", "Stress test (smaller), times as long"
    yield Spread(work, "the same with no trials", times, 1.2, column=column)


def _with_and_without(path: Path) -> tuple[float, float]:
    (longer, shorter), ((tested,), (plain,)) = side_by_side(
        lambda: command("solve", path),
        lambda: command("solve", path, "--set", "trials=0"),
        rounds=7,
        clock=processor_time,
    )
    assert tested["stress"]["trials"] and not plain.get("stress")
    agree(tested["score"], plain["score"])
    return longer, shorter
