"""Finds the typed names of rows that have the label of another cell, as they do after a sort."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from xlfuzzy.grid.area import Area
from xlfuzzy.model.words import fold
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.reading.cells import labels

_SUFFIX = re.compile(r" \([A-Z]+[0-9]+\)( [0-9]+)?$")
_MOST_WORDS = 8


class MovedLabels:
    """Compares typed `names`, by row, with the labels of the rows' `cells` and `ranges`.

    Attributes
    ----------
    derived
        The rows whose name is one that 0.2 derived, in a range whose labels have moved since.
    misleading
        The other rows whose name holds another cell's label and not their own, with their own.
    """

    def __init__(
        self,
        book: ReadableBook,
        variables: Sequence[Area],
        cells: Sequence[Area],
        ranges: Sequence[Area],
        names: Mapping[int, str],
    ) -> None:
        self.derived: list[int] = []
        self.misleading: dict[int, str] = {}
        by_range: dict[Area, dict[int, tuple[Area, str]]] = defaultdict(dict)
        for row, name in names.items():
            by_range[ranges[row]][row] = cells[row], name
        for area, rows in by_range.items():
            if area.size > 1:
                found = zip(area.items(), labels.former_names(book, area, variables), strict=True)
                options = {cell: {_SUFFIX.sub("", n) for n in each} for cell, each in found}
                self._compare(options, rows)

    def _compare(self, options: dict[Area, set[str]], rows: dict[int, tuple[Area, str]]) -> None:
        """Sort out the rows of one range. `options` has the names that 0.2 would give each cell."""
        every = set().union(*options.values())
        bare = {row: _SUFFIX.sub("", name) for row, (_, name) in rows.items()}
        derived = [row for row in rows if bare[row] in every]
        if any(bare[row] not in options[rows[row][0]] for row in derived):
            self.derived += derived
        parts = {
            cell: {_words(part) for name in each for part in name.split(", ")} - {()}
            for cell, each in options.items()
        }
        shared = set.intersection(*parts.values())
        known = set().union(*parts.values()) - shared
        for row in rows.keys() - set(derived):
            cell, words = rows[row][0], _words(rows[row][1])
            spans = range(1, _MOST_WORDS + 1)
            held = known & {words[at : at + n] for at in range(len(words)) for n in spans}
            if held - parts[cell] and not held >= parts[cell] - shared:
                self.misleading[row] = min(options[cell], key=len)
        self.misleading = dict(sorted(self.misleading.items()))


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", fold(text)))
