"""`xlfuzzy doctor`: checks the installation, and says how to mend it."""

import platform
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from importlib import import_module, metadata
from pathlib import Path

import xlfuzzy
from xlfuzzy.cli.console import say
from xlfuzzy.excel.addin import windows
from xlfuzzy.excel.addin.diagnostics import check_addin
from xlfuzzy.excel.addin.finding import Finding
from xlfuzzy.excel.addin.paths import NO_EXCEL, InstallPaths, find_install_paths
from xlfuzzy.model.errors import InputError

_LIBRARIES = ("numpy", "openpyxl", "lxml", "pulp", "highspy", "formualizer", "xlwings", "pyopenvba")
_LOADED_BY = {"xlwings": "xlfuzzy.excel.connection.xlwings_import"}
_REINSTALL = "Run the installer again, or reinstall this package in the Python above: "


def run(arguments: Namespace) -> int:
    """Print the findings. Returns 1 if something needs mending, and otherwise 0."""
    paths = find_install_paths()
    if arguments.excel and not paths:
        raise InputError(NO_EXCEL)
    failed = _print_findings(_findings(paths))
    # Defender may have an exclusion, which only a trial can show.
    if arguments.excel and failed - {windows.DEFENDER}:
        say("Excel was not tried. Mend what failed above, and check again.")
    elif arguments.excel and paths:
        from xlfuzzy.excel.addin.self_test import try_in_excel

        say("Trying the add-in in an Excel of its own. Close any message there.")
        failed |= _print_findings(try_in_excel(paths, _write_template))
    return int(bool(failed))


def _print_findings(findings: Iterable[Finding]) -> set[str]:
    """Print each finding, and return the parts that failed.

    The output may be made public, so it names no home folder.
    """
    failed, home = set(), Path.home()
    homes = (str(home), windows.short_path(str(home))) if home.name else ()
    for part, found, fix in findings:
        text = f"FAIL {part}: {found}\n     Fix: {fix}" if fix else f"ok   {part}: {found}"
        for each in homes:
            text = text.replace(each, "~")
        say(*text.splitlines())
        if fix:
            failed.add(part)
    return failed


def _findings(paths: InstallPaths | None) -> Iterator[Finding]:
    """Check the system, the libraries, the solver and the add-in, in that order."""
    yield Finding("System", f"{platform.platform()} on {platform.machine()}")
    yield Finding("Python", f"{platform.python_version()} at {sys.executable}")
    versions, broken = [f"xlfuzzy {xlfuzzy.__version__}"], []
    for name in _LIBRARIES:
        try:
            import_module(_LOADED_BY.get(name, name))
            versions.append(f"{name} {metadata.version(name)}")
        except Exception as error:
            broken.append(Finding("Library", f"{name} does not load: {error}", _REINSTALL + name))
    yield Finding("Libraries", ", ".join(versions))
    yield from broken
    yield _check_solver()
    # The add-in is checked against one built afresh, which takes the libraries.
    if not broken:
        yield from check_addin(paths) if paths else [Finding("Add-in", NO_EXCEL)]


def _write_template(path: Path, name: str) -> None:
    from xlfuzzy.batch.new_file import new_file
    from xlfuzzy.sheet.pages.examples import example

    new_file(path, example(name))


def _check_solver() -> Finding:
    """Solve a model whose answer is known.

    The cheapest 100 ± 10 units cost 180 to 200, so the two satisfactions meet at a half.
    """
    try:
        result = xlfuzzy.solve(xlfuzzy.Model([2, 3], "min", [[1, 1]], "=", 100, tolerance=10))
        problem = None if abs((result.alpha or 0) - 0.5) < 1e-9 else result.message
    except Exception as error:
        problem = str(error)
    if problem is None:
        return Finding("Solver", "HiGHS solves a test model")
    return Finding("Solver", f"HiGHS fails on a test model: {problem}", _REINSTALL + "highspy")
