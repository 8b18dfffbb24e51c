"""The fz_ named ranges of the workbook format, and which of them make up each model.

A range's *key* is its name without "fz_". Most keys of inputs are also arguments of `Model`. A
model's three *dimensions* are "variable", "objective" and "constraint". A range's *twins* hold the
corners of its fuzzy numbers, as fz_rhs_low does for fz_rhs.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from xlfuzzy.grid.area import Area
from xlfuzzy.model.coefficients import TWINS
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import listing, suggest
from xlfuzzy.sheet.book import Book, NamedRange

VECTORS = {
    "variable": ("variables", "type", "min", "max", "source"),
    "objective": (
        "sense",
        "objective_names",
        "goal",
        "goal_tolerance",
        "goal_weight",
        "goal_shape",
        "goal_floor",
        "goal_priority",
        "objective_constant",
        "objective_cells",
    ),
    "constraint": (
        *("relation", "rhs", "constraint_names", "tolerance", "weight", "shape"),
        *("floor", "priority", "constraint_constant", "constraint_cells"),
        *(f"rhs_{twin}" for twin in TWINS),
    ),
}
"""For each dimension, the keys of the inputs that have one cell for each of its items."""
RESULT_VECTORS = {
    "variable": ("solution",),
    "objective": ("objective_value", "goal_satisfaction"),
    "constraint": ("usage", "satisfaction"),
}
VECTOR_DIMENSIONS = {key: dimension for dimension, keys in VECTORS.items() for key in keys}
RESULT_DIMENSIONS = {key: dimension for dimension, keys in RESULT_VECTORS.items() for key in keys}
CHOICE_KEYS = frozenset({"type", "sense", "relation", "shape", "goal_shape"})
"""The keys of the vectors whose cells hold a word from a fixed list."""
NAME_KEYS = {
    "variable": "variables",
    "objective": "objective_names",
    "constraint": "constraint_names",
}
"""For each dimension, the key of the vector that holds its names."""
BLOCKS = {"objectives": "objective", "matrix": "constraint"}
"""The keys of the coefficient matrices, each with the dimension of its rows."""
TWIN_BLOCKS = {f"{block}_{twin}": block for block in BLOCKS for twin in TWINS}
BLOCK_DIMENSIONS = BLOCKS | {twin: BLOCKS[block] for twin, block in TWIN_BLOCKS.items()}
COEFFICIENTS = (*BLOCK_DIMENSIONS, "terms")
INPUTS = (
    *COEFFICIENTS,
    *sum(VECTORS.values(), ()),
    "settings",
    "criteria",
    "pairwise",
    "cells",
    "source_check",
)
RESULTS = ("status", "alpha", *sum(RESULT_VECTORS.values(), ()))
PAIRWISE = re.compile(r"pairwise(_[0-9]+)?")
VARIABLE_CELLS = re.compile(r"cells(_[0-9]+)?")
VAGUE_DATA = re.compile(r"data(_[0-9]+)?")
LINKED = re.compile(
    rf"{VARIABLE_CELLS.pattern}(_type|_min|_max)?|(objective|constraint)_cells"
    rf"|{VAGUE_DATA.pattern}(_low|_core_end|_high|_spread)?"
)
"""Matches the keys that only a linked model has."""
_REQUIRED = re.compile(
    rf"objectives|matrix|terms|sense|relation|rhs|{VARIABLE_CELLS.pattern}|[a-z]+_cells"
)

VARIABLE_ROWS, VAGUE_ROWS = "xlfuzzy_variable_rows", "xlfuzzy_vague_rows"
"""The names of the tables in which a linked model lists its variable cells and its vague data."""

_MOST_CELLS = 20_000_000


@dataclass
class ModelRanges:
    """Where the named ranges of one model lie, by key.

    `scope` is the sheet that its names belong to, if any. `broken` has the keys of the names that
    exist but cannot be used, and `faults` says why.
    """

    scope: str | None
    areas: dict[str, Area] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def inputs(self) -> dict[str, Area]:
        """The areas to read: all but the results and a linked model's variable cells."""
        skipped = {*RESULTS, *self.numbered(VARIABLE_CELLS)}
        return {key: area for key, area in self.areas.items() if key not in skipped}

    @property
    def is_linked(self) -> bool:
        return any(map(LINKED.fullmatch, {*self.areas, *self.broken}))

    def numbered(self, pattern: re.Pattern[str]) -> list[str]:
        """The keys that match, in numeric order: cells_1, cells_2, cells_10."""
        keys = filter(pattern.fullmatch, self.areas)
        return sorted(keys, key=lambda key: int(key.partition("_")[2] or 0))

    @property
    def results(self) -> dict[str, Area]:
        return {key: area for key, area in self.areas.items() if key in RESULTS}


