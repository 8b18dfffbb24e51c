"""Groups a workbook's fz_ names into models, by the sheets that they are scoped to."""

import re

from xlfuzzy.calc.parsing.constants import constant_value
from xlfuzzy.calc.references.formula_reads import reads_of
from xlfuzzy.model.coefficients import TWINS
from xlfuzzy.sheet.book import NamedRange, ReadableBook
from xlfuzzy.sheet.names import (
    COEFFICIENTS,
    LIMIT_RANGE,
    LINKED,
    PAIRWISE,
    RESULTS,
    VAGUE_DATA,
    VARIABLE_CELLS,
)

NamesByKey = dict[str, NamedRange]
_DATA_OR_LIMITS = re.compile(rf"{VAGUE_DATA.pattern}|{LIMIT_RANGE.pattern}(_rhs)?")


def is_deleted(name: NamedRange) -> bool:
    """Whether the cells that a name referred to were deleted."""
    return name.area is None and "#REF!" in name.formula and constant_of(name) is None


def constant_of(name: NamedRange) -> float | str | None:
    """The number or text that a name holds in place of cells, if it does."""
    return None if name.area else constant_value(name.formula)


def inherit(own: NamesByKey, shared: NamesByKey) -> NamesByKey:
    """A sheet's own names, and the workbook-wide ones that it falls back on.

    A sheet with coefficients or comparisons of its own does not get a mixture. A copy of a sheet
    that holds a whole linked model gets that model's constants, which no copy takes along.
    """
    if any(map(VARIABLE_CELLS.fullmatch, own)):
        constants = {key for key, name in shared.items() if constant_of(name) is not None}
        optional = {*constants, *RESULTS, "settings"}
        is_copy = own.keys() - optional == shared.keys() - optional
        kept = {"settings", *(constants if is_copy else ())}
        is_model = any(key in COEFFICIENTS or VARIABLE_CELLS.fullmatch(key) for key in shared)
        return {key: name for key, name in shared.items() if key in kept or not is_model} | own
    if not own.keys().isdisjoint(COEFFICIENTS):
        shared = {key: name for key, name in shared.items() if not LINKED.fullmatch(key)}
    if any(map(PAIRWISE.fullmatch, own)):
        shared = {key: name for key, name in shared.items() if not PAIRWISE.fullmatch(key)}
    if "terms" in own:
        shared = {key: name for key, name in shared.items() if key not in COEFFICIENTS}
    elif "matrix" in own or "objectives" in own:
        shared = {key: name for key, name in shared.items() if key != "terms"}
    # Twin ranges belong to the numbers that they were typed around, not to another sheet's.
    twins_of_own = {f"{block}_{twin}" for block in own for twin in TWINS}
    shared = {key: name for key, name in shared.items() if key not in twins_of_own}
    return shared | own


def is_own_model(shared: NamesByKey, scopes: dict[str | None, NamesByKey]) -> bool:
    """Whether the workbook-wide names are a model, and not just what the sheets share."""
    if any(map(VARIABLE_CELLS.fullmatch, shared)):
        keys = ("constraint_cells", "objective_cells", *filter(LIMIT_RANGE.fullmatch, shared))
        main = next((shared[key] for key in keys if key in shared), None)
        return bool(main and main.area and main.area.sheet not in scopes)
    main = shared.get("terms") or shared.get("matrix")
    has_objectives = "sense" in shared and shared.keys() & {"objectives", "terms"}
    # A goal program has no objectives, but nor have constraints that only serve the sheets' models.
    is_inherited = any(not own.keys() & {"matrix", "terms"} for own in scopes.values())
    if (
        not main
        or not {"relation", "rhs"} <= shared.keys()
        or (is_inherited and not has_objectives)
    ):
        return False
    return not is_deleted(main) and (main.area is None or main.area.sheet not in scopes)


def remove_copies(
    book: ReadableBook, shared: NamesByKey, scopes: dict[str | None, NamesByKey]
) -> list[str]:
    """Take out of `scopes` the names that only came along when one of the user's sheets was copied.

    Where the model's sheet was copied with it, they join that copy. Returns warnings of the rest.
    """
    if not any(map(VARIABLE_CELLS.fullmatch, shared)):
        return []
    copies = {
        sheet: own
        for sheet, own in scopes.items()
        if sheet and _is_copy(sheet, own, shared) and not _is_whole(own, shared)
    }
    unused = dict(copies)
    for sheet, own in list(scopes.items()):
        if sheet in copies:
            del scopes[sheet]
        elif copies and not any(map(VARIABLE_CELLS.fullmatch, own)):
            read = _sheets_read(book, own)
            for copy in filter(read.__contains__, copies):
                scopes[sheet] = _with_copy(scopes[sheet], copies[copy], shared)
                unused.pop(copy, None)
    warnings = []
    for sheet, own in unused.items():
        original = next(area.sheet for key in own if (area := shared[key].area))
        warnings.append(
            f"The sheet {sheet} is a copy of {original}, and is left as it is: the model reads "
            f"{original}. To solve both, select that sheet and the model's, and copy them "
            f"together. To end this warning, delete the names whose scope is {sheet} in "
            "Formulas > Name Manager."
        )
    return warnings


def _is_copy(sheet: str, own: NamesByKey, shared: NamesByKey) -> bool:
    """Whether a sheet's names all point at it, and repeat the workbook's names of another sheet."""
    if not own.keys() <= shared.keys():
        return False
    here, there = (
        {area.sheet for key in own if (area := names[key].area)} for names in (own, shared)
    )
    return here == {sheet} and len(there) == 1 and here != there


def _is_whole(own: NamesByKey, shared: NamesByKey) -> bool:
    """Whether a sheet's names make a model, with those that it falls back on.

    With no variable cells of its own, a sheet is a variant of the model, unless it holds data.
    """
    if not any(map(VARIABLE_CELLS.fullmatch, own)):
        return "objective_cells" in own or not any(map(_DATA_OR_LIMITS.fullmatch, own))
    keys = inherit(own, shared).keys()
    groups = [("objective_cells", "sense"), ("constraint_cells", "relation", "rhs")]
    groups += [(k, f"{k}_relation", f"{k}_rhs") for k in filter(LIMIT_RANGE.fullmatch, keys)]
    begun = [group for group in groups if not keys.isdisjoint(group)]
    return bool(begun) and all(keys >= set(group) for group in begun)


def _sheets_read(book: ReadableBook, own: NamesByKey) -> set[str]:
    """The sheets that a model sheet's objectives and limits point at, and those that these read."""
    sheets, found = book.sheets(), set()
    keys = ("objective_cells", "constraint_cells", "rhs")
    waiting = [area for key in keys if key in own and (area := own[key].area)]
    seen = set(waiting)
    for area in waiting:
        found.add(area.sheet)
        for formula in sheets.formulas_in(area):
            fresh = set(reads_of(formula, sheets.resolver).areas) - seen
            seen |= fresh
            waiting += fresh
    return found


def _with_copy(own: NamesByKey, copy: NamesByKey, shared: NamesByKey) -> NamesByKey:
    """A copied model sheet's names, with the copy's, and the workbook's on sheets not copied."""
    return {key: name for key, name in shared.items() if key not in RESULTS} | copy | own
