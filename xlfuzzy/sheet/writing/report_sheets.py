"""Writes the report and comparison sheets, and chooses their titles."""

import itertools
from collections.abc import Sequence

from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import range_key
from xlfuzzy.sheet.pages.reports import report
from xlfuzzy.sheet.pages.reports.comparison import comparison_report
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.compare import Compared
from xlfuzzy.sheet.solving.solve import Solved
from xlfuzzy.sheet.writing.titles import free_title, titles

RESULTS_SHEET = "Fuzzy Results"
COMPARISON_SHEET = "Fuzzy Comparison"


def has_results_sheet(book: Book) -> bool:
    return bool(_our_sheets(book, RESULTS_SHEET))


def replace_reports(book: Book, solved: Sequence[Solved]) -> list[str]:
    """Write each model's report, and a notice over any left over. Returns each model's sheet."""
    chosen, unused = _choose_titles(book, [each.reading for each in solved])
    write_reports(book, solved, chosen)
    for title in unused:
        book.put_page(title, report.no_model_notice(title))
    return chosen


def write_reports(book: Book, solved: Sequence[Solved], chosen: Sequence[str]) -> None:
    """Write each model's report on the sheet with its title in `chosen`."""
    for each, title in zip(solved, chosen, strict=True):
        book.put_page(title, report.report(title, each.reading.model, each.result, each.baseline))


def has_comparison_sheet(book: Book) -> bool:
    return bool(_our_sheets(book, COMPARISON_SHEET))


def replace_comparison(book: Book, compared: Sequence[Compared]) -> str:
    """Write one sheet that compares the methods on all the models. Returns its title."""
    ours = _our_sheets(book, COMPARISON_SHEET)
    title = ours[0] if ours else free_title(COMPARISON_SHEET, book.sheet_names())
    book.put_page(title, comparison_report(title, compared))
    return title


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
