"""Tries the installed add-in as a user would, in an Excel that holds none of the user's work."""

import contextlib
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from xlfuzzy.excel.addin.finding import Finding
from xlfuzzy.excel.addin.paths import InstallPaths
from xlfuzzy.excel.connection.busy_retry import retry_while_busy
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.workbook.live_book import LiveBook
from xlfuzzy.sheet.writing.report_sheets import RESULTS_SHEET

_TEMPLATE, _ALPHA = "concrete_plant", 0.851764
_TIMEOUT_SECONDS = 120
_AS_THE_TRUST_CENTER_SAYS = 2
_REPORT_FIX = "Close any message that Excel shows. Then report this, with all of the lines above."
_TRUST_FIX = (
    "Allow macros in the Trust Center, and look under File > Options > Add-ins > Disabled Items. "
    "On a Mac, also allow the terminal to control Excel, in Privacy & Security > Automation."
)


def try_in_excel(
    paths: InstallPaths, write_template: Callable[[Path, str], None]
) -> Iterator[Finding]:
    """Start Excel, open a template, and check the macros, the Solve button and a formula."""
    # A Mac's sandbox lets Excel open a file in its own container without asking.
    with tempfile.TemporaryDirectory(
        dir=paths.config.parent if paths.script else None, ignore_cleanup_errors=True
    ) as folder:
        write_template(path := Path(folder, "xlfuzzy self-test.xlsx"), _TEMPLATE)
        try:
            app = _start_excel()
        except Exception as error:
            fix = "Quit Excel, make sure that it starts by hand, and check again."
            yield Finding("Excel", f"cannot be started for the test: {error}", fix)
            return
        try:
            yield from _run_checks(app, paths, path)
        finally:
            with contextlib.suppress(Exception):
                _close(app, path.name)


def _start_excel() -> Any:
    """Start an Excel for the test. On a Mac, raises RuntimeError if one is running.

    A second Excel there would share the first one's container and recovery files.
    """
    if sys.platform == "darwin" and len(xlwings.apps):
        raise RuntimeError("it is running, and your workbooks are to be left alone.")
    retry_while_busy()
    return xlwings.App(visible=True, add_book=False)


def _run_checks(app: Any, paths: InstallPaths, path: Path) -> Iterator[Finding]:
    """Run each check in turn. An exception ends them, and is reported for the part that raised."""
    channel, part, fix = VbaChannel(app, paths.key), "Excel", _REPORT_FIX
    try:
        book = app.books.open(path)
        yield Finding(part, f"{app.version} opened a copy of the template {_TEMPLATE}")
        part, fix = "Macros", _TRUST_FIX
        if not paths.script:
            # Started by a program, Excel for Windows does not load its start-up folder, and
            # would run macros that the user's Trust Center forbids.
            app.api.AutomationSecurity = _AS_THE_TRUST_CENTER_SAYS
            app.api.Workbooks.Open(str(paths.addin), 0, True)
        channel.ask("Turn")
        yield Finding(part, "the add-in is loaded, and answers")
        live, fix = LiveBook(book, channel), _REPORT_FIX
        for part, step in (("Button", _check_button), ("Formula", _check_formula)):
            problem = step(live)
            yield Finding(part, problem or f"gave α = {_ALPHA}, as it should", problem and fix)
    except Exception as error:
        yield Finding(part, f"{type(error).__name__}: {error}", fix)


def _check_button(live: LiveBook) -> str | None:
    """Click Solve Fuzzy and wait for it. Returns what went wrong, or None."""
    live.ask("Front")
    live.ask("Press", "solve")
    end = time.monotonic() + _TIMEOUT_SECONDS
    while live.ask("Turn") != "0":
        if time.monotonic() > end:
            status = live.book.app.status_bar
            live.ask("Press", "cancel")
            return (
                f"Solve Fuzzy did not finish in {_TIMEOUT_SECONDS} seconds. "
                f"It had got to {status!r}."
            )
        time.sleep(0.5)
    (area,) = (name.area for name in live.names() if name.name == "fz_alpha" and name.area)
    if problem := _check_alpha("Solve Fuzzy", live.read(area)[0][0]):
        return problem
    return None if RESULTS_SHEET in live.sheet_names() else f"there is no sheet {RESULTS_SHEET}."


def _check_formula(live: LiveBook) -> str | None:
    """Enter =FUZZY_ALPHA() below the model. Returns what went wrong, or None."""
    title = live.sheet_names()[0]
    cell = live.extent(title).cell(live.extent(title).height + 1, 0)
    live.range(cell).value = "=FUZZY_ALPHA()"
    if problem := _check_alpha("=FUZZY_ALPHA()", live.read(cell)[0][0]):
        return " ".join([problem, *(why for *_, why in live.lines("Failures"))])
    return None


def _check_alpha(source: str, value: object) -> str | None:
    """A message if `value` is not the template's known α, and otherwise None."""
    if isinstance(value, float) and abs(value - _ALPHA) < 1e-6:
        return None
    return f"{source} gave {getattr(value, 'code', value) or 'nothing'}, and not {_ALPHA}."


def _close(app: Any, ours: str) -> None:
    """Close the test's workbook, and quit Excel unless it has others.

    A workbook that the user opened meanwhile may have gone to this Excel.
    """
    for book in list(app.books):
        if book.name == ours:
            book.close()
    if not len(app.books):
        app.quit()
