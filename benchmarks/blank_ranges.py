"""A linked model whose ranges run to row 1,000,000, beside the same one with tight ranges."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import xlsxwriter
from scipy.optimize import linprog

from benchmarks.measure import agree, at_most, python, quickest

_LINES, _PRODUCTS, _MOST = 100, 10, 40
_RANDOM = np.random.default_rng(0)
_PRICES, _HOURS = _RANDOM.integers(5, 50, _LINES), _RANDOM.integers(1, 9, _LINES)
_PRODUCT = np.arange(_LINES) % _PRODUCTS


def blank_ranges(folder: Path) -> Iterator[str]:
    paths = [_save(folder / f"{last}.xlsx", last) for last in (1_000_000, _LINES)]
    long, tight = quickest(
        *(lambda p=p: json.loads(python("-m", "benchmarks.watch", "xlfuzzy", p)) for p in paths)
    )
    gains, hours = (np.bincount(_PRODUCT, each) for each in (_PRICES, _HOURS))
    best = -linprog(-gains, [hours], [5000], bounds=(0, _MOST)).fun
    agree([long["best"], tight["best"]], [best, best])
    work = "A linked model with 100 filled rows in ranges of 1,000,000, all but the solver's time"
    yield at_most(work, "ranges of 100 rows", long["seconds"], tight["seconds"], 1.5)
    yield at_most("Its peak memory", "the same", long["memory"], tight["memory"], 1.5, "GB")


def _save(path: Path, last: int) -> Path:
    """Made-up order lines, which each product's gain and hours add up in several ways."""
    names, prices, hours = (f"Lines!${column}$1:${column}${last}" for column in "ABC")
    table = f"Lines!$A$1:$K${last}"
    with xlsxwriter.Workbook(path) as workbook:
        plan, lines = workbook.add_worksheet("Plan"), workbook.add_worksheet("Lines")
        lines.write_column("A1", [f"Product {at}" for at in _PRODUCT])
        lines.write_column("B1", _PRICES)
        lines.write_column("C1", _HOURS)
        for row in range(1, _PRODUCTS + 1):
            name = f"A{row}"
            gain = f"=SUMPRODUCT(({names}={name})*{prices})*B{row}"
            used = f"=SUMIFS({hours},{names},{name})*B{row}"
            first = f"=VLOOKUP({name},{table},2,FALSE)*B{row}/SUMPRODUCT(--({table}={name}))"
            plan.write_row(row - 1, 0, [f"Product {row - 1}", 0, gain, used, first])
        ranges = {
            "objective_cells": f"=SUM(C1:C{_PRODUCTS})",
            "sense": "max",
            "constraint_cells": f"=SUM(D1:D{_PRODUCTS})",
            "relation": "<=",
            "rhs": 5000,
            "max": _MOST,
        }
        for place, (key, value) in enumerate(ranges.items()):
            plan.write(2 * place, 7, value)
            workbook.define_name(f"fz_{key}", f"=Plan!$H${2 * place + 1}")
        workbook.define_name("fz_cells", f"=Plan!$B$1:$B${_PRODUCTS}")
    return path
