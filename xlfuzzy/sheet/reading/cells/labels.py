"""Names for cells, from the labels to their left and above them, as a reader would name them."""

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.cell import Cell, Grid, Unreadable
from xlfuzzy.model.words import RELATIONS, fold
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.reading.cells import cell_values

_SEARCH_DISTANCE = 40
_MAX_LABEL_LENGTH = 60
_YEARS = range(1900, 2200)


def candidate_names(
    book: ReadableBook, area: Area, variables: Sequence[Area] = ()
) -> list[list[str]]:
    """For each cell in reading order, its candidate names, from shortest to most specific.

    Values that are left over in the cells of `variables` are never taken for labels.
    """
    top, left = max(area.top - 1, 1), max(area.left - 1, 1)
    to_the_left = replace(
        area, top=top, left=max(area.left - _SEARCH_DISTANCE, 1), right=area.left - 1
    )
    above = replace(area, left=left, top=max(area.top - _SEARCH_DISTANCE, 1), bottom=area.top - 1)
    columns = list(zip(*_visible_values(book, to_the_left, variables), strict=True))[::-1]
    beside, beside_heads = _split_heads(columns, area.top - top)
    over, over_heads = _split_heads(_visible_values(book, above, variables)[::-1], area.left - left)
    # A title over a row of numbers comes first. In a grid, the corner's word heads the rows.
    titles = [*(_label(row[0]) if isinstance(row[0], str) else "" for row in over[1:]), ""]
    over_heads = [
        title or head * (area.height == 1) for title, head in zip(titles, over_heads, strict=False)
    ]
    down, across = (
        _distinguishing_labels(beside, beside_heads),
        _distinguishing_labels(over, over_heads),
    )
    if area.size == 1 and across and _is_labelled_from_above(book, area, beside, over):
        down = None
    title = next((_label(row[0]) for row in over[:3] if isinstance(row[0], str)), "")
    if area.size > 1 and not title:
        title = range_title(book, area)
    names = []
    for place in range(area.size):
        row, column = divmod(place, area.width)
        own = down[row] if down else "", across[column] if across else ""
        both = own[0] if own[0] == own[1] and _has_words(own[0]) else ", ".join(filter(None, own))
        if both and not _has_words(both):
            both = f"{title} {both}".strip()
        if min(area.height, area.width) > 1:
            short = both if all(own) else ""
        elif area.size == 1:
            short = own[0] or own[1]
        else:
            short = own[area.width > 1]
        address = area.item(place).cells
        most_specific = f"{short or both} ({address})" if both else f"{title} {address}".strip()
        # A bare number says too little.
        names.append(
            [*([short, both] if _has_words(short) else [both] * bool(short)), most_specific]
        )
    return names


def variable_candidate_names(book: ReadableBook, areas: Sequence[Area]) -> list[list[str]]:
    """The candidate names of each variable cell.

    Ranges that touch are named as one, as a reader does not see where their types change.
    """
    every = [cell for area in areas for cell in area.items()]
    found: dict[Area, list[str]] = {}
    for block in blocks(every):
        found.update(zip(block.items(), candidate_names(book, block, areas), strict=True))
    return [found[cell] for cell in every]


def range_title(book: ReadableBook, area: Area) -> str:
    """The title of a whole range: the words at its corner, beside its row or over its column."""
    if area.size == 1:
        return candidate_names(book, area)[0][0]
    top, left = max(area.top - 2, 1), max(area.left - 2, 1)
    grid = book.read(Area(area.sheet, top, left, area.top, area.left))
    beside, above = [(0, -1), (0, -2)], [(-1, 0), (-2, 0)]
    corner = [(-1, -1), (-2, -1), (-2, 0)]
    for down, across in beside if area.height == 1 else above if area.width == 1 else corner:
        row, column = area.top + down - top, area.left + across - left
        if min(row, column) >= 0 and isinstance(grid[row][column], str):
            return _label(grid[row][column])
    return ""


