"""Finds the column of labels beside a range, and the row of labels above it."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from xlfuzzy.grid.area import LAST_COLUMN, Area
from xlfuzzy.grid.cell import Cell, Grid, Unreadable
from xlfuzzy.grid.date_formats import FormattedDate, FormattedTime, shown_text
from xlfuzzy.model.words import RELATIONS, relation_of, tidy
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.reading.cells import cell_values

MAX_LABEL_LENGTH = 60
_SEARCH_DISTANCE = 40
_LONGEST_TABLE = 2_000
_RIGHT_DISTANCE = 4
_YEARS = range(1900, 2200)
_IDENTIFIER = re.compile(r"(\b(id|no|nr|sku|code|number|item|day|week|month|period|year)\.?|#)$")

Line = Sequence[Cell]


@dataclass(frozen=True)
class Labels:
    """A label for each row of a range, or for each column. One that is missing is "".

    `plain` has dates as 2027-01-31, and `shown` has them as their cells do. `nearest` and
    `farthest` count the lines between the range and those that the labels come from.
    """

    plain: list[str]
    shown: list[str]
    nearest: int = 0
    farthest: int = 0
    is_count: bool = False

    @classmethod
    def missing(cls, count: int) -> "Labels":
        return cls([""] * count, [""] * count)

    def __bool__(self) -> bool:
        return any(self.plain)


class Surroundings:
    """The cells to the left of a range and above it, and the labels among them.

    `beside` has the columns and `over` the rows, nearest first. `margin` has the cells to the left
    of each row in `over`, as far as the labels. `down` and `across` are labels that are near, and
    that tell all the rows or columns apart. Values in `variables` are never taken for labels.
    """

    def __init__(self, book: ReadableBook, area: Area, variables: Sequence[Area]) -> None:
        self.book, self.area, self._variables = book, area, variables
        top, left = max(area.top - 1, 1), max(area.left - _SEARCH_DISTANCE, 1)
        rows = self.values(replace(area, top=top, left=left, right=area.left - 1))
        columns, extra = list(zip(*rows, strict=True))[::-1], area.top - top
        self.beside: list[Line] = [column[extra:] for column in columns]
        self._beside_heads = [text_label(column[0]) if extra else "" for column in columns]
        self.down = _distinguishing(self.beside, self._beside_heads) or Labels.missing(area.height)

        width = min(self.down.farthest + 1, area.left - 1)
        top = max(area.top - _SEARCH_DISTANCE, 1)
        rows = self.values(replace(area, left=area.left - width, top=top, bottom=area.top - 1))
        self.margin: list[Line] = [row[:width] for row in reversed(rows)]
        self.over: list[Line] = [row[width:] for row in reversed(rows)]
        # A title over a row of numbers comes first. In a grid, the corner's word heads the rows.
        titles = [*(text_label(row[0]) for row in self.over[1:]), ""]
        self._over_heads = [
            title or (text_label(side[-1]) if side and area.height == 1 else "")
            for title, side in zip(titles, self.margin, strict=False)
        ]
        self.across = _distinguishing(self.over, self._over_heads) or Labels.missing(area.width)

    def values(self, area: Area) -> Grid:
        """An area's values, with a merged cell's text in all its cells, and NaN for variables."""
        if min(area.height, area.width) <= 0:
            return []
        grid = [list(row) for row in self.book.read(area)]
        covers: list[tuple[Area, Cell]] = [(block, float("nan")) for block in self._variables]
        for merged in self.book.merged(area):
            first = merged.cell(0, 0)
            if area.overlap(first):
                covers.append((merged, grid[first.top - area.top][first.left - area.left]))
            else:
                covers.append((merged, self.book.read(first)[0][0]))
        for cover, shown in covers:
            if shared := area.overlap(cover):
                start, filling = shared.left - area.left, [shown] * shared.width
                for row in grid[shared.top - area.top : shared.bottom - area.top + 1]:
                    row[start : start + shared.width] = filling
        return grid

    def row_labels(self) -> Labels:
        """`down`, or else labels that are incomplete, far away or on the right."""
        if self.down or self.area.height == 1:
            return self.down
        return (
            _incomplete(self.beside, self._beside_heads)
            or self._beyond_table(self.beside, is_left=True)
            or self._on_the_right()
            or self.down
        )

    def column_labels(self) -> Labels:
        """`across`, or else labels that are incomplete or far away."""
        if self.across or self.area.width == 1:
            return self.across
        return (
            _incomplete(self.over, self._over_heads)
            or self._beyond_table(self.over, is_left=False)
            or self.across
        )

    def _beyond_table(self, near: Sequence[Line], is_left: bool) -> Labels | None:
        """The labels at the far end of a table that is too long for the near search."""
        area = self.area
        if len(near) < _SEARCH_DISTANCE or not isinstance(near[-1][0], float):
            return None

        def moved_to(edge: int, length: int = 1) -> Area:
            if is_left:
                return replace(area, left=edge, right=edge + length - 1)
            return replace(area, top=edge, bottom=edge + length - 1)

        edge = (area.left if is_left else area.top) - _SEARCH_DISTANCE
        for block in self._variables:
            if block.overlap(moved_to(edge).cell(0, 0)):
                edge = block.left if is_left else block.top
        start = max(edge - _LONGEST_TABLE, 1)
        strip = moved_to(start, edge - start)
        strip = replace(strip, bottom=strip.top) if is_left else replace(strip, right=strip.left)
        cells = [cell for row in self.values(strip) for cell in row]
        numbers = sum(1 for _ in itertools.takewhile(is_number, reversed(cells)))
        # The run of numbers may end with the labels themselves, if those are a count.
        far = Surroundings(self.book, moved_to(edge - numbers + 1), self._variables)
        found = far.down if is_left else far.across
        return replace(found, nearest=_SEARCH_DISTANCE, farthest=_SEARCH_DISTANCE)

    def _on_the_right(self) -> Labels | None:
        """Labels after the rows, as in: 35, <=, 40, Oven hours."""
        right = min(self.area.right + _RIGHT_DISTANCE, LAST_COLUMN)
        rows = self.values(replace(self.area, left=self.area.right + 1, right=right))
        table = itertools.takewhile(lambda line: not is_empty(line), zip(*rows, strict=True))
        lines = [line for line in table if not is_relation(line[0])]
        found = _distinguishing(lines, [""] * len(lines))
        is_words = found and not found.is_count and all(map(has_words, found.plain))
        return replace(found, nearest=_SEARCH_DISTANCE) if found and is_words else None


def label(cell: Cell) -> str:
    """A cell's text as a label, or "" if it cannot be one."""
    if cell is None or isinstance(cell, Unreadable | bool):
        return ""
    text = (cell_values.text(cell) or "").rstrip(" :=")
    # A relation in words may be a heading, as At least is.
    return "" if text in RELATIONS and not text.isalpha() else text[:MAX_LABEL_LENGTH].strip()


