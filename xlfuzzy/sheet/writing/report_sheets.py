"""Writes the report and comparison sheets with their stamps, and chooses their titles."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import range_key
from xlfuzzy.sheet.page import Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.reports import report
from xlfuzzy.sheet.pages.reports.comparison import comparison_report
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.compare import Compared
from xlfuzzy.sheet.solving.solve import Solved
from xlfuzzy.sheet.solving.stamp import Stamp, parse_stamp, show_time
from xlfuzzy.sheet.writing.titles import free_title, titles

RESULTS_SHEET = "Fuzzy Results"
COMPARISON_SHEET = "Fuzzy Comparison"

_INVISIBLE = Style(number_format=";;;")
# A stamp is written to the first column, but the user may insert columns before it.
_STAMP_COLUMNS = 4


def has_results_sheet(book: Book) -> bool:
    return bool(_our_sheets(book, RESULTS_SHEET))


def replace_reports(
    book: Book, solved: Sequence[Solved], stamps: Sequence[Stamp | None]
) -> list[str]:
    """Write each model's report, and a notice over any left over. Returns each model's sheet."""
    chosen, unused = _choose_titles(book, [each.reading for each in solved])
    write_reports(book, solved, stamps, chosen)
    for title in unused:
        book.put_page(title, report.no_model_notice(title))
    return chosen


def write_reports(
    book: Book, solved: Sequence[Solved], stamps: Sequence[Stamp | None], chosen: Sequence[str]
) -> None:
    """Write each model's report on the sheet with its title in `chosen`."""
    for each, stamp, title in zip(solved, stamps, chosen, strict=True):
        page = report.report(title, each.reading.model, each.result, each.baseline)
        book.put_page(title, _stamped(page, [stamp]))


def has_comparison_sheet(book: Book) -> bool:
    return bool(_our_sheets(book, COMPARISON_SHEET))


def replace_comparison(
    book: Book, compared: Sequence[Compared], stamps: Sequence[Stamp | None]
) -> str:
    """Write one sheet that compares the methods on all the models. Returns its title."""
    ours = _our_sheets(book, COMPARISON_SHEET)
    title = ours[0] if ours else free_title(COMPARISON_SHEET, book.sheet_names())
    book.put_page(title, _stamped(comparison_report(title, compared), stamps))
    return title


def read_stamps(book: Book, stem: str) -> list[tuple[str, Stamp]]:
    """Each stamp on our sheets whose titles start with `stem`, with its sheet."""
    found: list[tuple[str, Stamp]] = []
    for title in _our_sheets(book, stem):
        extent = book.extent(title)
        for column in range(1, _STAMP_COLUMNS + 1):
            rows = book.read(replace(extent, left=column, right=column))
            if stamps := [stamp for (cell,) in rows if (stamp := parse_stamp(cell))]:
                found += ((title, stamp) for stamp in stamps)
                break
    return found


def _stamped(page: Page, stamps: Sequence[Stamp | None]) -> Page:
    """The page with the time under its heading, and with the stamps unseen after its last row.

    The time takes the heading's empty row, so that no figure moves.
    """
    if known := [stamp for stamp in stamps if stamp]:
        note = (
            f"Solved on {show_time(known[0].time)}. Check Model tells whether the latest results "
            "are up to date."
        )
        page.put(page.area(3, 1), [note], theme.NOTE)
        page.heights[3] = 18
        below = page.area(max(block.area.bottom for block in page.blocks) + 1, 1, len(known))
        page.put(below, [stamp.as_text() for stamp in known], _INVISIBLE)
        # Where the page ends in folded rows, these are folded with them.
        page.folded = [
            replace(rows, bottom=below.bottom) if rows.bottom + 1 == below.top else rows
            for rows in page.folded
        ]
    return page


def _our_sheets(book: Book, stem: str) -> list[str]:
    """The sheets that we made and may replace, among those whose title starts with `stem`.

    A sheet on which the user has since put a range of a model is no longer ours.
    """
    in_use = {name.area.sheet for name in book.names() if name.area and range_key(name.name)}
    return [
        title for title in book.generated_sheets() if title.startswith(stem) and title not in in_use
    ]


def _choose_titles(book: Book, readings: Sequence[Reading]) -> tuple[list[str], list[str]]:
    """A title for each model's report, and the titles of our earlier reports that are left over.

    Our own sheets are reused, and never the user's.
    """
    ours, taken, chosen = _our_sheets(book, RESULTS_SHEET), book.sheet_names(), []
    for place, reading in enumerate(readings):
        scope = reading.ranges.scope if place else None
        likely = itertools.islice(titles(RESULTS_SHEET, scope), len(taken) + 1)
        title = next((title for title in likely if title in ours), None)
        if title:
            ours.remove(title)
        else:
            taken.append(title := free_title(RESULTS_SHEET, taken, scope))
        chosen.append(title)
    return chosen, ours
