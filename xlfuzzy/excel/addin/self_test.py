"""Tries the installed add-in as a user would, in an Excel that holds none of the user's work."""

import contextlib
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from xlfuzzy.excel.addin.finding import Finding
from xlfuzzy.excel.addin.paths import Places
from xlfuzzy.excel.connection.busy_retry import retry_while_busy
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.workbook.live_book import LiveBook
from xlfuzzy.sheet.writing.publish import RESULTS_SHEET

_TEMPLATE, _ALPHA = "concrete_plant", 0.851764
_SECONDS = 120
_AS_THE_TRUST_CENTER_SAYS = 2
_REPORT = "Close any message that Excel shows. Then report this, with all of the lines above."
_TRUST = (
    "Allow macros in the Trust Center, and look under File > Options > Add-ins > Disabled Items. "
    "On a Mac, also allow the terminal to control Excel, in Privacy & Security > Automation."
)


def try_in_excel(places: Places, write_template: Callable[[Path, str], None]) -> Iterator[Finding]:
    # A Mac's sandbox lets Excel open a file in its own container without asking.
    with tempfile.TemporaryDirectory(
        dir=places.config.parent if places.script else None, ignore_cleanup_errors=True
    ) as folder:
        write_template(path := Path(folder, "xlfuzzy self-test.xlsx"), _TEMPLATE)
        try:
            app = _own_excel()
        except Exception as error:
            fix = "Quit Excel, make sure that it starts by hand, and check again."
            yield Finding("Excel", f"cannot be started for the test: {error}", fix)
            return
        try:
            yield from _steps(app, places, path)
        finally:
            with contextlib.suppress(Exception):
                _leave(app, path.name)


def _own_excel() -> Any:
    """On a Mac a second Excel would share the first one's container and recovery files."""
    if sys.platform == "darwin" and len(xlwings.apps):
        raise RuntimeError("it is running, and your workbooks are to be left alone.")
    retry_while_busy()
    return xlwings.App(visible=True, add_book=False)


def _steps(app: Any, places: Places, path: Path) -> Iterator[Finding]:
    link, part, fix = VbaChannel(app, places.key), "Excel", _REPORT
    try:
        book = app.books.open(path)
        yield Finding(part, f"{app.version} opened a copy of the template {_TEMPLATE}")
        part, fix = "Macros", _TRUST
        if not places.script:
            # Started by a program, Excel for Windows does not load its start-up folder, and
            # would run macros that the user's Trust Center forbids.
            app.api.AutomationSecurity = _AS_THE_TRUST_CENTER_SAYS
            app.api.Workbooks.Open(str(places.addin), 0, True)
        link.ask("Turn")
        yield Finding(part, "the add-in is loaded, and answers")
        live, fix = LiveBook(book, link), _REPORT
        for part, step in (("Button", _button), ("Formula", _formula)):
            problem = step(live)
            yield Finding(part, problem or f"gave α = {_ALPHA}, as it should", problem and fix)
    except Exception as error:
        yield Finding(part, f"{type(error).__name__}: {error}", fix)


def _button(live: LiveBook) -> str | None:
    live.ask("Front")
    live.ask("Press", "solve")
    end = time.monotonic() + _SECONDS
    while live.ask("Turn") != "0":
        if time.monotonic() > end:
            status = live.book.app.status_bar
            live.ask("Press", "cancel")
            return f"Solve Fuzzy did not finish in {_SECONDS} seconds. It had got to {status!r}."
        time.sleep(0.5)
    (area,) = (name.area for name in live.names() if name.name == "fz_alpha" and name.area)
    if problem := _wrong("Solve Fuzzy", live.read(area)[0][0]):
        return problem
    return None if RESULTS_SHEET in live.sheet_names() else f"there is no sheet {RESULTS_SHEET}."


def _formula(live: LiveBook) -> str | None:
    title = live.sheet_names()[0]
    cell = live.extent(title).cell(live.extent(title).height + 1, 0)
    live.range(cell).value = "=FUZZY_ALPHA()"
    if problem := _wrong("=FUZZY_ALPHA()", live.read(cell)[0][0]):
        return " ".join([problem, *(why for *_, why in live.lines("Failures"))])
    return None


def _wrong(source: str, value: object) -> str | None:
    if isinstance(value, float) and abs(value - _ALPHA) < 1e-6:
        return None
    return f"{source} gave {getattr(value, 'code', value) or 'nothing'}, and not {_ALPHA}."


def _leave(app: Any, ours: str) -> None:
    """A workbook that the user opened meanwhile may have gone to this Excel, which then stays."""
    for book in list(app.books):
        if book.name == ours:
            book.close()
    if not len(app.books):
        app.quit()
