"""Solves every model in a workbook, and writes the results into it."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlfuzzy.sheet.actions import stamps
from xlfuzzy.sheet.actions.host import Host, ShowProgress, Written
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.data_names import with_data_names
from xlfuzzy.sheet.solving.solve import Solved, all_failed, solve_reading
from xlfuzzy.sheet.solving.stamp import Stamp
from xlfuzzy.sheet.writing import (
    report_sheets,
    result_ranges,
    row_names,
    source_cells,
    variable_cells,
)


def solve_models(
    host: Host, overrides: Mapping[str, object], *, with_baseline: bool = True
) -> list[Solved]:
    """Read and solve each model, writing nothing.

    `overrides` take the place of the workbook's settings. Only the report needs the baseline.
    """
    readings = read_models(host.book, overrides)
    host.check_writable(report_sheets.RESULTS_SHEET)
    if not host.updates_fuzzy_formulas:
        # Only a FUZZY_ formula looks at these cells again, and the solver needs the memory.
        for reading, key in itertools.product(readings, ("terms", "matrix")):
            reading.grids.pop(key, None)

    def work(progress: ShowProgress) -> list[Solved]:
        solved = []
        for place, reading in enumerate(readings, start=1):
            progress(f"solving model {place} of {len(readings)}" if readings[1:] else "solving")
            solved.append(solve_reading(reading, with_baseline=with_baseline))
        return solved

    return [
        replace(
            each, result=with_data_names(host.book, each.reading, each.result), overrides=overrides
        )
        for each in host.run(work)
    ]


def write_results(host: Host, solved: Sequence[Solved]) -> Written | None:
    """Write the result ranges, a report for each model and the plans, and then recalculate.

    If every model failed, nothing is written and None is returned, unless the workbook holds
    earlier results. Those would pass for new ones, so they are cleared.
    """
    book, readings = host.book, [each.reading for each in solved]
    if all_failed(each.result for each in solved) and not _has_earlier_results(host, readings):
        return None
    stamped = stamps.of_solved(book, solved)
    host.begin_writing()
    titles = _write_cells(book, solved, stamped)
    warnings = host.recalculate(readings, solved)
    if warnings := warnings + variable_cells.confirm_plans(solved, host.read_recalculated):
        # The reports must show these too, and a formula of the user's may read a report.
        warned = [each.warned(warnings) for each in solved]
        report_sheets.write_reports(book, warned, stamped, titles)
        host.recalculate(readings, solved)
    return Written(titles, warnings)


def _has_earlier_results(host: Host, readings: Sequence[Reading]) -> bool:
    return (
        report_sheets.has_results_sheet(host.book)
        or any(result_ranges.holds_results(host.book, reading.ranges) for reading in readings)
        or host.updates_fuzzy_formulas
    )


def _write_cells(
    book: Book, solved: Sequence[Solved], stamped: Sequence[Stamp | None]
) -> list[str]:
    """Write all that a solve changes. Returns the title of each model's report."""
    for each in solved:
        result_ranges.write_result(book, each.reading, each.result)
        row_names.write_names(book, each.reading)
    titles = report_sheets.replace_reports(book, solved, stamped)
    # The user's own cells come last, so that a failure before this leaves them as they were.
    for each in solved:
        source_cells.send_plan(book, each.reading, each.result)
    variable_cells.write_plans(book, solved)
    return titles
