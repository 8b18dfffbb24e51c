"""Titles for the sheets that we add."""

import itertools
from collections.abc import Iterable, Iterator

_LONGEST_TITLE = 31


def titles(stem: str, about: str | None = None) -> Iterator[str]:
    """Candidate titles without end: Stem, Stem 2 and so on, or Stem (about), Stem (about) 2.

    `about` is cut to the length that Excel allows.
    """
    for number in itertools.count(1):
        ending = f" {number}" if number > 1 else ""
        if about is None:
            yield stem + ending
        else:
            # Excel counts a title's length in UTF-16 units.
            room = _LONGEST_TITLE - len(f"{stem} (){ending}")
            short = about.encode("utf-16-le")[: 2 * room].decode("utf-16-le", "ignore")
            yield f"{stem} ({short.strip()}){ending}"


def free_title(stem: str, taken: Iterable[str], about: str | None = None) -> str:
    """The first of `titles` that is not taken, in upper or lower case."""
    folded = {title.casefold() for title in taken}
    return next(title for title in titles(stem, about) if title.casefold() not in folded)
