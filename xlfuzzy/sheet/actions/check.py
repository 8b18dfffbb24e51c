"""Checks every model in a workbook. It solves and writes nothing, so it needs no host."""

from collections.abc import Mapping

from xlfuzzy.sheet.actions.read import has_model, read_models
from xlfuzzy.sheet.actions.stamps import check_stamps
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.solving.check import Checked, check_reading


def check_models(
    book: Book, overrides: Mapping[str, object], *, needs_model: bool = True
) -> list[Checked]:
    """Each model's size, faults and warnings, and whether its results are up to date.

    A workbook with no model raises InputError. A caller that has FUZZY_ formulas to report on
    turns `needs_model` off, and gets an empty list.
    """
    if not needs_model and not has_model(book):
        return []
    readings = read_models(book, overrides)
    results = check_stamps(book, readings, overrides)
    return [
        check_reading(reading).with_results(own)
        for reading, own in zip(readings, results, strict=True)
    ]
