"""Reads fz_data_1, fz_data_2 and so on: plain numbers in the user's sheet, and their spreads."""

import math
from collections.abc import Sequence

from xlfuzzy.calc.derivation import Corners
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Unreadable
from xlfuzzy.model.coefficients import TWINS
from xlfuzzy.sheet.names import VAGUE_DATA, ModelRanges
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells

_PARTS = (*TWINS, "spread")


def read_data(
    cells: ModelCells, ranges: ModelRanges, variables: Sequence[Area]
) -> dict[Area, Corners]:
    """The corners of each cell that has a spread."""
    data: dict[Area, Corners] = {}
    for key, area in cells.areas.items():
        main = next((key.removesuffix(f"_{p}") for p in _PARTS if key.endswith(f"_{p}")), "")
        if VAGUE_DATA.fullmatch(main) and main not in cells.areas:
            cells.warnings.append(f"{area}: fz_{key} is not used, as there is no fz_{main}.")
    for key in ranges.numbered(VAGUE_DATA):
        area, before = cells.areas[key], len(cells.faults)
        if shared := next(filter(None, map(area.overlap, variables)), None):
            cells.fault(shared, f"these are variable cells, not data; leave them out of fz_{key}.")
        parts = [_part(cells, key, part) for part in _PARTS]
        if len(cells.faults) > before:
            continue
        found = {
            area.item(place): corners
            for place, cell in enumerate(cells.flat(key))
            if (corners := _corners(cells, key, place, cell, [each[place] for each in parts]))
        }
        if twice := next((cell for cell in found if cell in data), None):
            cells.fault(twice, f"this cell has a spread in fz_{key} and in another; keep one.")
        if not found and len(cells.faults) == before:
            cells.warnings.append(f"{area}: no number in fz_{key} has a spread, so none is vague.")
        if max(filter(None, parts[-1]), default=0) > 1:
            cells.warnings.append(
                f"{cells.areas[f'{key}_spread']}: a spread is a share, so 10 means ± 1000%. If you "
                "mean a tenth, type 10%."
            )
        data |= found
    return data


def triangle_around(value: float, share: float) -> Corners:
    """The corners of the triangle value ± share."""
    return value - share * abs(value), value, value, value + share * abs(value)


def _part(cells: ModelCells, key: str, part: str) -> list[float | None]:
    """One corner, or the spread, of each cell of a data range. None where it is blank."""
    name, main = f"{key}_{part}", cells.areas[key]
    area = cells.areas.get(name)
    if area is None:
        return [None] * main.size
    if area.pairs_with(main):
        return cells.vector(name, list(range(main.size)), cells.number)
    if part == "spread" and area.size == 1:
        return cells.vector(name, [0], cells.number) * main.size
    one = "one cell, or " if part == "spread" else ""
    cells.fault(area, f"fz_{name} must be {one}the size of fz_{key} ({main}); resize it.")
    return [None] * main.size


def _corners(
    cells: ModelCells, key: str, place: int, cell: Cell, parts: list[float | None]
) -> Corners | None:
    """One cell's corners. None if it has no spread, is a label, or has a fault."""
    (low, core_end, high, spread), here = parts, cells.areas[key].item(place)

    def refuse(part: str, message: str) -> None:
        area = cells.areas[f"{key}_{part}"]
        cells.fault(area.item(place % area.size), message)

    if isinstance(cell, Unreadable):
        cells.fault(here, cell.why)
    elif isinstance(cell, str) and any(map(str.isdigit, cell)) and any(parts):
        cells.fault(here, f"this is text, and fz_{key} needs a plain number; type it again as one.")
    if not isinstance(cell, float | None):
        return None
    value = float(cell or 0)
    end = value if core_end is None else core_end
    corners = value if low is None else low, value, end, end if high is None else high
    if spread and corners[0] < corners[3]:
        refuse("spread", f"{here} has corners as well as this spread; clear one or the other.")
    elif spread is not None and not 0 <= spread < math.inf:
        refuse("spread", "a spread cannot be negative; leave out the minus sign.")
    elif corners[0] > value:
        refuse("low", f"this is above {here}; lower it or clear it.")
    elif end < value:
        refuse("core_end", f"this is below {here}; raise it or clear it.")
    elif corners[3] < end:
        refuse("high", f"this is below the most likely value of {here}; raise it or clear it.")
    else:
        corners = triangle_around(value, spread) if spread else corners
        return corners if corners[0] < corners[3] else None
    return None
