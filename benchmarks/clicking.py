"""The calls that one click of Solve Fuzzy makes to the spreadsheet. Needs LibreOffice."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import row
from tests.support.live.counting import calls_in_a_click
from tests.support.live.in_libreoffice import InLibreOffice


def calls(folder: Path) -> Iterator[str]:
    work = "Calls to the spreadsheet in one click, 100 by 200"
    if not shutil.which("soffice"):
        yield row(work, "3 by 6", "not measured: LibreOffice is not installed", "the same", False)
        return
    live = InLibreOffice(folder)
    try:
        small, large = (calls_in_a_click(live, folder, size) for size in (3, 100))
    finally:
        live.close()
    yield row(work, "3 by 6", f"{large} and {small}", "the same", large == small)
