"""Checksums that tell a changed model or plan from one whose numbers were only rounded.

A spreadsheet may save 15 digits of a number, and a hash of rounded numbers would not survive that:
among many, one always lies at a rounding boundary. So a checksum is the complex sum

    Σ asinh(value) · exp(i·angle)

with a pseudo-random angle for each place in the model. A change to one value moves the sum by its
relative size, or below 1 by its absolute size. Rounding moves it by no more than `noise`.
"""

import hashlib
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlfuzzy.fuzzy.expression import DataExpression, Substitution
from xlfuzzy.model.algebra import CONSTANT, Algebra
from xlfuzzy.model.arrays import Bools, Floats
from xlfuzzy.model.model import Model

Keys = NDArray[np.uint64]
"""What each value's angle is made from."""

_OF_VARIABLES = ("type", "min", "max")
_OF_OBJECTIVES = (
    *("sense", "goal", "goal_tolerance", "goal_weight"),
    *("goal_floor", "goal_priority", "goal_shape"),
)
_OF_CONSTRAINTS = ("relation", "fuzzy_tolerance", "weight", "floor", "priority", "shape")
# Stand-ins for an infinite value and a blank, beyond any number that a model accepts.
_INFINITE, _BLANK = 1e30, 1e40
# The noise of one number, and the allowance for a difference of two that were cut to 15 digits.
_ROUNDING, _CANCELLATION = 2e-14, 3e-11
_BATCH = 2**16


class Checksum(NamedTuple):
    """A checksum, and how far rounding may move it."""

    real: float
    imaginary: float
    noise: float

    def matches(self, other: "Checksum") -> bool:
        distance = math.hypot(self.real - other.real, self.imaginary - other.imaginary)
        return distance <= max(self.noise, other.noise)


class Places(NamedTuple):
    """A key for each variable, objective and constraint. One whose key is 0 is left out."""

    variables: Keys
    objectives: Keys
    constraints: Keys


def places_in(model: Model, *, skip_idle: bool) -> tuple[Places, Places]:
    """Keys by position, which outlast a change of labels; and by name, which outlast a sort.

    `skip_idle` leaves out the variables that nothing depends on and that may be 0. A blank row
    amid a linked model's variable cells makes those.
    """
    names = model.variables, model.objective_names, model.constraint_names
    counted = [np.ones(len(each), dtype=bool) for each in names]
    if skip_idle:
        counted[0] = _in_use(model) | (model.min > 0) | (model.max < 0)
    by_position = ((np.cumsum(each) * each).astype(np.uint64) for each in counted)
    by_name = (_hashes(each) * kept for each, kept in zip(names, counted, strict=True))
    return Places(*by_position), Places(*by_name)


def model_checksum(model: Model, places: Places) -> Checksum:
    """The checksum of all that a solve reads of a model, but for its names and addresses."""
    return _checksum(_parts(model, places))


def plan_checksum(plan: Floats, places: Places) -> Checksum:
    return _checksum([("plan", places.variables, plan)])


def _in_use(model: Model) -> Bools:
    """Which variables have a coefficient anywhere."""
    algebra, used = model.algebra, np.zeros(len(model.variables), dtype=bool)
    for side in (algebra.objectives, algebra.left_sides, algebra.limits):
        columns = np.append(side.plain.columns, side.terms.columns)
        used[columns[columns != CONSTANT]] = True
    return used


