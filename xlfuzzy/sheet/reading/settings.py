"""Reads fz_settings."""

from collections.abc import Mapping

from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.settings import RULES, Settings, standard_key
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells

_HEADINGS = frozenset({"key", "setting", "settings", "name", "option"})


def read_settings(
    cells: ModelCells, overrides: Mapping[str, object]
) -> tuple[Settings, dict[str, Area]]:
    """The settings, with `overrides` in place of the sheet's, and the cell of each value."""
    found: dict[str, object] = {}
    places: dict[str, Area] = {}
    overrides = {standard_key(key): value for key, value in overrides.items()}
    for row, (key_cell, value_cell) in enumerate(cells.grids.get("settings", ())):
        area, typed = cells.areas["settings"], cells.parse("settings", row, 0, cell_values.text)
        if typed is None:
            if cell_values.is_blank(key_cell) and not cell_values.is_blank(value_cell):
                cells.fault(
                    area.cell(row, 0),
                    "this value has no setting's name; type one here, or clear the value.",
                )
            continue
        key = standard_key(typed)
        if key in overrides or (row == 0 and key in _HEADINGS):
            continue
        if found.get(key) is not None:
            if not cell_values.is_blank(value_cell):
                cells.fault(area.cell(row, 0), f"{key} is set in {places[key]} too; clear one.")
            continue
        numeric = key in RULES and RULES[key].low is not None
        reader = cell_values.number_or_text if numeric else cell_values.text
        found[key] = cells.parse("settings", row, 1, reader)
        places[key] = area.cell(row, int(key in RULES))
    try:
        return Settings.read(found | overrides), places
    except InputError as error:
        for fault in error.faults:
            cells.fault(places.get(fault.field or ""), fault.message)
        return Settings(), places
