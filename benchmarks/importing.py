"""Importing a Solver model of 2,500 variables.

The model is a made-up 50 by 50 assignment, unless XLFUZZY_BENCHMARK_SOLVER_FILE names a workbook.
"""

import os
import time
from collections.abc import Iterator
from pathlib import Path

import formualizer
import numpy as np

from benchmarks.measure import agree, faster, python, side_by_side
from tests.support.solver_books import assignment
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.importing.solver_names import SolverModel, read_solver_model, solver_sheets

_SAMPLE = 100


def importing(folder: Path) -> Iterator[str]:
    if given := os.environ.get("XLFUZZY_BENCHMARK_SOLVER_FILE"):
        yield _compare(Path(given).name, Path(given), folder / "imported.xlsx")
        return
    for rows, most in (("2,600", 40), ("100", None)):
        path = assignment(folder / "rota.xlsx", 50, most)
        yield _compare(f"2,500 variables and {rows} constraints", path, folder / "imported.xlsx")


def _compare(name: str, path: Path, output: Path) -> str:
    (ours,), _ = side_by_side(
        lambda: python("-m", "xlfuzzy", "import", path, "-o", output), rounds=2
    )
    book, theirs = FileHost(path, None).book, 0.0
    readings = read_models(FileHost(output, None).book, {})
    for sheet, reading in zip(solver_sheets(book), readings, strict=True):
        model = read_solver_model(book, sheet)
        seconds, places, gains = _plainly(path, model)
        agree(reading.model.objectives[0, places], gains)
        theirs += seconds
    yardstick = f"a full recalculation and cell-by-cell read per variable, scaled from {_SAMPLE}"
    return faster(f"Importing {name}, whole command", yardstick, ours, theirs, 5)


def _plainly(path: Path, model: SolverModel) -> tuple[float, list[int], list[float]]:
    """Every variable costs the same, so a sample of them is timed."""
    engine = formualizer.Workbook.from_path(str(path))
    variables = [cell for area in model.variables for cell in area.items()]
    sides = (side for each in model.constraints for side in (each.left, each.right))
    outputs = [
        model.objective,
        *(c for side in sides if isinstance(side, Area) for c in side.items()),
    ]

    def measure() -> list[float]:
        # Writing every variable makes every formula out of date. That is not timed.
        for cell, value in zip(variables, point, strict=True):
            engine.set_value(cell.sheet, cell.top, cell.left, value)
        start = time.perf_counter()
        engine.evaluate_all()
        values = [engine.get_value(cell.sheet, cell.top, cell.left) for cell in outputs]
        seconds.append(time.perf_counter() - start)
        return values

    point, seconds = [0.0] * len(variables), []
    constant, gains = measure()[0], []
    places = np.linspace(0, len(variables) - 1, _SAMPLE).astype(int).tolist()
    for place in places:
        point[place] = 1.0
        gains.append(measure()[0] - constant)
        point[place] = 0.0
    return sum(seconds[1:]) * len(variables) / _SAMPLE, places, gains
