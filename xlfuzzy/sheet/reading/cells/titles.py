"""Finds the titles of the table that a range is in, such as "Closing stock"."""

import itertools
from typing import NamedTuple

from xlfuzzy.grid.cell import Cell
from xlfuzzy.model.words import fold
from xlfuzzy.sheet.reading.cells.label_lines import (
    MAX_LABEL_LENGTH,
    Labels,
    Line,
    Surroundings,
    has_words,
    is_empty,
    is_number,
    text_label,
)

# Words that say what a table's rows or columns are, and not what its numbers are.
_KINDS = frozenset(
    {"product", "item", "name", "plant", "factory", "factories", "site", "person", "employee"}
    | {"from", "to", "from/to", "source", "origin", "supplier", "customer", "warehouse", "store"}
    | {"country", "countries", "region", "day", "week", "month", "period", "year", "date"}
    | {"destination", "location", "machine", "task", "job", "project"}
)


class TableTitles(NamedTuple):
    """What is written over a table, with "" for each part that is missing.

    `title` says what its numbers are. `others` are the rest, from the nearest outwards: they may
    tell it from a like table, but are too doubtful to be used otherwise.
    """

    title: str = ""
    others: tuple[str, ...] = ()


def table_titles(around: Surroundings, down: Labels, across: Labels) -> TableTitles:
    """The titles of the table around a range whose rows and columns have these labels."""
    over, area = around.over, around.area
    label_columns = around.down.farthest - around.down.nearest + 1
    margin = [side[:label_columns] for side in around.margin]
    top = _heading_row(around)
    if top is None:
        return TableTitles()
    corner = _first_title(margin[top])
    if is_empty(over[top]) and corner:
        # A section under headings that it shares with other sections.
        return TableTitles(corner)
    if area.width > 1 and not across and (only := _lone_title(over[top])):
        return TableTitles(only)
    if around.across.nearest == top:
        top = around.across.farthest
        corner = corner or _first_title(margin[top])
    side = middle = outer = ""
    above = range(top + 1, min(top + 4, len(over)))
    for place in itertools.takewhile(lambda at: not any(map(is_number, over[at])), above):
        lone = _lone_title(over[place])
        if place > top + 1:
            outer = outer or _first_title(margin[place]) or lone
        elif lone or is_empty(over[place]):
            side, middle = _first_title(margin[place]), lone
    if middle and not corner and middle != side:
        side, corner = "", side
    if area.width > 1 and (across.is_count or not any(map(has_words, across.plain))):
        # The word over numbers or dates says what those are, as Month does.
        middle = "" if across.is_count or corner or side else middle
    corner, middle = ("" if _is_kind(each, down) else each for each in (corner, middle))
    is_sheet_title = area.top - top - 2 == 1
    if down.nearest and area.width > 1:
        # Other columns lie between the labels and the range, and the corner is theirs too.
        order = [middle, side, corner]
    elif is_sheet_title and corner:
        order = [corner, side, middle]
    else:
        order = [side or middle or corner, middle, corner]
    title, *others = dict.fromkeys([*order, outer])
    return TableTitles(title, tuple(filter(None, others)))


def _heading_row(around: Surroundings) -> int | None:
    """The place in `over` of the first row that is not one of the table's rows of numbers."""
    rows = [(*side, *row) for side, row in zip(around.margin, around.over, strict=True)]
    for place, row in enumerate(around.over):
        if is_empty(rows[place]):
            # One blank row may lie under the headings.
            is_under_headings = place == 0 and around.across.nearest == 1
            return 1 if is_under_headings else None
        is_first = place + 1 == len(rows) or is_empty(rows[place + 1])
        is_labels = around.across.is_count and around.across.nearest == place
        if is_labels or not any(map(is_number, row)) or (is_first and _is_rising(row)):
            if is_empty(row) and any(map(is_number, around.margin[place])):
                continue
            return place
    return None


def _is_rising(row: Line) -> bool:
    """Whether a row holds only whole numbers that rise, as weeks or sizes do."""
    numbers = [cell for cell in row if isinstance(cell, float) and cell.is_integer()]
    return len(numbers) == len(row) > 2 and numbers == sorted(set(numbers))


def _is_kind(text: str, down: Labels) -> bool:
    """Whether a text only says what the rows or columns are: Product, or Team over Team 1."""
    word = fold(text)
    is_known = word in _KINDS or word.removesuffix("s") in _KINDS
    return is_known or fold(down.plain[0]).startswith(word)


def _first_title(cells: Line) -> str:
    return next(filter(None, map(_title, cells)), "")


def _lone_title(row: Line) -> str:
    """The title in a row that holds no other text."""
    texts = set(map(text_label, row)) - {""}
    return _first_title(row) if len(texts) == 1 else ""


def _title(cell: Cell) -> str:
    """A cell's text as a title, or "" if it is a sentence, a remark or no words."""
    text = text_label(cell)
    is_prose = len(text) >= MAX_LABEL_LENGTH - 1 or text.startswith("(") or text.count(" ") > 7
    is_sentence = text.endswith((".", "?", "!")) and text.count(" ") > 2
    return text if has_words(text) and not is_prose and not is_sentence else ""
