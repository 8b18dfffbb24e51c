"""Parses a formula's text into a syntax tree."""

import functools
import math
import re
from dataclasses import dataclass
from typing import TypeAlias

from openpyxl.formula.tokenizer import Token, TokenizerError

from xlfuzzy.calc.parsing.tokens import tokenise
from xlfuzzy.grid.area import split_sheet
from xlfuzzy.grid.cell import ErrorValue

Constant = float | str | bool | ErrorValue
# From the loosest to the tightest.
PRECEDENCE = (("=", "<>", "<", "<=", ">", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",))
_PREFIXES = re.compile(r"^(_XL[A-Z]{2}\.)+(?=.)")


@dataclass(frozen=True, slots=True)
class Literal:
    """A constant, or an array of constants such as {1,2;3,4}."""

    value: Constant | list[list[Constant]]


@dataclass(frozen=True, slots=True)
class Reference:
    """An address, a defined name or a part of a table."""

    word: str


@dataclass(frozen=True, slots=True)
class Call:
    """A function call. An argument that is left out is None.

    The operators on references (colon, space and comma) are calls too.
    """

    name: str
    arguments: tuple["Node | None", ...]


@dataclass(frozen=True, slots=True)
class Chain:
    """Operators of one precedence, from left to right, so that a long sum makes no deep tree."""

    first: "Node"
    rest: tuple[tuple[str, "Node"], ...]


Node: TypeAlias = Literal | Reference | Call | Chain
_Items: TypeAlias = list[Node | str]
"""What stands within one pair of brackets: operands, and operators and separators as text."""


@functools.lru_cache(maxsize=2**15)
def parse(text: str) -> Node | None:
    """The syntax tree of a formula without its "=". None if the text cannot be parsed."""
    try:
        return _tree(tokenise(text))
    except (TokenizerError, ValueError):
        return None


def walk(tree: Node) -> list[Node]:
    """Every node of a tree, breadth first."""
    found = [tree]
    for node in found:
        if isinstance(node, Call):
            found += filter(None, node.arguments)
        elif isinstance(node, Chain):
            found += (node.first, *(operand for _, operand in node.rest))
    return found


def _tree(tokens: tuple[Token, ...]) -> Node:
    """Parse each pair of brackets as it closes, so that deep nesting needs no deep recursion."""
    items: _Items = []
    outer: list[tuple[Token, _Items]] = []
    for token in tokens:
        if token.subtype == Token.OPEN:
            outer.append((token, items))
            items = []
        elif token.subtype == Token.CLOSE:
            inner, (opener, items) = items, outer.pop()
            items += _bracket(opener, inner)
        elif token.subtype == Token.RANGE:
            items += _references(token.value)
        else:
            items.append(Literal(_constant(token)) if token.type == Token.OPERAND else token.value)
    return _union(items)


def _bracket(opener: Token, inner: _Items) -> _Items:
    """An array, a bracket or a call. Its token may start with a reference, as A1:INDEX( does."""
    if opener.type == Token.ARRAY:
        return [Literal(_array(inner))]
    start, colon, name = opener.value.removesuffix("(").rpartition(":")
    before = _references(start + colon)
    if not name:
        return [*before, _union(inner)]
    parts = _split(inner, ",")
    arguments = tuple(_Expression(part).parse() if part else None for part in parts)
    return [*before, Call(_PREFIXES.sub("", name.upper()), () if parts == [[]] else arguments)]


def _references(word: str) -> _Items:
    """A word as a reference, and a colon at either end of it as an operator."""
    if word in ("", ":"):
        return list(word)
    before, after = word[0] == ":", word[-1] == ":"
    word = word[before : len(word) - after]
    is_deleted = "#REF!" in (split_sheet(word)[1] if word[:1] == "'" else word)
    node = Literal(ErrorValue("#REF!")) if is_deleted else Reference(word)
    return [*(":" * before), node, *(":" * after)]


def _union(items: _Items) -> Node:
    """An expression, or several that commas join into one reference."""
    parts = tuple(_Expression(part).parse() for part in _split(items, ","))
    return Call(",", parts) if parts[1:] else parts[0]


def _split(items: _Items, separator: str) -> list[_Items]:
    """The runs between separators. A space is kept only as an operator, between two references."""
    parts: list[_Items] = [[]]
    for place, item in enumerate(items):
        if not isinstance(item, str) or item not in (separator, " "):
            parts[-1].append(item)
        elif item == separator:
            parts.append([])
        elif 0 < place < len(items) - 1 and all(
            isinstance(items[side], Reference | Call) for side in (place - 1, place + 1)
        ):
            parts[-1].append(item)
    return parts


def _array(items: _Items) -> list[list[Constant]]:
    rows = [list(map(_array_item, _split(row, ","))) for row in _split(items, ";")]
    if len(set(map(len, rows))) > 1:
        raise ValueError("an array's rows differ in length")
    return rows


def _array_item(items: _Items) -> Constant:
    match items:
        case [Literal(value)] if not isinstance(value, list):
            return value
        case ["+" | "-" as sign, Literal(float(number))]:
            return -number if sign == "-" else number
    raise ValueError("an array holds something that is no constant")


class _Expression:
    """Parses operands and operators with no brackets or commas among them, by recursive descent."""

    def __init__(self, items: _Items) -> None:
        self._items = items[::-1]

    def parse(self) -> Node:
        node = self._operand() if len(self._items) == 1 else self._level(0)
        if self._items:
            raise ValueError("an operator is missing")
        return node

    def _level(self, level: int) -> Node:
        """Parse the operators of this precedence, and all that bind tighter."""
        if level == len(PRECEDENCE):
            return self._signed()
        first, rest = self._level(level + 1), []
        while sign := self._take(PRECEDENCE[level]):
            rest.append((sign, self._level(level + 1)))
        return Chain(first, tuple(rest)) if rest else first

    def _signed(self) -> Node:
        """Parse an operand with its signs and %. A minus binds tighter than a power: -2^2 is 4."""
        minuses, hundredths = 0, []
        while sign := self._take(("+", "-")):
            minuses += sign == "-"
        node = self._intersection()
        while self._take(("%",)):
            hundredths.append(("/", Literal(100.0)))
        node = Chain(node, tuple(hundredths)) if hundredths else node
        # Two minus signs make a number of TRUE, and any further pair does nothing.
        for _ in range(minuses and 2 - minuses % 2):
            node = Chain(Literal(-1.0), (("*", node),))
        return node

    def _intersection(self) -> Node:
        node = self._range()
        while self._take((" ",)):
            node = Call(" ", (node, self._range()))
        return node

    def _range(self) -> Node:
        node = self._operand()
        while self._take((":",)):
            node = Call(":", (node, self._operand()))
        return node

    def _operand(self) -> Node:
        if not self._items or isinstance(item := self._items.pop(), str):
            raise ValueError("an operand is missing")
        return item

    def _take(self, signs: tuple[str, ...]) -> str | None:
        """Take the next item if it is one of these operators."""
        if self._items and isinstance(item := self._items[-1], str) and item in signs:
            self._items.pop()
            return item
        return None


def _constant(token: Token) -> Constant:
    text = str(token.value)
    if token.subtype == Token.TEXT:
        return text[1:-1].replace('""', '"')
    if token.subtype == Token.LOGICAL:
        return text.upper() == "TRUE"
    if token.subtype == Token.ERROR:
        return ErrorValue("#REF!" if "#REF!" in text else text)
    if math.isinf(number := float(text)):
        raise ValueError("a number is too large")
    return number