def range_key(name: str) -> str | None:
    """A defined name in lower case without its fz_, or None if it does not start with fz_."""
    return name[3:].lower() if name[:3].lower() == "fz_" else None


def find_models(book: Book) -> list[ModelRanges]:
    """The workbook's models: one for each sheet with fz_ names, and one for workbook-wide names.

    Raises InputError if there is no fz_ name.
    """
    scopes: dict[str | None, dict[str, NamedRange]] = {}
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
        scope: each for scope, each in scopes.items() if not all(map(_is_deleted, each.values()))
    }
    scopes = alive or scopes
    shared = scopes.pop(None, {})
    models = [
        _checked_ranges(book, sheet, _inherit(scopes[sheet], shared))
        for sheet in book.sheet_names()
        if sheet in scopes
    ]
    if not models or _is_own_model(shared, scopes):
        models.insert(0, _checked_ranges(book, None, shared))
    _assign_shared_results(models, {key for key in shared if key in RESULTS}, scopes)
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


def _is_deleted(name: NamedRange) -> bool:
    """Whether the cells that a name referred to were deleted."""
    return name.area is None and "#REF!" in name.formula


def _inherit(own: dict[str, NamedRange], shared: dict[str, NamedRange]) -> dict[str, NamedRange]:
    """A sheet's own names, and the workbook-wide ones that it falls back on.

    A sheet with coefficients or comparisons of its own does not get a mixture.
    """
    if any(map(VARIABLE_CELLS.fullmatch, own)):
        is_model = any(key in COEFFICIENTS or VARIABLE_CELLS.fullmatch(key) for key in shared)
        return {key: n for key, n in shared.items() if key == "settings" or not is_model} | own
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


def _is_own_model(
    shared: dict[str, NamedRange], scopes: dict[str | None, dict[str, NamedRange]]
) -> bool:
    """Whether the workbook-wide names are a model, and not just what the sheets share."""
    if any(map(VARIABLE_CELLS.fullmatch, shared)):
        main = shared.get("constraint_cells") or shared.get("objective_cells")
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
    return not _is_deleted(main) and (main.area is None or main.area.sheet not in scopes)


def _without_deleted_rows(names: dict[str, NamedRange]) -> dict[str, NamedRange]:
    """The names without the variable or data ranges whose row on the model sheet was deleted."""
    kept = dict(names)
    for pattern, parts in ((VARIABLE_CELLS, ("type", "min", "max")), (VAGUE_DATA, ("spread",))):
        for key in filter(pattern.fullmatch, names):
            row_keys = [f"{key}_{part}" for part in parts]
            has_corners = any(f"{key}_{twin}" in names for twin in TWINS)
            if (
                all(each in names and _is_deleted(names[each]) for each in row_keys)
                and not has_corners
            ):
                for each in (key, *row_keys):
                    del kept[each]
    return kept


def _checked_ranges(book: Book, scope: str | None, names: dict[str, NamedRange]) -> ModelRanges:
    """Check one model's names, and collect their areas, faults and warnings."""
    ranges, deleted = ModelRanges(scope), []
    for key, name in _without_deleted_rows(names).items():
        area = name.area and name.area.clipped(book.extent)
        if key not in INPUTS + RESULTS and not (PAIRWISE.fullmatch(key) or LINKED.fullmatch(key)):
            known = (f"fz_{known}" for known in INPUTS + RESULTS)
            problem = (
                f"is not one that xlfuzzy knows.{suggest(name.name, known)} Rename or delete it"
            )
        elif _is_deleted(name) and not _REQUIRED.fullmatch(key):
            deleted += [name.name] * (key not in RESULTS)
            continue
        elif _is_deleted(name):
            problem = "points at cells that were deleted (#REF!). Point it at its cells again"
        elif area is None:
            problem = (
                f"stands for ={name.formula}, which is not one block of cells in this "
                "workbook. Point it at a range such as Model!$B$2:$D$9"
            )
        elif area.size > _MOST_CELLS:
            problem = f"covers {area.size:,} cells, and the most is {_MOST_CELLS:,}. Shrink it"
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
    models: list[ModelRanges], shared: set[str], scopes: dict[str | None, dict[str, NamedRange]]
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
