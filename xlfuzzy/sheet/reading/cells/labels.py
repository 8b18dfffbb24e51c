"""Names for cells, from the labels to their left and above them, as a reader would name them."""

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.cell import Cell, Grid, Unreadable
from xlfuzzy.model.words import RELATIONS, fold
from xlfuzzy.sheet.book import Cells
from xlfuzzy.sheet.reading.cells import cell_values

_REACH = 40
_LONGEST = 60
_YEARS = range(1900, 2200)


def labels(book: Cells, area: Area, variables: Sequence[Area] = ()) -> list[list[str]]:
    """For each cell in reading order, its possible names from the shortest to the surest.

    What is left over in the cells of `variables` is never taken for a label.
    """
    top, left = max(area.top - 1, 1), max(area.left - 1, 1)
    to_the_left = replace(area, top=top, left=max(area.left - _REACH, 1), right=area.left - 1)
    above = replace(area, left=left, top=max(area.top - _REACH, 1), bottom=area.top - 1)
    columns = list(zip(*_as_seen(book, to_the_left, variables), strict=True))[::-1]
    beside, beside_heads = _parted(columns, area.top - top)
    over, over_heads = _parted(_as_seen(book, above, variables)[::-1], area.left - left)
    # A title over a row of numbers comes first. In a grid, the corner's word heads the rows.
    titles = [*(_label(row[0]) if isinstance(row[0], str) else "" for row in over[1:]), ""]
    over_heads = [
        title or head * (area.height == 1) for title, head in zip(titles, over_heads, strict=False)
    ]
    down, across = _best_lines(beside, beside_heads), _best_lines(over, over_heads)
    if area.size == 1 and across and _stands_alone(book, area, beside, over):
        down = None
    title = next((_label(row[0]) for row in over[:3] if isinstance(row[0], str)), "")
    if area.size > 1 and not title:
        title = heading(book, area)
    names = []
    for place in range(area.size):
        row, column = divmod(place, area.width)
        mine = down[row] if down else "", across[column] if across else ""
        both = (
            mine[0] if mine[0] == mine[1] and _has_words(mine[0]) else ", ".join(filter(None, mine))
        )
        if both and not _has_words(both):
            both = f"{title} {both}".strip()
        if min(area.height, area.width) > 1:
            short = both if all(mine) else ""
        elif area.size == 1:
            short = mine[0] or mine[1]
        else:
            short = mine[area.width > 1]
        address = area.item(place).cells
        surest = f"{short or both} ({address})" if both else f"{title} {address}".strip()
        # A bare number says too little.
        names.append([*([short, both] if _has_words(short) else [both] * bool(short)), surest])
    return names


def of_variables(book: Cells, areas: Sequence[Area]) -> list[list[str]]:
    """Ranges that touch are named as one, as a reader does not see where their types change."""
    every = [cell for area in areas for cell in area.items()]
    found: dict[Area, list[str]] = {}
    for block in blocks(every):
        found.update(zip(block.items(), labels(book, block, areas), strict=True))
    return [found[cell] for cell in every]


def heading(book: Cells, area: Area) -> str:
    """What a whole block is called: the words at its corner, beside its row or over its column."""
    if area.size == 1:
        return labels(book, area)[0][0]
    top, left = max(area.top - 2, 1), max(area.left - 2, 1)
    grid = book.read(Area(area.sheet, top, left, area.top, area.left))
    beside, above = [(0, -1), (0, -2)], [(-1, 0), (-2, 0)]
    corner = [(-1, -1), (-2, -1), (-2, 0)]
    for down, across in beside if area.height == 1 else above if area.width == 1 else corner:
        row, column = area.top + down - top, area.left + across - left
        if min(row, column) >= 0 and isinstance(grid[row][column], str):
            return _label(grid[row][column])
    return ""


def distinct(options: Sequence[Sequence[str]], taken: Iterable[str] = ()) -> list[str]:
    """The shortest name of each that no other has."""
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


def _as_seen(book: Cells, area: Area, variables: Sequence[Area]) -> Grid:
    """A merged cell shows its text over all the cells that it covers."""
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


def _parted(lines: Sequence[Sequence[Cell]], extra: int) -> tuple[list[Sequence[Cell]], list[str]]:
    """The lines without the one cell that was read before each, and the words in those cells."""
    heads = [_label(line[0]) if extra and isinstance(line[0], str) else "" for line in lines]
    return [line[extra:] for line in lines], heads


def _best_lines(lines: Sequence[Sequence[Cell]], heads: Sequence[str]) -> list[str] | None:
    """The nearest line of words that tells the cells apart, or the nearest few that do together.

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
    steps_by_one = all(after - before == 1 for before, after in itertools.pairwise(numbers))
    return steps_by_one and (numbers[0] in (0, 1) or numbers[0] in _YEARS)


def _stands_alone(
    book: Cells, cell: Area, beside: Sequence[Sequence[Cell]], over: Sequence[Sequence[Cell]]
) -> bool:
    """Whether the label on its left belongs to another number, and the one above is its own."""
    gap = next((at for at, (each,) in enumerate(beside) if not cell_values.is_blank(each)), 0)
    if not gap or not isinstance(beside[gap][0], float) or not _label(over[0][0]):
        return False
    return cell_values.is_blank(book.read(cell.cell(-1, -1 - gap))[0][0])


def _label(cell: Cell) -> str:
    if isinstance(cell, Unreadable | bool):
        return ""
    text = (cell_values.text(cell) or "").rstrip(" :=")
    return "" if text in RELATIONS else text[:_LONGEST].strip()


def _has_words(text: str) -> bool:
    return any(map(str.isalpha, text))


def _or_the_one_before(before: str, text: str) -> str:
    return text or before
