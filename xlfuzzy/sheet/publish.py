"""Reads every model in a workbook, and writes every result back. All hosts go through here."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from xlfuzzy.sheet import report, write_back
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import find_models, key_of
from xlfuzzy.sheet.reader import Reading, read_model
from xlfuzzy.sheet.solving import Solved

RESULTS_SHEET = "Fuzzy Results"
_LONGEST_TITLE = 31


def read_models(book: Book, overrides: Mapping[str, object]) -> list[Reading]:
    """Result ranges that would overwrite something are faults, and are dropped from `ranges`."""
    models = find_models(book)
    misplaced = [write_back.misplaced(book, ranges, models) for ranges in models]
    readings = []
    for ranges, faults in zip(models, misplaced, strict=True):
        for key, fault in faults.items():
            del ranges.areas[key]
            ranges.faults.append(fault)
        readings.append(reading := read_model(book, ranges, overrides))
        if not reading.faults:
            reading.warnings += write_back.text_to_be_replaced(book, ranges)
    return readings


def has_earlier_results(book: Book, readings: Sequence[Reading]) -> bool:
    return bool(book.own_sheets()) or any(
        write_back.holds_results(book, reading.ranges) for reading in readings
    )


def write_all(book: Book, solved: Sequence[Solved]) -> list[str]:
    """Fill the result ranges and the results sheets. Returns each model's sheet."""
    for each in solved:
        write_back.write_back(book, each.reading, each.result)
    titles, unused = _choose_titles(book, [each.reading for each in solved])
    write_reports(book, solved, titles)
    for title in unused:
        book.put_page(title, report.notice(title))
    return titles


def write_reports(book: Book, solved: Sequence[Solved], titles: Sequence[str]) -> None:
    for each, title in zip(solved, titles, strict=True):
        book.put_page(title, report.report(title, each.reading.model, each.result, each.baseline))


def _choose_titles(book: Book, readings: Sequence[Reading]) -> tuple[list[str], list[str]]:
    """Reuse our sheets, and never the user's. Also returns those of ours that are left over."""
    in_use = {name.area.sheet for name in book.names() if name.area and key_of(name.name)}
    ours = [title for title in book.own_sheets() if title not in in_use]
    taken = {title.casefold() for title in book.sheet_names()}
    chosen = []
    for place, reading in enumerate(readings):
        scope = reading.ranges.scope if place else None
        titles = list(itertools.islice(_titles(scope), len(taken) + 1))
        title = next((title for title in titles if title in ours), None)
        if title:
            ours.remove(title)
        else:
            title = next(title for title in titles if title.casefold() not in taken)
            taken.add(title.casefold())
        chosen.append(title)
    return chosen, ours


def _titles(scope: str | None) -> Iterator[str]:
    for number in itertools.count(1):
        ending = f" {number}" if number > 1 else ""
        if scope is None:
            yield RESULTS_SHEET + ending
        else:
            # Excel counts a title's length in UTF-16 units.
            room = _LONGEST_TITLE - len(f"{RESULTS_SHEET} (){ending}")
            short = scope.encode("utf-16-le")[: 2 * room].decode("utf-16-le", "ignore")
            yield f"{RESULTS_SHEET} ({short.strip()}){ending}"
