"""Parses a formula's text into a syntax tree."""

import functools
import re
from dataclasses import dataclass
from typing import TypeAlias

from openpyxl.formula.tokenizer import Token, TokenizerError

from xlfuzzy.calc.parsing.tokens import tokenise
from xlfuzzy.grid.cell import ErrorValue

Constant = float | str | bool | ErrorValue
# From the loosest to the tightest.
PRECEDENCE = (("=", "<>", "<", "<=", ">", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",))
_PREFIXES = re.compile(r"^(_XL[A-Z]{2}\.)+")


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


@functools.lru_cache(maxsize=2**15)
def parse(text: str) -> Node | None:
    """The syntax tree of a formula without its "=". None if the text cannot be parsed."""
    try:
        parser = _Parser(tokenise(text))
        tree = parser.union()
    except (TokenizerError, IndexError, ValueError, RecursionError):
        return None
    return None if parser.tokens else tree


def walk(tree: Node) -> list[Node]:
    """Every node of a tree, breadth first."""
    found = [tree]
    for node in found:
        if isinstance(node, Call):
            found += filter(None, node.arguments)
        elif isinstance(node, Chain):
            found += (node.first, *(operand for _, operand in node.rest))
    return found


class _Parser:
    """A recursive-descent parser. `tokens` is reversed, so that the next one is last."""

    def __init__(self, tokens: tuple[Token, ...]) -> None:
        def is_kept(place: int) -> bool:
            around = tokens[max(place - 1, 0) : place + 2 : 2]
            return len(around) == 2 and all(each.subtype == Token.RANGE for each in around)

        kept = (t for place, t in enumerate(tokens) if t.type != Token.WSPACE or is_kept(place))
        self.tokens = list(kept)[::-1]

    def union(self) -> Node:
        """Parse an expression, or several that commas join into one reference."""
        parts = [self._level(0)]
        while self.tokens and self.tokens[-1].value == ",":
            self.tokens.pop()
            parts.append(self._level(0))
        return Call(",", tuple(parts)) if parts[1:] else parts[0]

    def _level(self, level: int) -> Node:
        """Parse the operators of this precedence, and all that bind tighter."""
        if level == len(PRECEDENCE):
            return self._signed()
        first, rest = self._level(level + 1), []
        while self._next_is(Token.OP_IN) and self.tokens[-1].value in PRECEDENCE[level]:
            rest.append((self.tokens.pop().value, self._level(level + 1)))
        return Chain(first, tuple(rest)) if rest else first

    def _signed(self) -> Node:
        """Parse an operand with its signs and %. A minus binds tighter than a power: -2^2 is 4."""
        if self._next_is(Token.OP_PRE):
            sign, node = self.tokens.pop().value, self._signed()
            return Chain(Literal(-1.0), (("*", node),)) if sign == "-" else node
        node = self._range()
        while self._next_is(Token.OP_POST):
            self.tokens.pop()
            node = Chain(node, (("/", Literal(100.0)),))
        return node

    def _range(self) -> Node:
        """Parse operands that are joined by the range (colon) or intersection (space) operator.

        The tokeniser leaves a colon attached to what follows a closing bracket.
        """
        node = self._operand(self.tokens.pop())
        while self._next_is(Token.WSPACE) or (self.tokens and self.tokens[-1].value[0] == ":"):
            token = self.tokens.pop()
            if token.type == Token.WSPACE:
                node = Call(" ", (node, self._operand(self.tokens.pop())))
            else:
                after = Token(token.value[1:], token.type, token.subtype)
                node = Call(":", (node, self._operand(after)))
        return node

    def _operand(self, token: Token) -> Node:
        """Parse the constant, reference, bracket or call that starts with this token."""
        if token.type == Token.OPERAND:
            is_reference = token.subtype == Token.RANGE and "#REF!" not in token.value
            return Reference(token.value) if is_reference else Literal(_constant(token))
        if token.subtype != Token.OPEN:
            raise ValueError(token.value)
        if token.type == Token.ARRAY:
            return Literal(self._array())
        if token.type == Token.PAREN:
            node = self.union()
            self._close()
            return node
        start, colon, name = token.value.removesuffix("(").rpartition(":")
        call = Call(_PREFIXES.sub("", name.upper()), self._arguments())
        return Call(":", (Reference(start), call)) if colon else call

    def _arguments(self) -> tuple[Node | None, ...]:
        arguments: list[Node | None] = []
        while arguments or self.tokens[-1].subtype != Token.CLOSE:
            is_left_out = self._next_is(Token.SEP) or self.tokens[-1].subtype == Token.CLOSE
            arguments.append(None if is_left_out else self._level(0))
            if not self._next_is(Token.SEP):
                break
            self.tokens.pop()
        self._close()
        return tuple(arguments)

    def _array(self) -> list[list[Constant]]:
        rows, sign = list[list[Constant]]([[]]), 1.0
        while (token := self.tokens.pop()).subtype != Token.CLOSE:
            if token.subtype == Token.ROW:
                rows.append([])
            elif token.type == Token.OPERAND:
                value = _constant(token)
                rows[-1].append(sign * value if isinstance(value, float) else value)
            sign = -1.0 if token.value == "-" else 1.0
        return rows

    def _close(self) -> None:
        if self.tokens.pop().subtype != Token.CLOSE:
            raise ValueError("a bracket is not closed")

    def _next_is(self, kind: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].type == kind


def _constant(token: Token) -> Constant:
    text = str(token.value)
    if token.subtype == Token.TEXT:
        return text[1:-1].replace('""', '"')
    if token.subtype == Token.LOGICAL:
        return text.upper() == "TRUE"
    if token.subtype == Token.NUMBER:
        return float(text)
    return ErrorValue("#REF!" if "#REF!" in text else text)
