"""Stamps the models of a solve, and later holds each stamp against the workbook."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell
from xlfuzzy.model.settings import Settings, standard_key
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import ModelRanges
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.reading.settings import read_settings
from xlfuzzy.sheet.solving.compare import Compared
from xlfuzzy.sheet.solving.freshness import Freshness, freshness
from xlfuzzy.sheet.solving.solve import Solved
from xlfuzzy.sheet.solving.stamp import Stamp, make_stamp, now, pair_up
from xlfuzzy.sheet.writing import report_sheets


def of_solved(book: Book, solved: Sequence[Solved]) -> list[Stamp | None]:
    """Each model's stamp, or None where it failed. Call this before anything is written."""
    time, stamps, overwritten = now(), list[Stamp | None](), list[Area]()
    for each in reversed(solved):
        reading, cells = each.reading, _plan_cells(each.reading) if each.result.has_plan else []
        is_kept = cells and not any(own.overlap(later) for own in cells for later in overwritten)
        overwritten += cells
        plan = list(each.result.variables.values()) if is_kept else None
        typed = _typed_settings(book, reading, each.overrides)
        failed = each.result.status == "error"
        stamps.insert(0, None if failed else make_stamp(reading, typed, plan, time))
    return stamps


def of_compared(book: Book, compared: Sequence[Compared]) -> list[Stamp | None]:
    """Each model's stamp, or None where it failed. A comparison puts no plan in any cell."""
    time = now()
    return [
        None
        if each.failed
        else make_stamp(
            each.reading, _typed_settings(book, each.reading, each.overrides), None, time
        )
        for each in compared
    ]


def check_stamps(
    book: Book, readings: Sequence[Reading], overrides: Mapping[str, object]
) -> list[tuple[Freshness, ...]]:
    """For each model, whether its stamped results sheet and comparison still hold."""
    stems = report_sheets.RESULTS_SHEET, report_sheets.COMPARISON_SHEET
    stored = [report_sheets.read_stamps(book, stem) for stem in stems]
    if not any(stored):
        return [()] * len(readings)
    current = [
        make_stamp(each, _typed_settings(book, each, overrides), _plan_held(book, each), now())
        for each in readings
    ]
    models = [(each.ranges.scope, stamp) for each, stamp in zip(readings, current, strict=True)]
    found: list[tuple[Freshness, ...]] = [()] * len(readings)
    for stem, on_sheets in zip(stems, stored, strict=True):
        for place, number in pair_up([stamp for _, stamp in on_sheets], models).items():
            # A comparison tries every method, whichever is set.
            ignored = ["method"] * (stem == report_sheets.COMPARISON_SHEET)
            cells = _plan_cells(readings[place])
            found[place] += (freshness(*on_sheets[number], current[place], cells, ignored),)
    return found


def _typed_settings(book: Book, reading: Reading, overrides: Mapping[str, object]) -> Settings:
    """The settings as the workbook has them, without the overrides."""
    if not overrides or reading.model is None:
        return reading.settings
    areas = {key: area for key, area in reading.ranges.areas.items() if key == "settings"}
    own, _ = read_settings(ModelCells(book, ModelRanges(None, areas)), {})
    keys = map(standard_key, overrides)
    return replace(reading.settings, **{key: getattr(own, key) for key in keys})


def _plan_cells(reading: Reading) -> list[Area]:
    """Where a plan goes: a linked model's variable cells, or else fz_solution if there is one."""
    if reading.link:
        return reading.link.variables.blocks
    return [area for key, area in reading.ranges.areas.items() if key == "solution"]


def _plan_held(book: Book, reading: Reading) -> list[float] | None:
    """The amounts now in a model's plan cells. None if it has faults or no such cells."""
    if reading.model is None or not (areas := _plan_cells(reading)):
        return None
    held = [cell for area in areas for row in book.read(area) for cell in row]
    if not all(isinstance(cell, float | str | None) for cell in held):
        # An amount may be shown as a date or a time.
        held = [cell for area in areas for row in book.sheets().raw_values(area) for cell in row]
    return [_amount(held[place]) for place in reading.used["variable"]]


def _amount(cell: Cell) -> float:
    """What a cell adds to a sum if it is blank or a number, and otherwise NaN."""
    return float(cell or 0) if isinstance(cell, float | None) else math.nan
