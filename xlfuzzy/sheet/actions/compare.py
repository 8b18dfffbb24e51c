"""Solves every model in a workbook by every method that applies, and writes the comparison."""

from collections.abc import Mapping, Sequence

from xlfuzzy.sheet.actions import stamps
from xlfuzzy.sheet.actions.host import Host, ShowProgress, Written
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.solving.compare import Compared, compare_reading
from xlfuzzy.sheet.writing import report_sheets


def compare_models(host: Host, overrides: Mapping[str, object]) -> list[Compared]:
    """Read each model and solve it by each method, writing nothing."""
    readings = read_models(host.book, overrides)
    host.check_writable(report_sheets.COMPARISON_SHEET)

    def work(progress: ShowProgress) -> list[Compared]:
        return [
            compare_reading(reading, lambda method: progress(f"solving by {method}"))
            for reading in readings
        ]

    return [each._replace(overrides=overrides) for each in host.run(work)]


def write_comparison(host: Host, compared: Sequence[Compared]) -> Written | None:
    """Write one sheet for all the models, and recalculate. The result ranges stay as they are.

    If every model failed, nothing is written and None is returned, unless the workbook holds an
    earlier comparison. That would pass for a new one, so it is replaced.
    """
    if all(each.failed for each in compared) and not report_sheets.has_comparison_sheet(host.book):
        return None
    stamped = stamps.of_compared(host.book, compared)
    host.begin_writing()
    title = report_sheets.replace_comparison(host.book, compared, stamped)
    return Written([title], host.recalculate([each.reading for each in compared], []))
