"""Splits a formula into tokens, in time proportional to its length.

The tokens are openpyxl's, but its tokeniser is not used. That takes the names Inf and Nan for
numbers, splits 12E+3 at the sign, misreads a bracket in a table's heading, and is quadratic.
"""

import functools
import re

from openpyxl.formula.tokenizer import Token, TokenizerError

_PLAIN = r"""[^ \t\r\n"'\[\]#,;{}()+\-*/^&=<>%]"""
_QUOTED = r"'[^']*+(?:''[^']*+)*'(?!')"
# Within square brackets, an apostrophe escapes the next character.
_ITEM = r"(?:'.|[^\[\]'])"
_WORD = rf"(?:{_PLAIN}++|{_QUOTED}|\[(?:{_ITEM}|\[{_ITEM}*\])*\]|#REF!)+"
_TOKEN = re.compile(
    "|".join(
        (
            r"(?P<operator><=|>=|<>|[-+*/^&=<>%])",
            r"(?P<separator>[,;])",
            r"(?P<close>[)}])",
            r"(?P<space>[ \t\r\n]+)",
            r'(?P<text>"[^"]*+(?:""[^"]*+)*"(?!"))',
            r"(?P<error>#(?:NULL!|DIV/0!|VALUE!|NAME\?|NUM!|N/A|GETTING_DATA))",
            rf"(?P<number>(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?)(?!{_PLAIN}))",
            rf"(?P<word>{_WORD}\(?)",
            r"(?P<open>[({])",
        )
    ),
    re.DOTALL,
)
# Excel saves a call to an add-in with the name of that file, or marks it as an unknown function.
_ADD_IN_PREFIX = re.compile(
    rf"(?>(?:_xludf\.|_xll\.|(?:{_QUOTED}|\[\d+\]|[\w.]+\.xlam?)!)+)(?=FUZZY_[A-Z]+\()",
    re.IGNORECASE,
)


@functools.lru_cache(maxsize=2**15)
def tokenise(text: str) -> tuple[Token, ...]:
    """The tokens of a formula without its "=", with any prefix taken off a FUZZY_ call.

    Raises TokenizerError for a stray character, or for quotes or brackets that do not match.
    """
    tokens: list[Token] = []
    opened: list[Token] = []
    place, follows_operand = 0, False
    while found := _TOKEN.match(text, place):
        token = _token(str(found.lastgroup), found[0], follows_operand, opened)
        if token.subtype == Token.OPEN:
            opened.append(token)
        elif token.subtype == Token.CLOSE:
            opened.pop()
        if token.type != Token.WSPACE:
            is_end = token.subtype == Token.CLOSE
            follows_operand = is_end or token.type in (Token.OPERAND, Token.OP_POST)
        tokens.append(token)
        place = found.end()
    if opened or place < len(text):
        raise TokenizerError(f"the formula cannot be read beyond character {place}")
    return tuple(tokens)


def nesting(token: Token) -> int:
    """1 for a token that opens a call, a bracket or an array, −1 for one that closes it, else 0."""
    return (token.subtype == Token.OPEN) - (token.subtype == Token.CLOSE)


def _token(group: str, text: str, follows_operand: bool, opened: list[Token]) -> Token:
    """The token for a match of `_TOKEN`. `opened` has the brackets that it lies within."""
    if group == "word":
        return _word(text)
    if group == "number":
        return Token(text, Token.OPERAND, Token.NUMBER)
    if group in ("text", "error"):
        return Token(text, Token.OPERAND, Token.TEXT if group == "text" else Token.ERROR)
    if group == "operator":
        is_sign = text in ("+", "-") and not follows_operand
        return Token(
            text, Token.OP_PRE if is_sign else Token.OP_POST if text == "%" else Token.OP_IN
        )
    if group == "space":
        return Token(" ", Token.WSPACE)
    if group == "open":
        return Token(text, Token.ARRAY if text == "{" else Token.PAREN, Token.OPEN)
    within = opened[-1].type if opened else Token.PAREN
    if group == "close":
        if not opened or (text == "}") != (within == Token.ARRAY):
            raise TokenizerError(f"{text} closes no bracket")
        return Token(text, within, Token.CLOSE)
    if text == "," and within == Token.PAREN:
        return Token(text, Token.OP_IN)
    return Token(text, Token.SEP, Token.ARG if text == "," else Token.ROW)


def _word(text: str) -> Token:
    """The token for the start of a call, TRUE or FALSE, a reference, or a deleted reference."""
    if text[-1] == "(":
        prefix = _ADD_IN_PREFIX.match(text)
        return Token(text[prefix.end() :] if prefix else text, Token.FUNC, Token.OPEN)
    if text.upper() in ("TRUE", "FALSE"):
        return Token(text, Token.OPERAND, Token.LOGICAL)
    return Token(text, Token.OPERAND, Token.ERROR if text[0] == "#" else Token.RANGE)
