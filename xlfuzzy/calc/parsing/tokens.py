"""Splits a formula into tokens."""

import functools
import re

from openpyxl.formula.tokenizer import Token, Tokenizer

# Excel saves a call to an add-in with the name of that file, or marks it as an unknown function.
_ADD_IN_PREFIX = re.compile(
    r"""("(?:[^"]|"")*")|(?:(?:'(?:[^']|'')+'|\[\d+\]|[\w.]+\.xlam?)!|_xludf\.|_xll\.)+"""
    r"(?=FUZZY_[A-Z]+\()",
    re.IGNORECASE,
)


@functools.lru_cache(maxsize=2**15)
def tokenise(text: str) -> tuple[Token, ...]:
    """The tokens of a formula without its "=", with any prefix taken off a FUZZY_ call."""
    if "FUZZY_" in text.upper():
        text = _ADD_IN_PREFIX.sub(lambda found: found[1] or "", text)
    return tuple(Tokenizer(f"={text}").items)


def nesting(token: Token) -> int:
    """1 for a token that opens a call, a bracket or an array, −1 for one that closes it, else 0."""
    return (token.subtype == Token.OPEN) - (token.subtype == Token.CLOSE)