def _parts(model: Model, places: Places) -> Iterator[tuple[str, Keys, Floats]]:
    """The model as named arrays, each with a key for each of its rows."""
    dimensions = _OF_VARIABLES, _OF_OBJECTIVES, _OF_CONSTRAINTS
    for fields, keys in zip(dimensions, places, strict=True):
        for field in fields:
            yield field, keys, _as_numbers(getattr(model, field))
    algebra, atoms = model.algebra, _atom_corners(model.algebra)
    # CONSTANT picks the key at the end.
    columns = np.append(places.variables, _hashes(["constant"]))
    for name, side, rows in (
        ("objectives", algebra.objectives, places.objectives),
        ("left sides", algebra.left_sides, places.constraints),
        ("limits", algebra.limits, places.constraints),
    ):
        plain, terms = side.plain, side.terms
        yield f"constant {name}", rows, side.constant
        yield f"plain {name}", _pairs(rows[plain.rows], columns[plain.columns]), plain.values
        corners = atoms[terms.atoms] * terms.factors[:, None]
        yield f"vague {name}", _pairs(rows[terms.rows], columns[terms.columns]), corners
    if algebra.products:
        # A quotient is the same at every corner if its two data have like spreads.
        yield "corners of limits", places.constraints, model.fuzzy_rhs
        for name, block, rows in (
            ("corners of objectives", model.fuzzy_objectives, places.objectives),
            ("corners of left sides", model.fuzzy_matrix, places.constraints),
        ):
            yield name, _pairs(rows[block.rows], columns[block.columns]), block.corners
    if model.pairwise:
        rows = np.append(places.objectives, _pairs(places.constraints, places.constraints))
        criteria = rows[list(model.criteria)]
        keys = _pairs(np.repeat(criteria, len(criteria)), np.tile(criteria, len(criteria)))
        for scale, matrices in model.pairwise.matrices.items():
            for person, matrix in enumerate(matrices):
                yield f"{scale} {person}", keys, matrix.reshape(len(keys), -1)


def _as_numbers(values: Floats | tuple[str, ...]) -> Floats:
    """The values, with a number of its own for each word."""
    if isinstance(values, np.ndarray):
        return values
    words, which = np.unique(values, return_inverse=True)
    return (_hashes(words.tolist()) % np.uint64(10**6)).astype(np.float64)[which]


def _atom_corners(algebra: Algebra) -> Floats:
    """Each atom's four values, with all the data at one corner after another."""
    if not algebra.products:
        return algebra.corners
    given = Substitution(algebra.corners)
    with np.errstate(all="ignore"):
        products = [given.of(DataExpression(0.0, {each: 1.0})) for each in algebra.products]
    return np.vstack([algebra.corners, *products])


def _checksum(parts: Iterable[tuple[str, Keys, Floats]]) -> Checksum:
    real, imaginary, count, is_long = [], [], 0, False
    for name, keys, values in parts:
        for number, column in enumerate(np.atleast_2d(values.T)):
            counted = np.flatnonzero((keys != 0) & (column != 0))
            salt, count = _hashes([f"{name} {number}"]), count + len(counted)
            for start in range(0, len(counted), _BATCH):
                batch = counted[start : start + _BATCH]
                numbers = np.nan_to_num(column[batch], True, _BLANK, _INFINITE, -_INFINITE)
                angles = _pairs(keys[batch], salt) * (2 * math.pi / 2**64)
                sizes = np.arcsinh(numbers)
                real.append(np.sum(sizes * np.cos(angles)))
                imaginary.append(np.sum(sizes * np.sin(angles)))
                is_long = is_long or _has_long_number(numbers)
    noise = _ROUNDING * math.sqrt(count) + _CANCELLATION * is_long
    return Checksum(math.fsum(real), math.fsum(imaginary), float(f"{noise:.2g}"))


def _has_long_number(numbers: Floats) -> bool:
    """Whether any number needs more than 13 digits, as a typed one hardly does."""
    sizes = np.maximum(np.abs(numbers), 1e-200)
    scaled = sizes * 10.0 ** (12 - np.floor(np.log10(sizes)))
    return bool((np.abs(scaled - np.rint(scaled)) > 1e-15 * scaled).any())


def _hashes(texts: Iterable[str]) -> Keys:
    digests = (hashlib.sha256(text.encode(errors="replace")).digest()[:8] for text in texts)
    return np.frombuffer(b"".join(digests), dtype="<u8")


def _pairs(first: Keys, second: Keys) -> Keys:
    """A key for each ordered pair, by SplitMix64's mixing. It is 0 where either is."""
    keys = first * np.uint64(0x9E3779B97F4A7C15) + second
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        keys = (keys ^ (keys >> np.uint64(shift))) * np.uint64(factor)
    keys[(first == 0) | (second == 0)] = 0
    return keys
