"""xlfuzzy doctor"""

import platform
import sys
from argparse import Namespace
from collections.abc import Iterator
from importlib import import_module, metadata

import xlfuzzy
from xlfuzzy.excel.addin.checkup import Finding, check_addin
from xlfuzzy.excel.addin.places import NO_EXCEL, find_places

_LIBRARIES = ("numpy", "openpyxl", "lxml", "pulp", "highspy", "formualizer", "xlwings", "pyopenvba")
_REINSTALL = f'Run: "{sys.executable}" -m pip install --force-reinstall '


def run(_: Namespace) -> int:
    """Exit status 1 means that something needs mending."""
    status = 0
    for part, found, fix in _findings():
        print(f"{'FAIL' if fix else 'ok':<5}{part}: {found}")
        if fix:
            print(f"     Fix: {fix}")
            status = 1
    return status


def _findings() -> Iterator[Finding]:
    yield Finding("Python", f"{platform.python_version()} at {sys.executable}")
    versions, broken = [f"xlfuzzy {xlfuzzy.__version__}"], []
    for name in _LIBRARIES:
        try:
            import_module(name)
            versions.append(f"{name} {metadata.version(name)}")
        except Exception as error:
            broken.append(Finding("Library", f"{name} does not load: {error}", _REINSTALL + name))
    yield Finding("Libraries", ", ".join(versions))
    yield from broken
    yield _solver()
    if not any("xlwings" in each.found or "pyopenvba" in each.found for each in broken):
        places = find_places()
        yield from check_addin(places) if places else [Finding("Add-in", NO_EXCEL)]


def _solver() -> Finding:
    """The cheapest 100 ± 10 units cost 180 to 200, so the two satisfactions meet at a half."""
    try:
        result = xlfuzzy.solve(xlfuzzy.Model([2, 3], "min", [[1, 1]], "=", 100, tolerance=10))
        problem = None if abs((result.alpha or 0) - 0.5) < 1e-9 else result.message
    except Exception as error:
        problem = str(error)
    if problem is None:
        return Finding("Solver", "HiGHS solves a test model")
    return Finding("Solver", f"HiGHS fails on a test model: {problem}", _REINSTALL + "highspy")
