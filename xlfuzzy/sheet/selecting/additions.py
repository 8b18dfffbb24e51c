"""Checks a selection, and adds it to a linked model.

Each `add_` function returns a message that says what it added, or raises InputError.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.importing.linking import vague_cells
from xlfuzzy.sheet.names import (
    NAME_KEYS,
    ROW_RANGES,
    VAGUE_DATA,
    VAGUE_ROWS,
    VARIABLE_CELLS,
    VARIABLE_ROWS,
    ModelRanges,
)
from xlfuzzy.sheet.page import OutputValue
from xlfuzzy.sheet.pages.templates import linked_sheet
from xlfuzzy.sheet.pages.templates.template import FormulaWithValue, VagueRange, VariableRange
from xlfuzzy.sheet.reading.cells import cell_values, labels
from xlfuzzy.sheet.reading.linked.variables import (
    HOLDS_A_FORMULA,
    MOST_VARIABLES,
    overwritten_formulas,
)
from xlfuzzy.sheet.selecting import tables
from xlfuzzy.sheet.selecting.confidence_cell import AskConfidence, ask_confidence
from xlfuzzy.sheet.selecting.tables import OpenBook, variable_blocks


class Tolerance(NamedTuple):
    """A limit's tolerance: an amount, or a share of the limit."""

    size: float
    is_share: bool


def add_variables(book: OpenBook, areas: Sequence[Area], kind: str) -> str:
    """Add the selected cells as variables of the type `kind`."""
    model = _model_for(book, areas)
    _refuse_overlap(areas, variable_blocks(model), "these are variable cells already")
    _refuse_overlap(areas, _vague_areas(model), "these cells are vague data")
    for area in areas:
        for formula in overwritten_formulas(book.sheets(), area):
            _refuse(
                formula.area.cell(0, 0), f"{HOLDS_A_FORMULA}; select only the cells for the plan."
            )
    _refuse_text(book, areas)
    ranges = [VariableRange(labels.range_title(book, area), area, kind) for area in areas]
    sheet = _add_ranges(book, model, ranges)
    return f"{listing(map(str, areas))}: added as {kind} variables, on the sheet {sheet}."


def add_vague_data(book: OpenBook, areas: Sequence[Area], spread: float, ask: AskConfidence) -> str:
    """Add the selected cells as vague data, each off by up to the share `spread`.

    `ask` is called once the selection has passed its checks, and before anything is written.
    """
    model = _model_for(book, areas)
    _refuse_overlap(areas, variable_blocks(model), "these are variable cells, and not data")
    _refuse_overlap(areas, _vague_areas(model), "these cells have a spread already")
    vague_cells(book, dict.fromkeys(areas, spread))
    ranges = [VagueRange(labels.range_title(book, area), area, spread) for area in areas]
    store = ask_confidence(book, model, ask) if spread else None
    sheet = _add_ranges(book, model, ranges)
    message = f"{listing(map(str, areas))}: added as ± {100 * spread:g}%, on the sheet {sheet}."
    # Rows may have been inserted, so the model's ranges are looked up again.
    model = tables.linked_model(book, areas[0].sheet)
    return f"{message} {store(model)}" if store and model else message


def add_objectives(book: OpenBook, areas: Sequence[Area], sense: str) -> str:
    """Add an objective for each selected cell."""
    names = _row_names(book, model := _model_for(book, areas), areas)
    for area in areas:
        if not book.sheets().formulas_in(area) and not any(
            map(area.overlap, variable_blocks(model))
        ):
            _refuse(area, "there is no formula here; select the cell that gives the objective.")
    model = model or tables.new_linked_model(book)
    rows = tables.free_rows(book, model, "fz_objective_cells", len(names))
    model = tables.with_hidden_columns(book, model)
    columns = {
        "objective_names": names,
        "objective_auto_names": names,
        "sense": [sense] * len(names),
    }
    tables.fill(book, model, rows, {**columns, "objective_cells": _references(areas)})
    return f"{listing(names)}: added to {sense}imise, on the sheet {rows.sheet}."


