"""Pairwise comparisons: how much more important one criterion is than another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlfuzzy.fuzzy.ahp import SCALES, TERMS
from xlfuzzy.fuzzy.number import most_likely, reciprocal
from xlfuzzy.model import notation
from xlfuzzy.model.arguments import ArgumentChecker, Words
from xlfuzzy.model.arrays import Bools, Floats
from xlfuzzy.model.coefficients import as_fuzzy
from xlfuzzy.model.words import fold, listing, quote, suggest, tidy

MOST_CRITERIA = 200
CHOICES = (*TERMS, *(f"1/{term}" for term in TERMS[1:]))
# A second stroke may only be that of +/-, so that a date such as 1/2/2024 is no fraction.
_FRACTION = re.compile(r"([\d.]+) ?/ ?((?:[^/]|/(?= ?-))+)")


@dataclass(frozen=True, eq=False)
class Judgements:
    """Every decision maker's full matrix of pairwise comparisons.

    Attributes
    ----------
    matrices
        By scale, the corners of each comparison: decision makers × criteria × criteria × 4.
    typed
        Which cells were filled in, by decision maker.
    """

    matrices: dict[str, Floats]
    typed: Bools


def judgement(cell: Any) -> Floats:
    """The corners of a term, 1/ and a term, a number or a fuzzy number, on each scale."""
    if isinstance(cell, str):
        typed = notation.plain_signs(cell)
        if typed in TERMS:
            return np.array([scale[typed] for scale in SCALES.values()], dtype=np.float64)
        if fraction := _FRACTION.fullmatch(typed):
            return judgement(notation.number(fraction[1])) * reciprocal(judgement(fraction[2]))
        if not any(map(str.isdigit, typed)):
            raise ValueError(
                f"{quote(cell)} is not a comparison; write {listing(TERMS, 'or')}, with 1/ in "
                f"front for the other way round.{suggest(typed, TERMS)}"
            )
    corners = as_fuzzy(cell).corners
    if corners[0] < 1e-20:
        raise ValueError("a comparison is a ratio, so it must be above 0.")
    return np.array([corners] * len(SCALES))


def read_judgements(check: ArgumentChecker, given: Any) -> Judgements | None:
    """Check and complete one matrix of comparisons, or a list. One of each pair is enough."""
    cells = np.array(given if given is not None else [], dtype=object)
    cells = cells[None] if cells.ndim == 2 else cells
    if cells.size and (cells.ndim != 3 or cells.shape[1] != cells.shape[2]):
        check.fault("pairwise", "give a square matrix, or a list of them that are all of one size.")
    if not cells.size or cells.ndim != 3 or cells.shape[1] != cells.shape[2]:
        return None
    if cells.shape[1] > MOST_CRITERIA:
        message = f"compares {cells.shape[1]} criteria; compare at most {MOST_CRITERIA}."
        check.fault("pairwise", message)
        return None
    before, typed = len(check.faults), np.zeros(cells.shape, dtype=bool)
    values = np.full((*cells.shape, len(SCALES), 4), np.nan)
    for place, cell in np.ndenumerate(cells):
        typed[place] = cell is not None and cell == cell
        try:
            values[place] = judgement(cell) if typed[place] else np.nan
        except ValueError as error:
            check.fault("pairwise", str(error), *place)

    likely, size = most_likely(values[..., 0, :]), cells.shape[1]
    diagonal, upper = np.eye(size, dtype=bool), np.triu(np.ones((size, size), dtype=bool), 1)
    message = "this compares a criterion with itself; type 1 or clear it."
    check.refuse("pairwise", diagonal & (np.abs(likely - 1) > 1e-9), message)
    message = "this comparison is missing; fill in this cell or its mirror across the diagonal."
    check.refuse("pairwise", upper & ~typed & ~typed.swapaxes(1, 2), message)
    mirrored = reciprocal(values.swapaxes(1, 2))
    # 0.33 passes for a third.
    clash = np.abs(np.log(likely / most_likely(mirrored[..., 0, :]))) > 0.1
    message = "this is not the inverse of its mirror across the diagonal; clear one of the two."
    check.refuse("pairwise", upper.T & clash, message)
    values = np.where(np.isnan(values), mirrored, values)
    values[:, diagonal] = 1.0
    if len(check.faults) > before:
        return None
    return Judgements(dict(zip(SCALES, np.moveaxis(values, 3, 0), strict=True)), typed)


def read_criteria(
    check: ArgumentChecker,
    given: Words,
    count: int,
    objectives: Sequence[str],
    constraints: Sequence[str],
) -> tuple[int, ...]:
    """The place of each criterion among the objectives and then the constraints."""
    if given is None:
        if count != len(objectives):
            message = f"compares {count} criteria, but there are {len(objectives)} objectives"
            check.fault("pairwise", f"this {message}; name what it compares in fz_criteria.")
        return tuple(range(count))
    names, places = [*objectives, *constraints], list[int]()
    typed = [tidy(str(name or "")) for name in ([given] if isinstance(given, str) else given)]
    for index, name in enumerate(typed if check.fits("criteria", len(typed), count) else ()):
        found = [place for place, each in enumerate(names) if each == name]
        found = found or [place for place, each in enumerate(names) if fold(each) == fold(name)]
        if not found:
            message = f"{quote(name)} is not the name of an objective or a constraint; mend it."
            check.fault("criteria", message + suggest(name, names), index)
        elif len(found) > 1:
            check.fault(
                "criteria", f"{quote(name)} names two rows of the model; rename one.", index
            )
        elif found[0] in places:
            check.fault("criteria", f"{quote(name)} is listed twice; keep one.", index)
        places += found[:1]
    return tuple(places)
