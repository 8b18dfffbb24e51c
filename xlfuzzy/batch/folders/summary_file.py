"""The summary of a run, with a row for each result, as a workbook or as CSV."""

import csv
import io
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from xlfuzzy.batch import saving
from xlfuzzy.batch.xlsx.draw import draw
from xlfuzzy.batch.xlsx.styles import order_fonts
from xlfuzzy.grid.formula import DefinedName
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.result import Result
from xlfuzzy.model.words import printable
from xlfuzzy.sheet.book import MARKER_NAME, marker_formula
from xlfuzzy.sheet.page import OutputValue, Page, Style
from xlfuzzy.sheet.pages import theme

_TITLE = "Fuzzy Summary"
_MOST_LINES = 12
_WIDTHS = {
    "file": 36,
    "model": 14,
    "status": 11,
    "method": 17,
    "alpha": 10,
    "score": 12,
    "objectives": 44,
    "message": 62,
    "errors": 50,
    "warnings": 50,
    "output": 36,
}
# These come last, and only if a model has a confidence, so that no other column ever moves.
_CONFIDENCE_WIDTHS = {"confidence_wanted": 19, "confidence_reached": 19}
_FORMATS = dict.fromkeys(("alpha", "score"), "#,##0.000")
_FORMATS |= dict.fromkeys(_CONFIDENCE_WIDTHS, theme.PERCENT_FORMAT)


def is_summary(path: Path) -> bool:
    """Whether this file is one that `write_summary` made, with no sheet added to it."""
    try:
        if path.suffix.lower() == ".csv":
            with path.open("rb") as file:
                return file.read(200).startswith(",".join(_WIDTHS).encode("utf-8-sig"))
        # A folder's every workbook is asked this, so only its list of sheets is read.
        with zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as part:
            listed = part.read(2**16)
    except Exception:
        return False
    is_marked = f">{marker_formula(_TITLE)}<".encode() in listed.replace(b"&quot;", b'"')
    return is_marked and listed.count(b"<sheet ") == 1


def check_summary(path: Path) -> None:
    """Raise InputError if a summary cannot be written here, or would replace any other file."""
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"the summary {path} must end in .xlsx or .csv.")
    saving.check(path)
    if path.exists() and path.stat().st_size and not is_summary(path):
        raise InputError(f"{path} is not an earlier summary and is kept; choose another name.")


def write_summary(path: Path, results: Sequence[Result]) -> None:
    has_confidence = any(result.confidence for result in results)
    widths = _WIDTHS | (_CONFIDENCE_WIDTHS if has_confidence else {})
    rows = [_row(result)[: len(widths)] for result in results]
    is_csv = path.suffix.lower() == ".csv"
    saving.save(path, _csv(rows, widths) if is_csv else _workbook(rows, widths))


def _row(result: Result) -> list[OutputValue]:
    return [
        result.file,
        result.model,
        result.status,
        result.method,
        result.alpha,
        result.score,
        "; ".join(f"{goal.name} = {goal.value:.10g}" for goal in result.objectives) or None,
        result.message,
        " ".join(map(str, result.errors)) or None,
        " ".join(result.warnings) or None,
        result.output,
        result.confidence.wanted if result.confidence else None,
        result.confidence.reached if result.confidence else None,
    ]


def _csv(rows: list[list[OutputValue]], headings: Iterable[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([headings, *(map(_as_text, row) for row in rows)])
    # Without the byte-order mark Excel reads the file in the machine's code page.
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def _as_text(value: OutputValue) -> OutputValue:
    """The value without control characters, and with an apostrophe if it looks like a formula.

    A spreadsheet that opens a CSV file runs such text, even in quotes.
    """
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _workbook(rows: list[list[OutputValue]], widths: dict[str, int]) -> bytes:
    """The bytes of the summary as a workbook, marked so that `is_summary` knows it."""
    page = Page(_TITLE, widths=dict(enumerate(widths.values(), start=1)), frozen=(1, 1))
    page.put(page.area(1, 1, width=len(widths)), list(widths), theme.HEADING)
    for column, (name, *values) in enumerate(zip(widths, *rows, strict=True), start=1):
        style = replace(theme.LABEL, wrap=True)
        if name in _FORMATS:
            style = Style(rule=theme.LINE, align="center", number_format=_FORMATS[name])
        area = page.put(page.area(2, column, len(rows)), values, style)
        if name == "alpha":
            page.data_bars.append((area, theme.PALE_BLUE))
    for number, row in enumerate(rows, start=2):
        texts = zip(row, widths.values(), strict=True)
        lines = max(len(text) // width + 1 for text, width in texts if isinstance(text, str))
        page.heights[number] = 15 * min(lines, _MOST_LINES) + 3
    workbook = draw(page)
    order_fonts(workbook)
    workbook.add_name(DefinedName(MARKER_NAME, _TITLE, marker_formula(_TITLE)), hidden=True)
    return workbook.package.to_bytes()
