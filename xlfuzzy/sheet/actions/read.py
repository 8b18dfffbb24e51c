"""Reads every model in a workbook, and checks that its results have somewhere to go."""

from collections.abc import Mapping

from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.find_models import find_models
from xlfuzzy.sheet.importing.source_check import source_changes
from xlfuzzy.sheet.names import range_key
from xlfuzzy.sheet.reading.reader import Reading, read_model
from xlfuzzy.sheet.writing import result_ranges, source_cells, variable_cells


def has_model(book: Book) -> bool:
    """Whether any of the workbook's names is one that a model uses."""
    return any(range_key(name.name) for name in book.names())


def read_models(book: Book, overrides: Mapping[str, object]) -> list[Reading]:
    """Read each model, and check the cells that its results would be written to.

    A result range that would overwrite something is a fault, and is dropped from `ranges`.
    """
    models = find_models(book)
    misplaced = [result_ranges.overwrite_faults(book, ranges, models) for ranges in models]
    readings = []
    for ranges, faults in zip(models, misplaced, strict=True):
        for key, fault in faults.items():
            del ranges.areas[key]
            ranges.faults.append(fault)
        readings.append(reading := read_model(book, ranges, overrides))
        if reading.link:
            target_faults = (
                variable_cells.find_faults(book, reading, readings[:-1]) if reading.model else []
            )
        else:
            target_faults = source_cells.find_sources(book, reading, models)
            reading.warnings += source_changes(book, reading)
        if target_faults:
            reading.model, reading.faults = None, target_faults
        if not reading.faults:
            reading.warnings += result_ranges.overwrite_warnings(book, ranges)
    return readings
