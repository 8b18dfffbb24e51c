"""Finds a workbook's models by their fz_ names, and checks each name."""

import re
from collections.abc import Sequence

from xlfuzzy.model.arguments import MOST_RANGE_CELLS
from xlfuzzy.model.coefficients import TWINS
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import listing, suggest
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.name_scopes import (
    NamesByKey,
    constant_of,
    inherit,
    is_deleted,
    is_own_model,
    remove_copies,
)
from xlfuzzy.sheet.names import (
    HIDDEN_KEYS,
    INPUTS,
    LIMIT_RANGE,
    LINKED,
    PAIRWISE,
    RESULTS,
    VAGUE_DATA,
    VARIABLE_CELLS,
    ConstantName,
    ModelRanges,
    range_key,
)

_REQUIRED = re.compile(
    rf"objectives|matrix|terms|sense|relation|rhs|{VARIABLE_CELLS.pattern}|[a-z]+_cells"
    rf"|{LIMIT_RANGE.pattern}(_relation|_rhs)?"
)
_NEEDS_CELLS = re.compile(
    "|".join(each.pattern for each in (VARIABLE_CELLS, VAGUE_DATA, LIMIT_RANGE, PAIRWISE))
    + "|".join(("", "[a-z]+_cells", "terms", "settings", "source", *RESULTS, *HIDDEN_KEYS))
)


def find_models(book: Book) -> list[ModelRanges]:
    """The workbook's models: one for each sheet with fz_ names, and one for workbook-wide names.

    Raises InputError if there is no fz_ name.
    """
    scopes: dict[str | None, NamesByKey] = {}
    for name in book.names():
        if (key := range_key(name.name)) is not None:
            scopes.setdefault(name.scope, {})[key] = name
    if not scopes:
        raise InputError(
            "this workbook has no model: none of its named ranges starts with fz_. "
            "Run `xlfuzzy new FILE` for a template that has them."
        )
    # Deleting a sheet leaves its workbook-wide names behind, pointing nowhere.
    alive = {
        scope: each for scope, each in scopes.items() if not all(map(is_deleted, each.values()))
    }
    scopes = alive or scopes
    shared = scopes.pop(None, {})
    copies = remove_copies(book, shared, scopes)
    models = [
        _checked_ranges(book, sheet, inherit(scopes[sheet], shared))
        for sheet in book.sheet_names()
        if sheet in scopes
    ]
    if not models or is_own_model(shared, scopes):
        models.insert(0, _checked_ranges(book, None, shared))
    _assign_shared_results(models, {key for key in shared if key in RESULTS}, scopes)
    models[0].warnings += copies
    return models


def choose_model(models: Sequence[ModelRanges], sheet: str | None) -> int:
    """The index of the model that a formula on this sheet means: its own, or the workbook's."""
    scopes = [model.scope for model in models]
    for scope in (sheet, None):
        if scope in scopes:
            return scopes.index(scope)
    if len(models) > 1:
        raise InputError(
            f"this sheet has no model, and {listing(map(str, scopes))} each have one; "
            "put the formula on one of those sheets."
        )
    return 0


def _without_deleted_rows(names: NamesByKey) -> NamesByKey:
    """The names without the variable or data ranges whose row on the model sheet was deleted."""
    kept = dict(names)
    for pattern, parts in ((VARIABLE_CELLS, ("type", "min", "max")), (VAGUE_DATA, ("spread",))):
        for key in filter(pattern.fullmatch, names):
            row_keys = [f"{key}_{part}" for part in parts]
            has_corners = any(f"{key}_{twin}" in names for twin in TWINS)
            if (
                all(each in names and is_deleted(names[each]) for each in row_keys)
                and not has_corners
            ):
                for each in (key, *row_keys):
                    del kept[each]
    return kept


def _checked_ranges(book: Book, scope: str | None, names: NamesByKey) -> ModelRanges:
    """Check one model's names, and collect their areas, faults and warnings."""
    ranges, deleted = ModelRanges(scope), []
    for key, name in _without_deleted_rows(names).items():
        area = name.area and name.area.clipped(book.extent)
        if key not in INPUTS + RESULTS and not (PAIRWISE.fullmatch(key) or LINKED.fullmatch(key)):
            known = (f"fz_{known}" for known in INPUTS + RESULTS)
            problem = (
                f"is not one that xlfuzzy knows.{suggest(name.name, known)} Rename or delete it"
            )
        elif is_deleted(name) and not _REQUIRED.fullmatch(key):
            deleted += [name.name] * (key not in (*RESULTS, *HIDDEN_KEYS))
            continue
        elif is_deleted(name):
            problem = "points at cells that were deleted (#REF!). Point it at its cells again"
        elif (constant := constant_of(name)) is not None and not _NEEDS_CELLS.fullmatch(key):
            ranges.areas[key] = ConstantName(f"fz_{key}", 1, 1, 1, 1, constant)
            continue
        elif area is None:
            problem = (
                f"stands for ={name.formula}, which is not one block of cells in this "
                "workbook. Point it at a range such as Model!$B$2:$D$9"
            )
        elif area.size > MOST_RANGE_CELLS:
            problem = f"covers {area.size:,} cells, and the most is {MOST_RANGE_CELLS:,}. Shrink it"
        else:
            ranges.areas[key] = area
            continue
        ranges.broken.add(key)
        message = f"the name {name.name} {problem} in Formulas > Name Manager."
        ranges.faults.append(Fault(message, cell=str(area) if area else None))
    if deleted:
        ranges.warnings.append(
            f"The cells of {listing(deleted)} were deleted, so they count as blank. If that is "
            "meant, delete these names in Formulas > Name Manager; if not, point them at their "
            "cells."
        )
    return ranges


def _assign_shared_results(
    models: list[ModelRanges], shared: set[str], scopes: dict[str | None, NamesByKey]
) -> None:
    """Give each workbook-wide result range to the first model that would use it, and no other."""
    for key in sorted(shared):
        users = [model for model in models if key not in scopes.get(model.scope, ())]
        for model in users[1:]:
            if model.areas.pop(key, None) and users[0].scope is not None:
                model.warnings.append(
                    f"The workbook-wide fz_{key} already holds the results of the model on "
                    f"{users[0].scope}. Give this sheet an fz_{key} of its own."
                )
