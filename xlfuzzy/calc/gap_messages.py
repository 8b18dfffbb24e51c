"""What is said of gaps: which cells, what they do to the model, and how to mend them."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from xlfuzzy.calc.gap_finder import Gap
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.model.words import listing, quote

_MOST_WARNINGS = 3


def of_numbers_as_text(texts: Mapping[Area, str]) -> list[str]:
    """The warning of text with digits in it, such as "12 kg", that counts as 0."""
    if not texts:
        return []
    it = "it" if len(texts) == 1 else "each"
    return [
        f"{_addresses(texts)}: {_counts_as_zero(list(texts.values()))}. Type {it} as a plain "
        "number, and if it is only roughly known, give it a spread as vague data."
    ]


def of_gaps(multiplied: Mapping[Gap, Sequence[Area]]) -> list[str]:
    """A warning for each grid with gaps, given the variable cells that each gap multiplies."""
    by_grid = defaultdict(list)
    for gap in multiplied:
        by_grid[gap.grid].append(gap)
    groups = list(by_grid.values())
    if rest := list(itertools.chain.from_iterable(groups[_MOST_WARNINGS - 1 :])):
        groups[_MOST_WARNINGS - 1 :] = [rest]
    return [_of_group(gaps, {v for gap in gaps for v in multiplied[gap]}) for gaps in groups]


def of_blank_limits(cells: Sequence[Area]) -> list[str]:
    """The warning of the blank cells that limits read."""
    if not cells:
        return []
    subject = "a limit reads this blank cell" if len(cells) == 1 else "limits read these blanks"
    return [
        f"{_addresses(cells)}: {subject} as 0, and not as no limit. Type the limit there: 0 if "
        "you mean 0, or 1E+30 for no maximum and -1E+30 for no minimum."
    ]


def of_value_error(causes: Mapping[Area, str]) -> str:
    """The refusal of a formula that gives #VALUE! because of the text or blanks in these cells."""
    return (
        f"this formula gives #VALUE!. It depends on {_contents(list(causes.values()))} in "
        f"{_addresses(causes)}; type a number there. To rule a choice out, type 0 and add the "
        "limit that its variable cell = 0."
    )


def _of_group(gaps: Sequence[Gap], variables: set[Area]) -> str:
    start = f"{_addresses(g.cell for g in gaps)}: {_counts_as_zero([gap.text for gap in gaps])}"
    cure = f"Type {'its number' if len(gaps) == 1 else 'their numbers'}, or 0 if you mean 0."
    if not variables:
        return f"{start} in the model. {cure}"
    cells, choice = _addresses(variables), "that choice" if len(variables) == 1 else "them"
    limit = (
        f"the limit {cells} = 0"
        if len(blocks(variables)) == 1
        else "limits of 0 on those variable cells"
    )
    return f"{start} for each unit of {cells}. {cure} To rule {choice} out, add {limit}."


def _counts_as_zero(texts: Sequence[str]) -> str:
    kinds = len({bool(text) for text in texts})
    is_plural = kinds > 1 or (len(texts) > 1 and not texts[0])
    return f"{_contents(texts)} count{'' if is_plural else 's'} as 0"


def _contents(texts: Sequence[str]) -> str:
    """Such as: the text "n/a" and a blank."""
    words, blanks = list(dict.fromkeys(filter(None, texts))), texts.count("")
    parts = [f"{'text such as' if words[1:] else 'the text'} {quote(words[0])}"] if words else []
    return " and ".join(parts + ["a blank" if blanks == 1 else f"{blanks:,} blanks"] * bool(blanks))


def _addresses(cells: Iterable[Area]) -> str:
    in_order = sorted(blocks(cells), key=lambda area: (area.sheet, area.top, area.left))
    return listing(map(str, in_order))