def add_limits(
    book: OpenBook,
    areas: Sequence[Area],
    relation: str,
    limit: float | Sequence[Area],
    tolerance: Tolerance,
) -> str:
    """Add a constraint for each selected cell. `limit` is a number, one cell, or one for each."""
    names = _row_names(book, model := _model_for(book, areas), areas, relation)
    limits: list[OutputValue | FormulaWithValue] = (
        [limit] if isinstance(limit, float | int) else _references(limit)
    )
    if not isinstance(limit, float | int):
        _check_selection(book, limit)
        _refuse_text(book, limit)
        if len(limits) not in (1, len(names)):
            _refuse(limit[0], f"select one limit for all, or one for each of the {len(names)}.")
    model = model or tables.new_linked_model(book)
    rows = tables.free_rows(book, model, "fz_constraint_cells", len(names))
    model = tables.with_hidden_columns(book, model)
    held = (cell for row in book.read(model.areas[ROW_RANGES]) for cell in row)
    first = 1 + int(max((cell for cell in held if isinstance(cell, float)), default=0))
    tolerances: list[OutputValue | FormulaWithValue] = [
        linked_sheet.tolerance_formula(tolerance.size, cell, None)
        if tolerance.is_share and tolerance.size
        else tolerance.size or None
        for cell in tables.column_of(model, "rhs", rows).items()
    ]
    columns: dict[str, Sequence[OutputValue | FormulaWithValue]] = {
        "constraint_names": names,
        "constraint_auto_names": names,
        ROW_RANGES: [
            formula
            for number, area in enumerate(areas, start=first)
            for formula in linked_sheet.range_formulas(area, number)
        ],
        "constraint_cells": _references(areas),
        "relation": [relation] * len(names),
        "rhs": limits * (len(names) // len(limits)),
        "tolerance": tolerances,
    }
    tables.fill(book, model, rows, columns)
    return f"{listing(names)}: added to the limits, on the sheet {rows.sheet}."


def _model_for(book: OpenBook, areas: Sequence[Area]) -> ModelRanges | None:
    """Check a selection, and return the model that it is to join, if there is one yet."""
    _check_selection(book, areas)
    return tables.linked_model(book, areas[0].sheet)


def _check_selection(book: OpenBook, areas: Sequence[Area]) -> None:
    """Refuse a selection that is too large, overlaps itself, or is on a model or results sheet."""
    if sum(area.size for area in areas) > MOST_VARIABLES:
        _refuse(areas[0], f"select at most {MOST_VARIABLES:,} cells.")
    _refuse_overlap(areas, [], "")
    model_sheets = {n.area.sheet for n in book.names() if n.name == VARIABLE_ROWS and n.area}
    if areas[0].sheet in {*model_sheets, *book.generated_sheets()}:
        _refuse(areas[0], "first select the cells on your own sheet, and then click the button.")


def _add_ranges(
    book: OpenBook, model: ModelRanges | None, ranges: Sequence[VariableRange | VagueRange]
) -> str:
    """List ranges in the table Variables or Vague data, and return the title of its sheet."""
    model, is_vague = (
        model or tables.new_linked_model(book),
        isinstance(ranges[0], VagueRange),
    )
    table, pattern = (VAGUE_ROWS, VAGUE_DATA) if is_vague else (VARIABLE_ROWS, VARIABLE_CELLS)
    # The names of a deleted row stay in the workbook, so their numbers are not free.
    taken = (re.match(rf"fz_{pattern.pattern}", name.name.lower()) for name in book.names())
    last = max((int((found[1] or "_0")[1:]) for found in taken if found), default=0)
    rows = tables.free_rows(book, model, table, len(ranges))
    for place, each in enumerate(ranges):
        values, names = linked_sheet.range_row(each, last + 1 + place, start := rows.cell(place, 0))
        book.enter(Area.sized(start.sheet, start.top, start.left, 1, len(values)), values)
        book.add_names(names, model.scope)
    return rows.sheet


def _row_names(
    book: OpenBook, model: ModelRanges | None, areas: Sequence[Area], relation: str = ""
) -> list[str]:
    """A name for each selected cell, from the labels near it, that no row of the model has yet."""
    _refuse_text(book, areas)
    blocks, taken = variable_blocks(model), []
    for area in (
        model.input_cells.get(NAME_KEYS[each]) for each in ("objective", "constraint") if model
    ):
        taken += [str(cell) for row in (book.read(area) if area else ()) for cell in row if cell]
    options = [each for area in areas for each in labels.candidate_names(book, area, blocks)]
    return labels.unique_names(options, taken, [relation] * len(options) if relation else ())


def _references(areas: Sequence[Area]) -> list[OutputValue | FormulaWithValue]:
    """A formula that refers to each cell."""
    return [FormulaWithValue(f"={cell}") for area in areas for cell in area.items()]


def _vague_areas(model: ModelRanges | None) -> list[Area]:
    return [model.areas[key] for key in model.numbered(VAGUE_DATA)] if model else []


def _refuse_overlap(areas: Sequence[Area], others: Sequence[Area], why: str) -> None:
    """Refuse areas that overlap each other, or that overlap `others`, for the reason `why`."""
    for place, area in enumerate(areas):
        for shared in filter(None, map(area.overlap, others)):
            _refuse(shared, f"{why}; leave them out of the selection.")
        for shared in filter(None, map(area.overlap, areas[:place])):
            _refuse(shared, "these cells are selected twice; select them again.")


def _refuse_text(book: OpenBook, areas: Sequence[Area]) -> None:
    for area in areas:
        for place, cell in enumerate(cell for row in book.read(area) for cell in row):
            if isinstance(cell, str) and not cell_values.is_blank(cell):
                _refuse(area.item(place), "this is text; select the cells without their labels.")


def _refuse(area: Area, message: str) -> NoReturn:
    raise InputError([Fault(message, str(area))])
