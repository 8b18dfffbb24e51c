"""Names for cells, from the labels and titles around them, as a reader would name them."""

import itertools
from collections.abc import Sequence

from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.model.words import fold
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.reading.cells.cell_values import is_blank
from xlfuzzy.sheet.reading.cells.label_lines import Surroundings, has_words, is_number
from xlfuzzy.sheet.reading.cells.name_choice import unique_names
from xlfuzzy.sheet.reading.cells.near_names import addresses, near_names
from xlfuzzy.sheet.reading.cells.single_labels import own_heading, single_label
from xlfuzzy.sheet.reading.cells.titles import table_titles

__all__ = [
    "candidate_names",
    "former_names",
    "range_title",
    "unique_names",
    "variable_candidate_names",
]

_MOST_LISTED = 3


def candidate_names(
    book: ReadableBook, area: Area, variables: Sequence[Area] = ()
) -> list[list[str]]:
    """For each objective or limit cell in reading order, its candidate names, the best first.

    A grid's names start with its title, as its labels alone are often those of the variables.
    The last candidate holds the cell's address. Values that are left over in the cells of
    `variables` are never taken for labels.
    """
    return _titled_names(Surroundings(book, area, variables), title_first=True)


def variable_candidate_names(book: ReadableBook, areas: Sequence[Area]) -> list[list[str]]:
    """The candidate names of each variable cell.

    Programs look variables up by name, so the names of release 0.2 come first, and titles serve
    only where that needed an address. Ranges that touch are named as one, as a reader does not
    see where their types change.
    """
    whole = list(areas) if len(areas) == 1 else blocks(c for area in areas for c in area.items())
    surroundings = [Surroundings(book, block, areas) for block in whole]
    options = [each for around in surroundings for each in near_names(around, as_shown=True)]
    firsts = {fold(each[0]) for each in options if len(each) > 1}
    if len(firsts) < len(options):
        # A later candidate must not drive another cell from its own.
        used = {fold(name) for each in options for name in each[:-1]}
        titled = (each for around in surroundings for each in _titled_names(around, False))
        for each, more in zip(options, titled, strict=True):
            each[-1:-1] = [name for name in more[:-1] if fold(name) not in used]
    if len(areas) == 1:
        return options
    cells = ((block.sheet, place) for block in whole for place in block.positions())
    found = dict(zip(cells, options, strict=True))
    return [found[area.sheet, place] for area in areas for place in area.positions()]


def former_names(book: ReadableBook, area: Area, variables: Sequence[Area] = ()) -> list[list[str]]:
    """For each cell, the names that release 0.2 may have derived and typed into a model sheet."""
    return near_names(Surroundings(book, area, variables), as_shown=False)


def range_title(book: ReadableBook, area: Area) -> str:
    """The title of a whole range: its row's label, its column's heading or its table's title."""
    around = Surroundings(book, area, ())
    if area.size == 1:
        return single_label(around) or area.cells
    down, across = around.row_labels(), around.column_labels()
    titles = table_titles(around, down, across)
    other = next(iter(titles.others), "")
    if min(area.height, area.width) == 1:
        return _line_title(around) or titles.title or other
    if across.is_count or not all(map(has_words, across.plain)):
        return titles.title or other
    is_few = area.width <= _MOST_LISTED
    columns = _joined(*across.shown) if is_few else f"{across.shown[0]} to {across.shown[-1]}"
    # Where other columns lie between the labels and the range, the table's titles cover those too.
    return titles.title or (columns if down.nearest else other or columns)


def _titled_names(around: Surroundings, title_first: bool) -> list[list[str]]:
    """Candidates that add a title at each step. Two cells that clash take their steps together."""
    area = around.area
    down, across = around.row_labels(), around.column_labels()
    titles = table_titles(around, down, across)
    is_grid = min(area.height, area.width) > 1
    if is_grid:
        heading = titles.title
        shorts = [_pair(row, column) for row in down.shown for column in across.shown]
        needs_heading = title_first or not any(map(has_words, (down.plain[0], across.plain[0])))
        outer = _joined(*reversed(titles.others[:1]), heading)
        outermost = _joined(*reversed(titles.others), heading)
    else:
        if area.size == 1:
            heading, shorts, needs_heading = own_heading(around), [single_label(around)], False
        else:
            along = across if area.height == 1 else down
            heading, shorts = _line_title(around), along.shown
            needs_heading = not any(map(has_words, along.plain))
        outer = _joined(titles.title, heading)
        outermost = _joined(*reversed(titles.others), titles.title, heading)
    if area.size == 1 and heading in shorts[0].split(", "):
        outer, outermost = titles.title, _joined(*reversed(titles.others), titles.title)
        heading = ""
    if needs_heading and not heading and not is_grid:
        heading = outer
    steps = [heading * needs_heading, heading, outer, outermost, _joined(area.sheet, heading)]
    if needs_heading:
        steps.append("")
    starts = [f"{step}, " if step else "" for step in steps]
    title = heading or titles.title
    halves = itertools.product(down.shown, across.shown) if is_grid else [("", "")] * area.size
    return [
        [*(start + short for start in starts), f"{starts[0]}{short} ({address})"]
        if short
        else [f"{known} ({address})" if (known := _joined(title, *half)) else address]
        for short, half, address in zip(shorts, halves, addresses(area), strict=True)
    ]


def _line_title(around: Surroundings) -> str:
    """The label of a range that is one row, or the heading of one that is one column."""
    if around.area.width == 1:
        return around.across.shown[0] if around.across.nearest == 1 else own_heading(around)
    between = around.beside[: around.down.nearest]
    is_apart = any(is_blank(cell) for (cell,) in between) and (
        len(between) > _MOST_LISTED or any(is_number(cell) for (cell,) in between)
    )
    return "" if is_apart else around.down.shown[0]


def _pair(row: str, column: str) -> str:
    return f"{row}, {column}" if row and column else ""


def _joined(*parts: str) -> str:
    """The parts with commas between them, less blanks and repeats."""
    return ", ".join(dict.fromkeys(filter(None, parts)))
