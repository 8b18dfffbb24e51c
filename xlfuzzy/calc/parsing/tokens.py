"""Splits a formula into its parts."""

import functools
import re

from openpyxl.formula.tokenizer import Token, Tokenizer

# Excel saves a call to an add-in with a link to that file, or marks it as an unknown function.
_LINKED = re.compile(
    r"""("(?:[^"]|"")*")|(?:(?:'(?:[^']|'')+'|\[\d+\]|[\w.]+\.xlam?)!|_xludf\.|_xll\.)+"""
    r"(?=FUZZY_[A-Z]+\()",
    re.IGNORECASE,
)


@functools.lru_cache(maxsize=2**15)
def tokenise(text: str) -> tuple[Token, ...]:
    if "FUZZY_" in text.upper():
        text = _LINKED.sub(lambda found: found[1] or "", text)
    return tuple(Tokenizer(f"={text}").items)


def nesting(token: Token) -> int:
    """1 for a token that opens a call, a bracket or an array, −1 for one that closes it, else 0."""
    return (token.subtype == Token.OPEN) - (token.subtype == Token.CLOSE)
