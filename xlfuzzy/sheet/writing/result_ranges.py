"""Checks, fills and clears a model's result ranges."""

from collections.abc import Iterator, Sequence

from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.result import Result
from xlfuzzy.model.words import quote
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import RESULT_VECTORS, ModelRanges
from xlfuzzy.sheet.page import OutputValue
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.reader import Reading


def _target_cells(ranges: ModelRanges) -> dict[str, Area]:
    """The cells to write, by key. A single value goes to the first cell, as in a merged range."""
    return {
        key: area.cell(0, 0) if key in ("status", "alpha") else area
        for key, area in ranges.results.items()
    }


def overwrite_faults(
    book: Book, ranges: ModelRanges, models: Sequence[ModelRanges]
) -> dict[str, Fault]:
    """A fault for each result range that would overwrite something, by key."""
    faults = {}
    for key, area in _target_cells(ranges).items():
        for place, what in _unwritable_cells(book, key, area, ranges, models):
            message = (
                f"fz_{key} receives results, which would overwrite {what} here; "
                "point the name at empty cells, or delete the name."
            )
            faults[key] = Fault(message, cell=str(place.cell(0, 0)))
            break
    return faults


def _unwritable_cells(
    book: Book, key: str, area: Area, ranges: ModelRanges, models: Sequence[ModelRanges]
) -> Iterator[tuple[Area, str]]:
    """The places in a result range that must not be written to, each with what it is."""
    for model in models:
        for other_key, other in model.areas.items():
            if (model is not ranges or other_key != key) and (place := area.overlap(other)):
                yield place, f"fz_{other_key}"
    yield from book.unwritable_cells(area)
    for merged in book.merged(area):
        if not area.overlap(merged.cell(0, 0)):
            yield area.overlap(merged) or merged, f"the hidden part of the merged cell {merged}"


def overwrite_warnings(book: Book, ranges: ModelRanges) -> list[str]:
    """A warning for each text that results will replace.

    Apart from fz_status these ranges only ever receive numbers, so text in them is the user's.
    """
    warnings = []
    for key, area in _target_cells(ranges).items():
        found = [cell for row in book.read(area) for cell in row] if key != "status" else []
        for place, cell in enumerate(found):
            if isinstance(cell, str) and not cell_values.is_blank(cell):
                warnings.append(
                    f"{area.item(place)}: the text {quote(cell)} lies in fz_{key}, "
                    "and results replace it."
                )
    return warnings


def holds_results(book: Book, ranges: ModelRanges) -> bool:
    """Whether any result range holds a number."""
    grids = (book.read(area) for area in _target_cells(ranges).values())
    return any(isinstance(cell, float) for grid in grids for row in grid for cell in row)


def write_result(book: Book, reading: Reading, result: Result) -> None:
    """Fill every result range. With no plan that means clearing it."""
    values: dict[str, Sequence[OutputValue]] = {
        "solution": list(result.variables.values()),
        "objective_value": [objective.value for objective in result.objectives],
        "goal_satisfaction": [objective.satisfaction for objective in result.objectives],
        "usage": [constraint.value for constraint in result.constraints],
        "satisfaction": [constraint.satisfaction for constraint in result.constraints],
    }
    areas = _target_cells(reading.ranges)
    for key, value in (("status", result.status), ("alpha", result.alpha)):
        if key in areas:
            book.write(areas[key], [value])
    for dimension, keys in RESULT_VECTORS.items():
        for key in filter(areas.__contains__, keys):
            if result.has_plan:
                # A linked model's last limits may have no row.
                placed = dict(zip(reading.used[dimension], values[key], strict=False))
                book.write(areas[key], [placed.get(place) for place in range(areas[key].size)])
            else:
                _clear_numbers(book, areas[key])


def _clear_numbers(book: Book, area: Area) -> None:
    """Clear the numbers in an area, but not its text: after a fault the range may be wrong."""
    found = [cell for row in book.read(area) for cell in row]
    if all(cell is None or isinstance(cell, float) for cell in found):
        book.write(area, [None] * area.size)
        return
    for place, cell in enumerate(found):
        if isinstance(cell, float):
            book.write(area.item(place), [None])
