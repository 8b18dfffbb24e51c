"""Reads a model's named ranges into a Model, with every fault traced back to its cell."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.model.arrays import Ints
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.fingerprint import fingerprint
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.model.variants import with_fields
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import (
    BLOCK_DIMENSIONS,
    CHOICE_KEYS,
    LIMIT_RANGE,
    NAME_KEYS,
    VECTOR_DIMENSIONS,
    VECTORS,
    ModelRanges,
    range_key,
)
from xlfuzzy.sheet.reading import cell_warnings, merges, sizes
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.cells.share_tolerances import shares_in
from xlfuzzy.sheet.reading.coefficients import Entries, read_block
from xlfuzzy.sheet.reading.linked import required_ranges
from xlfuzzy.sheet.reading.linked.listed_ranges import ignored_typing
from xlfuzzy.sheet.reading.linked.reader import FORMULA_KEYS, LinkedReader
from xlfuzzy.sheet.reading.linked.variables import read_variables
from xlfuzzy.sheet.reading.linked.warnings import link_warnings
from xlfuzzy.sheet.reading.long_form import read_terms
from xlfuzzy.sheet.reading.pairwise import PairwiseCells, read_pairwise
from xlfuzzy.sheet.reading.settings import read_settings


@dataclass
class Reading:
    """One model as read from a workbook, with where each part lies. `model` is None after a fault.

    Attributes
    ----------
    used
        For variables, objectives and constraints, the places in their ranges that are not spare.
    sources
        The cells that the plan is to be sent to, each with its variable.
    """

    ranges: ModelRanges
    model: Model | None = None
    settings: Settings = field(default_factory=Settings)
    used: dict[str, list[int]] = field(default_factory=dict)
    setting_cells: dict[str, Area] = field(default_factory=dict)
    pairwise: PairwiseCells = field(default_factory=PairwiseCells)
    entries: dict[str, Entries] = field(default_factory=dict)
    sources: dict[Area, int] = field(default_factory=dict)
    link: LinkedReader | None = None
    grids: dict[str, Grid] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def fingerprint(self) -> bytes:
        """A hash that is the same for two readings of the same cells."""
        derived = fingerprint(self.model) if self.link and self.model else b""
        return hashlib.sha256(repr(self.grids).encode(errors="backslashreplace") + derived).digest()

    def locate(self, fault: Fault) -> Fault:
        """Give a cell to a fault that `Model` or the solve found."""
        place = self._place(fault.field or "", fault.index)
        return replace(fault, cell=str(place)) if place else fault

    def _place(self, key: str, index: tuple[int, ...]) -> Area | None:
        """The cell or range that holds this argument of `Model`, or this setting."""
        area = self.ranges.areas.get(key)
        if key in RULES and not index:
            return self.setting_cells.get(key)
        if key == "pairwise":
            return self.pairwise.place(index)
        if self.link and (place := self.link.place(key, index)):
            return place
        if key in BLOCK_DIMENSIONS and len(index) == 2:
            row, column = (
                self.used[BLOCK_DIMENSIONS[key]][index[0]],
                self.used["variable"][index[1]],
            )
            line = self.entries[key].term_row_of(row, column) if key in self.entries else None
            if line is not None:
                return self.ranges.areas["terms"].cell(line, 2)
            return area and area.item(row * area.width + column)
        if area is None or not index:
            return area
        used = self.pairwise.used if key == "criteria" else self.used[VECTOR_DIMENSIONS[key]]
        return area.item(used[index[0]])


def read_model(
    book: ReadableBook,
    ranges: ModelRanges,
    overrides: Mapping[str, object],
    *,
    with_warnings: bool = True,
) -> Reading:
    """Read one model. Its faults are in the Reading, and are not raised.

    A cell formula turns `with_warnings` off, as the search for them might reach its own cell.
    """
    cells, reading = ModelCells(book, ranges), Reading(ranges)
    reading.grids = cells.grids
    reading.faults, reading.warnings = cells.faults, cells.warnings
    if "settings" not in cells.areas or cells.areas["settings"].width == 2:
        reading.settings, reading.setting_cells = read_settings(cells, overrides)
    try:
        if ranges.is_linked:
            model = _read_linked(book, cells, reading, with_warnings)
        else:
            model = _read_typed(book, cells, reading)
            if model and with_warnings and model.tolerance.any():
                model = _with_shares(book, cells, model, reading.used["constraint"])
        reading.model = None if cells.faults else model
    except InputError as error:
        cells.faults += map(reading.locate, error.faults)
    if not reading.used:
        return reading
    # A bad cell was read as a blank, and the blank may have been faulted again.
    firsts = {fault.cell or fault.message: fault for fault in reversed(cells.faults)}
    reading.faults = [f for f in dict.fromkeys(cells.faults) if firsts[f.cell or f.message] == f]
    if with_warnings:
        _add_warnings(book, cells, reading)
    return reading


def _read_typed(book: ReadableBook, cells: ModelCells, reading: Reading) -> Model | None:
    """Read a model whose coefficients are typed, in tables or in long form."""
    long_form = sizes.uses_terms(cells)
    is_whole = sizes.check_present(cells, long_form, reading.ranges.broken)
    if not (room := is_whole and sizes.measure(cells, long_form)):
        return None
    merges.fill_merged_cells(book, cells)
    if long_form:
        objectives, matrix = read_terms(cells, room)
    else:
        objectives, matrix = read_block(cells, "objectives"), read_block(cells, "matrix")
    reading.entries = {"objectives": objectives, "matrix": matrix}
    reading.used = used = {
        "variable": _in_use(cells, "variable", objectives.columns, matrix.columns),
        "objective": _in_use(cells, "objective", objectives.rows),
        "constraint": _in_use(cells, "constraint", matrix.rows),
    }
    merges.refuse_ambiguous(book, cells, used)
    reading.pairwise = read_pairwise(cells, room["objective"], used["objective"])
    arguments = _vectors(cells, used, ["source"])
    for key, entries in reading.entries.items():
        kept = used[BLOCK_DIMENSIONS[key]], used["variable"]
        arguments |= {key: entries.block(*kept)} | entries.twin_blocks(*kept)
    return Model(**arguments, **reading.pairwise.arguments)


def _with_shares(book: ReadableBook, cells: ModelCells, model: Model, places: list[int]) -> Model:
    """The model, knowing which of its tolerances are formulas for a share of their limit."""
    try:
        shares = shares_in(book.sheets(), cells, "tolerance", "rhs")
    except InputError:  # An add-in of 0.1 cannot send formulas.
        return model
    return with_fields(model, tolerance_is_share=np.isin(places, list(shares)))


def _read_linked(
    book: ReadableBook, cells: ModelCells, reading: Reading, with_warnings: bool
) -> Model | None:
    """Read a linked model, whose coefficients come from formulas."""
    ranges, relation = reading.ranges, cells.areas.get("relation")
    own = [*VECTORS["variable"], "solution", *["relation"] * bool(relation and relation.size == 1)]
    if not (
        room := required_ranges.check_present(cells, ranges) and sizes.measure(cells, True, own)
    ):
        return None
    merges.fill_merged_cells(book, cells)
    if not (variables := read_variables(cells, ranges, book.sheets())):
        return None
    reading.link = link = LinkedReader(book, cells, ranges, variables)
    reading.used = used = {
        dimension: _in_use(cells, dimension, np.zeros(0, int)) for dimension in FORMULA_KEYS
    }
    used["variable"] = list(range(len(variables.cells)))
    merges.refuse_ambiguous(book, cells, used)
    link.derive(used)
    reading.pairwise = read_pairwise(cells, room["objective"], used["objective"])
    typed = _vectors(cells, used, [*own, *FORMULA_KEYS.values(), "rhs"])
    if cells.faults:
        return None
    model = link.model(typed | reading.pairwise.arguments, used, with_warnings)
    cells.warnings += link_warnings(link) if with_warnings else []
    return model


def _vectors(cells: ModelCells, used: dict[str, list[int]], skipped: list[str]) -> dict[str, Any]:
    """The arguments of `Model` that have an entry for each variable, objective or constraint."""
    return {
        key: cells.vector(key, used[dimension], cells.reader(key))
        for key, dimension in VECTOR_DIMENSIONS.items()
        if key in cells.grids and key not in skipped
    }


def _add_warnings(book: ReadableBook, cells: ModelCells, reading: Reading) -> None:
    """Add the warnings about the cells in and around the model's ranges."""
    named = [name.area for name in book.names() if name.area and range_key(name.name)]
    reading.warnings += cell_warnings.percent_tolerances(cells)
    reading.warnings += cell_warnings.numbers_outside(book, cells, named)
    reading.warnings += ignored_typing(book, reading.ranges) if reading.link else []
    followed = ("source", *FORMULA_KEYS.values(), *reading.ranges.numbered(LIMIT_RANGE))
    areas = [area for key, area in reading.ranges.input_cells.items() if key not in followed]
    if link := reading.link:
        areas = link.table.without_deleted([*areas, *link.derivation.data_formulas])
    reading.warnings += book.value_warnings(areas)


def _in_use(cells: ModelCells, dimension: str, *with_coefficients: Ints) -> list[int]:
    """The places of the variables, objectives or constraints that are not spare.

    A choice left in a drop-down, with nothing beside it, does not bring a spare row into use.
    """
    places = set(np.flatnonzero(np.bincount(np.concatenate(with_coefficients))).tolist())
    chosen = set()
    for key in VECTORS[dimension]:
        if key in CHOICE_KEYS:
            chosen.update(cells.filled(key))
        elif key != NAME_KEYS[dimension]:
            places.update(cells.filled(key))
    for place in sorted(set(cells.filled(NAME_KEYS[dimension])) - places):
        if dimension == "variable" or place in chosen:
            places.add(place)
        else:
            cell = cells.areas[NAME_KEYS[dimension]].item(place)
            cells.warnings.append(f"{cell}: this row has only a name, and is taken for a heading.")
    return sorted(places)
