"""Writes a syntax tree as text again, for messages that quote a part of a formula."""

from collections.abc import Callable

from xlfuzzy.calc.parsing.syntax import PRECEDENCE, Call, Chain, Constant, Literal, Node, Reference
from xlfuzzy.grid.cell import ErrorValue

_MINUS = Literal(-1.0)


def negated(node: Node) -> Node:
    """The tree of -(node), as the parser gives it."""
    return Chain(_MINUS, (("*", node),))


def unparse(node: Node | None, address: Callable[[str], str] = str) -> str:
    """Text with the same meaning as a tree. `address` gives the text for each reference."""

    def text(node: Node | None, within: int = -1) -> str:
        """`within` is the precedence of the operator that the node is an operand of."""
        if node is None:
            return ""
        if isinstance(node, Reference):
            return address(node.word)
        if isinstance(node, Literal):
            if not isinstance(node.value, list):
                return _constant(node.value)
            return "{" + ";".join(",".join(map(_constant, row)) for row in node.value) + "}"
        if isinstance(node, Call):
            if node.name in (":", " "):
                return node.name.join(side(node.name, each) for each in node.arguments)
            parts = map(text, node.arguments)
            return f"{'' if node.name == ',' else node.name}({', '.join(parts)})"
        if node.first == _MINUS:
            return "-" + text(node.rest[0][1], len(PRECEDENCE))
        level = next(at for at, signs in enumerate(PRECEDENCE) if node.rest[0][0] in signs)
        rest = "".join(f" {sign} {text(other, level)}" for sign, other in node.rest)
        chain = text(node.first, level) + rest
        return f"({chain})" if level <= within else chain

    def side(operator: str, node: Node | None) -> str:
        """One side of a colon or a space, in brackets if it binds more loosely."""
        is_intersection = isinstance(node, Call) and node.name == " "
        is_loose = isinstance(node, Chain | Literal) or (is_intersection and operator == ":")
        return f"({text(node)})" if is_loose else text(node)

    return text(node)


def _constant(value: Constant) -> str:
    if isinstance(value, ErrorValue):
        return value.code
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if isinstance(value, bool) or float(short := f"{value:.15G}") != value:
        return str(value).upper()
    return short
