"""Warns, while a model is being made, of what its setting confidence will not take."""

from dataclasses import replace

from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.find_models import find_models
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.reader import Reading, read_model
from xlfuzzy.sheet.reading.settings import read_settings
from xlfuzzy.sheet.solving.check import check_reading


def confidence_warnings(book: Book, sheet: str) -> list[str]:
    """Why a solve would refuse or ignore the confidence among the settings on this sheet.

    A model that is still incomplete gives no warning.
    """
    warnings = []
    for ranges in find_models(book):
        area = ranges.areas.get("settings")
        if area and (area.sheet, area.width) == (sheet, 2):
            # The whole model is read only if need be, as that takes long in Excel.
            only_settings = replace(ranges, areas={"settings": area})
            if read_settings(ModelCells(book, only_settings), {})[0].confidence:
                warnings += _warnings(read_model(book, ranges, {}))
    return warnings


def _warnings(reading: Reading) -> list[str]:
    if reading.model is None:
        return []
    cell = reading.setting_cells["confidence"]
    if not reading.model.can_be_drawn:
        return [f"{cell}: confidence has no effect until the model has vague data."]
    faults = check_reading(reading).faults
    without = replace(reading, settings=replace(reading.settings, confidence=None))
    if not faults or faults == check_reading(without).faults:
        return []
    return [f"A solve would refuse this model as it stands. {fault}" for fault in faults]
