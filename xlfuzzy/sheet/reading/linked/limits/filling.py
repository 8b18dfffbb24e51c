"""Works out what a new row of a table would hold, from the rows around it, as filling would."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from typing import NamedTuple

from xlfuzzy.calc.parsing.syntax import parse
from xlfuzzy.calc.parsing.tokens import tokenise
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell
from xlfuzzy.grid.formula import Formula


class SameRow(NamedTuple):
    """A reference to another cell of the formula's own row, by the key of that column."""

    key: str


Piece = str | Area | SameRow


class Entry(NamedTuple):
    """What a cell holds: a formula as its text and references, or with no `pieces` a value."""

    pieces: tuple[Piece, ...] = ()
    value: Cell = None

    @property
    def repeated_cell(self) -> Area | None:
        """The cell that the formula only repeats, if it does."""
        only = self.pieces[0] if len(self.pieces) == 1 else None
        return only if isinstance(only, Area) and only.size == 1 else None


Neighbour = tuple[int, Entry]
"""The row or column of a limited cell on the user's sheet, and an entry in its row of the table."""


def entry_of(
    formula: Formula, resolver: ReferenceResolver, same_row: Mapping[Area, str] = {}
) -> Entry:
    """A formula as an entry. `same_row` has the key of each cell in its row of the table."""
    if parse(formula.text) is None:
        return Entry((formula.text,))
    pieces: list[Piece] = []
    for token in tokenise(formula.text):
        word, areas = str(token.value), []
        if token.subtype == token.RANGE and not resolver.is_table_part(word):
            areas = resolver.areas(word, formula.area.sheet, formula.down, formula.across)
        if len(areas) == 1:
            pieces.append(SameRow(same_row[areas[0]]) if areas[0] in same_row else areas[0])
        else:
            pieces.append(word)
    return Entry(tuple(pieces))


def fill(before: Sequence[Neighbour], after: Sequence[Neighbour], at: int) -> Entry | None:
    """The entry for the row or column `at`, given its neighbours on each side, nearest first.

    One neighbour with an entry of its own is passed over. None if they follow no one rule.
    """
    neighbours = [*before, *after]
    if len(neighbours) == 1:
        # One row cannot show whether a reference should move.
        only = neighbours[0][1]
        return None if any(isinstance(piece, Area) for piece in only.pieces) else only
    for pairs in (
        [(before[0], after[0])] if before and after else [],
        [
            *itertools.product(before, after),
            *(itertools.pairwise(before)),
            *itertools.pairwise(after),
        ],
    ):
        found = {entry for pair in pairs if (entry := _continued(*pair, at, neighbours))}
        if found:
            return found.pop() if len(found) == 1 else None
    return None


def is_copy(source: Entry, other: Entry, down: int, across: int) -> bool:
    """Whether `other` is the formula `source` copied so far, with some reference moved."""
    if len(source.pieces) != len(other.pieces) or source == other:
        return False
    for old, new in zip(source.pieces, other.pieces, strict=True):
        if old != new and not (
            isinstance(old, Area)
            and isinstance(new, Area)
            and old.sheet == new.sheet
            and {new.top - old.top, new.bottom - old.bottom} <= {0, down}
            and {new.left - old.left, new.right - old.right} <= {0, across}
        ):
            return False
    return True


def _continued(
    one: Neighbour, other: Neighbour, at: int, others: Sequence[Neighbour]
) -> Entry | None:
    """The entry in line with two others, each edge of whose references stays or moves with them."""
    (start, first), (end, second) = one, other
    if first == second:
        return first
    if not first.pieces or len(first.pieces) != len(second.pieces):
        return None
    pieces = list(first.pieces)
    for index, (old, new) in enumerate(zip(first.pieces, second.pieces, strict=True)):
        if old == new:
            continue
        if not (isinstance(old, Area) and isinstance(new, Area) and old.sheet == new.sheet):
            return None
        edges = list(zip(astuple(old)[1:], astuple(new)[1:], strict=True))
        if any(b - a not in (0, end - start) for a, b in edges):
            return None
        pieces[index] = moved = Area(old.sheet, *(a + (a != b) * (at - start) for a, b in edges))
        if not moved.is_on_sheet:
            return None
    # Where the limits lie elsewhere and have not grown too, this would borrow a neighbour's.
    entry = Entry(tuple(pieces))
    return None if any(entry == each for _, each in others) else entry
