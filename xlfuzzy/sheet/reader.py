"""Named ranges to a Model, with every fault traced back to its cell."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.sheet import cells, merges, shapes, strays
from xlfuzzy.sheet.area import Area
from xlfuzzy.sheet.book import Book, Cell
from xlfuzzy.sheet.names import CHOICES, LABELS, NOUNS, VECTORS, Ranges, key_of
from xlfuzzy.sheet.settings import read_settings
from xlfuzzy.sheet.source import Source
from xlfuzzy.sheet.terms import read_terms


def _shape(cell: Cell) -> object:
    typed = cells.text(cell)
    return typed and RULES["shape"].read("shape", typed)


_READERS: dict[str, Callable[[Cell], object]] = {
    **dict.fromkeys(("variables", "objective_names", "constraint_names"), cells.text),
    **dict.fromkeys(("type", "sense", "relation"), cells.text),
    **dict.fromkeys(("shape", "goal_shape"), _shape),
    "min": partial(cells.bound, side=-1),
    "max": partial(cells.bound, side=1),
}


@dataclass
class Reading:
    """One model as read. `model` is None if there are faults.

    Attributes
    ----------
    used
        For variables, objectives and constraints, the places in their ranges that are not spare.
    """

    ranges: Ranges
    model: Model | None = None
    settings: Settings = field(default_factory=Settings)
    used: dict[str, list[int]] = field(default_factory=dict)
    setting_cells: dict[str, Area] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def locate(self, fault: Fault) -> Fault:
        """Give a cell to a fault that `Model` or the solve found."""
        key, index = fault.field or "", fault.index
        area = self.ranges.areas.get(key) if index or key not in RULES else None
        if area is None:
            place = self.setting_cells.get(key)
        elif not index:
            place = area
        elif key in NOUNS:
            place = area.item(self.used[NOUNS[key]][index[0]])
        else:
            row = self.used["objective" if key == "objectives" else "constraint"][index[0]]
            place = area.item(row * area.width + self.used["variable"][index[1]])
        return replace(fault, cell=str(place)) if place else fault


def read_model(book: Book, ranges: Ranges, overrides: Mapping[str, object]) -> Reading:
    source, reading = Source(book, ranges), Reading(ranges)
    reading.faults, reading.warnings = source.faults, source.warnings
    long_form = shapes.uses_terms(source)
    room = shapes.check_present(source, long_form, ranges.broken) and shapes.measure(
        source, long_form
    )
    if "settings" not in source.areas or source.areas["settings"].width == 2:
        reading.settings, reading.setting_cells = read_settings(source, overrides)
    if not room:
        return reading

    merges.spread(book, source)
    if long_form:
        objectives, matrix = read_terms(source, room)
    else:
        objectives, matrix = _block(source, "objectives"), _block(source, "matrix")
    reading.used = used = {
        "variable": _in_use(source, "variable", objectives.columns, matrix.columns),
        "objective": _in_use(source, "objective", objectives.rows),
        "constraint": _in_use(source, "constraint", matrix.rows),
    }
    merges.refuse_unclear(book, source, used)
    arguments: dict[str, Any] = {
        key: source.vector(key, used[noun], _READERS.get(key, cells.number))
        for key, noun in NOUNS.items()
    }
    del arguments["shape"], arguments["goal_shape"]
    try:
        model = Model(
            objectives=_compact(objectives, used["objective"], used["variable"]),
            matrix=_compact(matrix, used["constraint"], used["variable"]),
            **arguments,
        )
        reading.model = None if source.faults else model
    except InputError as error:
        source.faults += map(reading.locate, error.faults)
    # A bad cell was read as a blank, and the blank may have been faulted again.
    firsts = {fault.cell or fault.message: fault for fault in reversed(source.faults)}
    reading.faults = [f for f in dict.fromkeys(source.faults) if firsts[f.cell or f.message] == f]

    named = [name.area for name in book.names() if name.area and key_of(name.name)]
    reading.warnings += strays.percent_tolerances(source)
    reading.warnings += strays.numbers_outside(book, source, named)
    reading.warnings += book.doubts(list(ranges.inputs.values()))
    return reading


def _block(source: Source, key: str) -> Sparse:
    """Every cell that is not blank, zeros too: a typed 0 brings its row and column into use."""
    values: Floats = source.numbers(key)
    if shapes.stands_upright(source, key):
        values = values.T
    rows, columns = np.nonzero(~np.isnan(values))
    return Sparse((values.shape[0], values.shape[1]), rows, columns, values[rows, columns])


def _in_use(source: Source, noun: str, *with_coefficients: Ints) -> list[int]:
    """A choice left in a drop-down, with nothing beside it, does not bring a spare row into use."""
    places = set(np.unique(np.concatenate(with_coefficients)).tolist())
    chosen = set()
    for key in VECTORS[noun]:
        if key in CHOICES:
            chosen.update(source.filled(key))
        elif key != LABELS[noun]:
            places.update(source.filled(key))
    for place in sorted(set(source.filled(LABELS[noun])) - places):
        if noun == "variable" or place in chosen:
            places.add(place)
        else:
            cell = source.areas[LABELS[noun]].item(place)
            source.warnings.append(f"{cell}: this row has only a name, and is taken for a heading.")
    return sorted(places)


def _compact(block: Sparse, rows: list[int], columns: list[int]) -> Sparse:
    """Close the gaps that spare rows and columns leave."""
    return Sparse.from_entries(
        (len(rows), len(columns)),
        np.searchsorted(rows, block.rows),
        np.searchsorted(columns, block.columns),
        block.values,
    )