def unique_names(options: Sequence[Sequence[str]], taken: Iterable[str] = ()) -> list[str]:
    """For each list of candidates, the first name that is unique and not `taken`.

    Where none is, a number is added.
    """
    chosen, reserved = [0] * len(options), {fold(name) for name in taken}
    for _ in range(max(map(len, options), default=0)):
        names = [fold(each[place]) for each, place in zip(options, chosen, strict=True)]
        counts = Counter([*names, *reserved])
        chosen = [
            min(place + (counts[name] > 1), len(each) - 1)
            for each, place, name in zip(options, chosen, names, strict=True)
        ]
    final = []
    for each, place in zip(options, chosen, strict=True):
        name, number = each[place], 1
        while fold(name) in reserved:
            name = f"{each[place]} {(number := number + 1)}"
        reserved.add(fold(name))
        final.append(name)
    return final


def _visible_values(book: ReadableBook, area: Area, variables: Sequence[Area]) -> Grid:
    """An area's values, with a merged cell's text in all its cells, and NaN in variable cells."""
    if area.size <= 0:
        return []
    grid = [list(row) for row in book.read(area)]
    covers: list[tuple[Area, Cell]] = [(block, float("nan")) for block in variables]
    for merged in book.merged(area):
        first = merged.cell(0, 0)
        is_here = area.overlap(first)
        shown = (
            grid[first.top - area.top][first.left - area.left]
            if is_here
            else book.read(first)[0][0]
        )
        covers.append((merged, shown))
    for cover, shown in covers:
        for row, column in shared.positions() if (shared := area.overlap(cover)) else ():
            grid[row - area.top][column - area.left] = shown
    return grid


def _split_heads(
    lines: Sequence[Sequence[Cell]], extra: int
) -> tuple[list[Sequence[Cell]], list[str]]:
    """Split the lines from their heads: the `extra` cell, if any, that was read before each."""
    heads = [_label(line[0]) if extra and isinstance(line[0], str) else "" for line in lines]
    return [line[extra:] for line in lines], heads


def _distinguishing_labels(
    lines: Sequence[Sequence[Cell]], heads: Sequence[str]
) -> list[str] | None:
    """Labels from the nearest line of words that tells the cells apart, or from a few together.

    An outer heading may stand only at the start of its group. A count 1, 2, 3 will do, if no words
    are found before the blank line that ends its table, and takes the head of its line: Week 1.
    """
    count, levels = None, list[list[str]]()
    for line, head in zip(lines, heads, strict=True):
        texts = [_label(cell) for cell in line]
        numbers = [cell for cell in line if isinstance(cell, float)]
        if all(map(cell_values.is_blank, line)):
            if count:
                break
            levels = []
        if len(numbers) == len(line) > 1 and _is_count(numbers):
            count = count or [f"{head} {text}".strip() for text in texts]
        if numbers or not texts[0]:
            continue
        if all(texts) and len(set(texts)) == len(texts):
            return texts
        filled = list(itertools.accumulate(texts, _or_the_one_before))
        if len(set(filled)) > 1 and (levels or all(texts)):
            levels.insert(0, filled)
            joined = [", ".join(parts) for parts in zip(*levels, strict=True)]
            if len(set(joined)) == len(joined):
                return joined
    return count


def _is_count(numbers: list[float]) -> bool:
    """Whether the numbers count up by one, from 0, 1 or a year."""
    steps_by_one = all(after - before == 1 for before, after in itertools.pairwise(numbers))
    return steps_by_one and (numbers[0] in (0, 1) or numbers[0] in _YEARS)


def _is_labelled_from_above(
    book: ReadableBook, cell: Area, beside: Sequence[Sequence[Cell]], over: Sequence[Sequence[Cell]]
) -> bool:
    """Whether the label on a cell's left belongs to another number, and the one above to it."""
    gap = next((at for at, (each,) in enumerate(beside) if not cell_values.is_blank(each)), 0)
    if not gap or not isinstance(beside[gap][0], float) or not _label(over[0][0]):
        return False
    return cell_values.is_blank(book.read(cell.cell(-1, -1 - gap))[0][0])


def _label(cell: Cell) -> str:
    """A cell's text as a label, or "" if it cannot be one."""
    if isinstance(cell, Unreadable | bool):
        return ""
    text = (cell_values.text(cell) or "").rstrip(" :=")
    return "" if text in RELATIONS else text[:_MAX_LABEL_LENGTH].strip()


def _has_words(text: str) -> bool:
    return any(map(str.isalpha, text))


def _or_the_one_before(before: str, text: str) -> str:
    return text or before
