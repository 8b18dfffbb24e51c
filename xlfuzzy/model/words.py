"""The words that users type for senses, relations and types, and hints for misspellings."""

import difflib
import itertools
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
# The joiners are not among these, as emoji and Persian need them.
_DIRECTIONS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u206f]")


def _spellings(words: Mapping[str, str]) -> dict[str, str]:
    """The standard word for each spelling. Spellings are in lower case, and without spaces."""
    return {
        typed.replace(" ", ""): word
        for word, others in words.items()
        for typed in (word, *others.split(","))
        if typed
    }


SENSES = _spellings(
    {"max": "maximise, maximize, maximum", "min": "minimise, minimize, minimum"},
)
RELATIONS = _spellings(
    {"<=": "≤, ≦, ⩽, =<, <, at most", ">=": "≥, ≧, ⩾, =>, >, at least", "=": "==, exactly"}
)
TYPES = _spellings(
    {
        "continuous": "cont, real, any amount",
        "integer": "int, whole numbers, whole number, whole",
        "binary": "bin, yes or no, yes/no",
        "fuzzy": "",
    }
)
SHAPE_WORDS = _spellings(
    {"linear": "", "s-curve": "scurve, s_curve", "exponential": "", "hyperbolic": ""}
)
DO_NOT_RELY = "do not rely on the plan"
"""The words in a warning that keep the verdict from being green."""
ANY_PLAN = "Any plan"
"""The name of an objective that is meant to be empty, as where Solver has none."""


def tidy(text: str) -> str:
    """Drop invisible marks and outer spaces, and make each inner run of spaces one."""
    return " ".join((text if text.isascii() else text.translate(_INVISIBLE)).split())


def fold(text: str) -> str:
    """The form in which two typings of one word are equal."""
    typed = tidy(text)
    if not typed.isascii():
        # In pieces, as normalising takes quadratic time on a long run of accents.
        pieces = (typed[start : start + 1000] for start in range(0, len(typed), 1000))
        typed = "".join(unicodedata.normalize("NFKC", piece) for piece in pieces)
    return typed.casefold()


def relation_of(typed: object) -> str:
    """A relation in its standard spelling, or "" if it is none."""
    return RELATIONS.get(fold(typed).replace(" ", ""), "") if isinstance(typed, str) else ""


def printable(text: str) -> str:
    """The text on one line, without the characters that steer a terminal or reorder what follows.

    Right-to-left letters need none of those to be shown from right to left.
    """
    return _CONTROLS.sub(" ", _DIRECTIONS.sub("", text))


def suggest(typed: str, known: Iterable[str]) -> str:
    """Return ' Did you mean …?' with the nearest known word, or '' when none is near."""
    words = {fold(word): word for word in known}
    nearest = difflib.get_close_matches(fold(typed), words, n=1, cutoff=0.6)
    return f" Did you mean {words[nearest[0]]}?" if nearest else ""


def listing(words: Iterable[str], last: str = "and", most: int = 8) -> str:
    """Join words as a sentence would: 'a, b and c', 'a, b and 9 more', or 'a, b; and c, d'."""
    items = list(words)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    if len(items) > 1 and any(", " in re.sub(r'".*"|\((?:.*\)|.*)', "", item) for item in items):
        return f"{'; '.join(items[:-1])}; {last} {items[-1]}"
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def named(text: str, names: Sequence[str], chosen: Iterable[object]) -> list[str]:
    """The sentence with the chosen names in the place of {}, or nothing if none is chosen."""
    found = [quote(name) for name in itertools.compress(names, chosen)]
    return [text.replace("{}", listing(found, most=5))] if found else []


def short(name: str, most: int = 44) -> str:
    """A name cut to `most` characters. The middle goes, as long names often differ at the end."""
    if len(name) <= most:
        return name
    head, tail = name[: most - most // 3 - 1], name[-(most // 3) :]
    return f"{head.rpartition(' ')[0] or head}…{tail.partition(' ')[2] or tail}"


def quote(value: object) -> str:
    """A user's value for a message, cut short if long."""
    return f'"{short(tidy(str(value)), 60)}"'


def share(text: str) -> float:
    """Parse a share such as 10% or 0.1. A bare 10 is refused, as it could be meant as 10%."""
    if found := re.fullmatch(r"(\d+(?:[.,]\d*)?|[.,]\d+) ?(%?)", text.strip()):
        number = float(found[1].replace(",", "."))
        if (found[2] and number < 1e20) or number < 1:
            return number / 100 if found[2] else number
    raise ValueError(f"write {text[:60]!r} as a percentage, such as 10%")