def is_relation(cell: Cell) -> bool:
    return bool(relation_of(cell))


def text_label(cell: Cell) -> str:
    """The label of a cell that holds text, and "" for any other."""
    return label(cell) if isinstance(cell, str) else ""


def has_words(text: str) -> bool:
    return any(map(str.isalpha, text))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float)


def is_empty(line: Line) -> bool:
    return line.count(None) == len(line) or all(map(cell_values.is_blank, line))


def _distinguishing(lines: Sequence[Line], heads: Sequence[str]) -> Labels | None:
    """Labels from the nearest line of words that tells the cells apart, or from a few together.

    An outer heading may stand only at the start of its group. A count 1, 2, 3 will do, if no words
    are found before the blank line that ends its table, and takes the head of its line: Week 1.
    """
    count, levels = None, list[Labels]()
    for place, (line, head) in enumerate(zip(lines, heads, strict=True)):
        if is_empty(line):
            if count:
                break
            levels = []
        elif any(map(is_number, line)):
            if not count and _is_count(line):
                count = _numbered(line, head, place)
        elif label(line[0]):
            found = _of_line(line, place)
            if all(found.plain) and len(set(found.plain)) == len(line):
                return found
            filled = replace(found, plain=_filled(found.plain), shown=_filled(found.shown))
            if len(set(filled.plain)) > 1 and (levels or all(found.plain)):
                levels.insert(0, filled)
                plain = list(map(", ".join, zip(*(each.plain for each in levels), strict=True)))
                if len(set(plain)) == len(plain):
                    shown = map(", ".join, zip(*(each.shown for each in levels), strict=True))
                    return Labels(plain, list(shown), levels[-1].nearest, place)
    return count


def _incomplete(lines: Sequence[Line], heads: Sequence[str]) -> Labels | None:
    """The nearest labels in the range's own table that tell most of the cells apart.

    So one row with a missing or repeated label does not cost the others their names. Failing
    that, the table's first line may hold identifiers, such as a count that has been sorted.
    """
    table = list(itertools.takewhile(lambda line: not is_empty(line), lines))
    for place, line in enumerate(table):
        if 2 * sum(map(is_number, line)) < len(line):
            found = _of_line(line, place)
            if 2 * len(set(found.plain) - {""}) > len(line):
                return found
    if not table or not (head := heads[len(table) - 1]):
        return None
    numbers = sorted({cell for cell in table[-1] if isinstance(cell, float) and cell.is_integer()})
    is_identifier = _IDENTIFIER.search(head.lower()) or _is_count(numbers)
    filled = sum(not cell_values.is_blank(cell) for cell in table[-1])
    if is_identifier and len(numbers) == filled > len(table[-1]) / 2:
        return _numbered(table[-1], head, len(table) - 1)
    return None


def _of_line(line: Line, place: int) -> Labels:
    """A line's labels. Dates are as their cells show them, unless that makes some look alike."""
    plain = list(map(label, line))
    shown = [
        (isinstance(cell, FormattedDate | FormattedTime) and tidy(shown_text(cell))) or text
        for cell, text in zip(line, plain, strict=True)
    ]
    is_clear = shown == plain or len(set(shown)) == len(set(plain))
    return Labels(plain, shown if is_clear else plain, place, place)


def _numbered(line: Line, head: str, place: int) -> Labels:
    texts = [text and f"{head} {text}".strip() for text in map(label, line)]
    return Labels(texts, texts, place, place, is_count=True)


def _is_count(line: Line) -> bool:
    """Whether a line counts up by one, from 0, 1 or a year."""
    first = line[0] if len(line) > 1 else None
    if not isinstance(first, float) or not (first in (0, 1) or first in _YEARS):
        return False
    return all(is_number(cell) and cell == first + step for step, cell in enumerate(line))


def _filled(texts: list[str]) -> list[str]:
    """The texts, with the one before in the place of each blank."""
    last = ""
    return [last := text or last for text in texts]
