"""Reads fz_limit_1, fz_limit_2 and so on: limits that are given to whole ranges of cells."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import cast

from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.cell import Cell
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.names import LIMIT_PARTS, LIMIT_RANGE, ModelRanges
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.cells.share_tolerances import shares_in
from xlfuzzy.sheet.reading.linked.limits.limit import LimitValue, UnlistedLimit, limit_values

_HOLDS = {"relation": "<=, >= or =", "rhs": "the limit"}


def check_parts(cells: ModelCells, ranges: ModelRanges) -> None:
    """Record a fault for each range of limits that lacks a part, or has one of another size."""
    known = {*cells.areas, *ranges.broken}
    for name, area in cells.areas.items():
        main = name.rpartition("_")[0]
        if LIMIT_RANGE.fullmatch(main) and not LIMIT_RANGE.fullmatch(name) and main not in known:
            message = f"fz_{name} has no fz_{main}; give that name to the cells that it limits."
            cells.fault(area, message)
    for key in ranges.numbered(LIMIT_RANGE):
        main_area = cells.areas[key]
        for part in LIMIT_PARTS:
            name = f"{key}_{part}"
            if name not in known and part in _HOLDS:
                cells.fault(
                    main_area,
                    f"the name fz_{name} is missing. Define it in Formulas > Name Manager, as the "
                    f"cells with {_HOLDS[part]} or as a constant.",
                )
            elif (own := cells.areas.get(name)) and own.size > 1 and not own.pairs_with(main_area):
                message = f"fz_{name} must be one cell, or the size of fz_{key} ({main_area})"
                cells.fault(own, f"{message}; resize it.")


def read_limit_range(
    key: str,
    cells: ModelCells,
    derivation: Derivation,
    plain: Derivation,
    variables: Sequence[Area],
) -> Iterator[UnlistedLimit]:
    """The limit of each cell of one range. A blank line or a heading in it has none.

    `plain` takes the vague data as they are typed.
    """
    area, sheets, rhs = cells.areas[key], derivation.sheets, f"{key}_rhs"
    parts = {part: _entries(cells, f"{key}_{part}", area.size) for part in LIMIT_PARTS}
    filled = {cell for each in sheets.formulas_in(area) for cell in each.area.items()}
    filled |= {c for block in variables if (both := block.overlap(area)) for c in both.items()}
    limits = limit_values(cells, rhs, derivation)
    likely = limit_values(cells, rhs, plain) if parts["share"] else []
    shares, unfilled = shares_in(sheets, cells, f"{key}_tolerance", rhs), []
    lefts = zip(area.items(), cells.flat(key), derivation.values(area), strict=True)
    for at, (cell, shown, left) in enumerate(lefts):
        if cell not in filled and isinstance(shown, str | None):
            unfilled += [cell] * (len(limits) > 1 and isinstance(parts["rhs"][at][0], float))
            continue
        limit = UnlistedLimit(
            cell,
            area,
            left,
            limits[at % len(limits)],
            tolerance_is_share=at % len(limits) in shares,
        )
        limit.places = {part: entries[at][1] for part, entries in parts.items() if entries}
        for part in filter(parts.get, ("relation", "tolerance")):
            limit.values[part] = cells.read(*parts[part][at], part)
        if parts["share"] and (share := cells.read(*parts["share"][at], "share")):
            _add_share(cells, limit, share, likely[at % len(likely)])
        yield limit
    if unfilled:
        cells.warnings.append(
            f"{listing(map(str, blocks(unfilled)))}: this has a limit in fz_{rhs} but no formula, "
            "so nothing is limited here. Copy its neighbour's formula into it."
        )


def _entries(cells: ModelCells, name: str, count: int) -> list[tuple[Cell, Area]]:
    """A value and its cell for each of `count` limits. Empty if there is no such name."""
    if name not in cells.areas:
        return []
    entries = list(zip(cells.flat(name), cells.areas[name].items(), strict=True))
    return entries * (count // len(entries))


def _add_share(cells: ModelCells, limit: UnlistedLimit, share: object, value: LimitValue) -> None:
    """Give a limit the tolerance that is this share of its most likely `value`."""
    assert isinstance(share, float)
    place, likely = limit.places["share"], cast(object, value)
    if isinstance(value, str):
        with suppress(ValueError):  # It becomes a fault when the limit is read.
            likely = cells.coefficient(value)
    if isinstance(likely, FuzzyNumber):
        likely = (likely.corners[1] + likely.corners[2]) / 2
    if limit.values.get("tolerance"):
        cells.fault(place, f"{limit.cell} has a tolerance as well as this share; clear one.")
    elif not 0 <= share <= 1:
        cells.fault(place, "a share must be from 0 to 1; for a tenth of the limit, type 10%.")
    elif isinstance(likely, Linear) and likely.coefficients():
        cells.fault(
            place,
            f"the limit of {limit.cell} depends on the variables, so no share of it can be "
            "taken. Give the tolerance as an amount.",
        )
    elif isinstance(number := likely.constant if isinstance(likely, Linear) else likely, float):
        limit.values["tolerance"], limit.places["tolerance"] = share * abs(number), place
        limit.tolerance_is_share = True
