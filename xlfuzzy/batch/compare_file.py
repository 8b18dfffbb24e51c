"""Compares the methods on the models in a workbook file."""

from collections.abc import Mapping
from pathlib import Path

from xlfuzzy.batch.revision import Revision, revise
from xlfuzzy.model.result import Result, warned
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.solving.compare import compare_reading
from xlfuzzy.sheet.writing import publish


def compare_into(source: str, target: Path | None, settings: Mapping[str, object]) -> list[Result]:
    """One result for each method of each model."""
    return revise(source, target, lambda revision: _compare(revision, settings))


def _compare(revision: Revision, settings: Mapping[str, object]) -> list[Result]:
    book = revision.book
    readings = read_models(book, settings)
    revision.check_target()
    compared = [compare_reading(reading) for reading in readings]
    results = [result for each in compared for result in each.results]
    refused = all(result.status == "error" for result in results)
    if not revision.target or (refused and not publish.has_earlier_comparison(book)):
        return results
    publish.write_comparison(book, compared)
    revision.formulas.learn(readings)
    warnings = book.recalculate()
    return revision.save_with([warned(result, warnings) for result in results])
