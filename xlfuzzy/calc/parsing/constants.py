"""Recognises formulas that read no cell and call no function, such as =5, =1/3 and ="min"."""

import re

from xlfuzzy.calc.parsing.syntax import Chain, Literal, parse, walk
from xlfuzzy.grid.cell import Percent
from xlfuzzy.grid.formula import Formula

_NUMBER = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)(%?)")


def constant_value(text: str) -> float | str | None:
    """The one number or text that a formula consists of, or else None."""
    if found := _NUMBER.fullmatch(text.strip()):
        return Percent(float(found[1]) / 100) if found[2] else float(found[1])
    tree = parse(text)
    return tree.value if isinstance(tree, Literal) and isinstance(tree.value, str) else None


def is_typed_number(formula: Formula) -> bool:
    """Whether a cell's formula is only numbers and operators, and so as good as a typed number."""
    tree = parse(formula.text) if formula.kind == "normal" else None
    return tree is not None and all(
        isinstance(node, Chain) or (isinstance(node, Literal) and type(node.value) is float)
        for node in walk(tree)
    )
