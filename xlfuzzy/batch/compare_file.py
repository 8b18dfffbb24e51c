"""Compares the methods on the models in a workbook file, and saves it with the comparison."""

from collections.abc import Mapping
from pathlib import Path

from xlfuzzy.batch.file_host import FileHost, run_on_file
from xlfuzzy.model.result import Result
from xlfuzzy.sheet.actions.compare import compare_models, write_comparison


def compare_into(source: str, target: Path | None, settings: Mapping[str, object]) -> list[Result]:
    """A result for each method of each model. The comparison is saved as `target`, if given."""
    return run_on_file(source, target, lambda host: _compare(host, settings))


def _compare(host: FileHost, settings: Mapping[str, object]) -> list[Result]:
    compared = compare_models(host, settings)
    results = [result for each in compared for result in each.results]
    if host.target and (written := write_comparison(host, compared)):
        return host.save_with(results, written.warnings)
    return results
