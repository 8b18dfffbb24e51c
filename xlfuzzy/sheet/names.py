"""The fz_ named ranges of the workbook format, and where those of one model lie.

A range's *key* is its name without "fz_". Most keys of inputs are also arguments of `Model`. A
model's three *dimensions* are "variable", "objective" and "constraint". A range's *twins* hold the
corners of its fuzzy numbers, as fz_rhs_low does for fz_rhs.
"""

import re
from dataclasses import dataclass, field

from xlfuzzy.grid.area import Area
from xlfuzzy.model.coefficients import TWINS
from xlfuzzy.model.errors import Fault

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
LIMIT_RANGE = re.compile(r"limit(_[0-9]+)?")
LIMIT_PARTS = ("relation", "rhs", "tolerance", "share")
FORMULA_RANGE = re.compile(rf"[a-z]+_cells|rhs|{LIMIT_RANGE.pattern}(_rhs)?")
"""Matches the keys of the ranges with a linked model's objectives, left sides and limits."""
AUTO_NAME_KEYS = {"objective": "objective_auto_names", "constraint": "constraint_auto_names"}
"""The keys of the hidden columns with the names that we derived, to tell them from typed ones."""
ROW_RANGES = "constraint_ranges"
"""The key of the hidden column that says which of the user's ranges each limit is part of."""
HIDDEN_KEYS = (*AUTO_NAME_KEYS.values(), ROW_RANGES)
LINKED = re.compile(
    rf"{VARIABLE_CELLS.pattern}(_type|_min|_max)?|(objective|constraint)_cells"
    rf"|{VAGUE_DATA.pattern}(_low|_core_end|_high|_spread)?"
    rf"|{LIMIT_RANGE.pattern}(_{'|_'.join(LIMIT_PARTS)})?|{'|'.join(HIDDEN_KEYS)}"
)
"""Matches the keys that only a linked model has."""

VARIABLE_ROWS, VAGUE_ROWS = "xlfuzzy_variable_rows", "xlfuzzy_vague_rows"
"""The names of the tables in which a linked model lists its variable cells and its vague data."""


@dataclass(frozen=True)
class ConstantName(Area):
    """The one cell of a name that holds a constant, such as ="min". It lies on no sheet.

    `sheet` is the name itself, which messages give in place of an address.
    """

    value: float | str

    def __str__(self) -> str:
        return self.sheet

    def cell(self, row: int, column: int) -> Area:
        return self

    def items(self) -> list[Area]:
        return [self]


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
        """The areas to read: all but the results, the hidden columns and the variable cells."""
        skipped = {*RESULTS, *HIDDEN_KEYS, *self.numbered(VARIABLE_CELLS)}
        return {key: area for key, area in self.areas.items() if key not in skipped}

    @property
    def input_cells(self) -> dict[str, Area]:
        """The inputs that are cells of the workbook, and not constants."""
        return {k: area for k, area in self.inputs.items() if not isinstance(area, ConstantName)}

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
