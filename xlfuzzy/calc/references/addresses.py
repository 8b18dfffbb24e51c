"""Resolves a reference in a formula to its cells, or to the formula of a defined name."""

import re
from dataclasses import replace

from xlfuzzy.calc.parsing.syntax import Node, parse
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.calc.values.types import Refusal, RefusalError
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula

_OTHER_FILE = re.compile(r"'?[^\[\]!]*\[[^\[\]]+\][^\[\]]*!")
_RELATIVE = re.compile(r"!(\$?[A-Z]{1,3}\d|[A-Z]{1,3}\$\d)")


class OtherFileError(RefusalError):
    """A reference is to another workbook."""

    def __init__(self) -> None:
        super().__init__(
            Refusal(
                "reads both the variables and another workbook",
                "Put the reference to the other workbook in a cell of its own, and use that cell "
                "here.",
            )
        )


def is_this_row(word: str) -> bool:
    """Whether a word is a part of a table in the formula's own row, as Orders[@Price] is."""
    return "[" in word and ("[@" in word or "[#this row" in word.casefold())


def resolve(
    resolver: ReferenceResolver, word: str, formula: Formula, in_name: bool
) -> list[Area] | Node:
    """The cells that a word stands for, or the tree of its defined name. Empty if it is unknown.

    `in_name` says that the word is inside a defined name, and so does not shift with a filled
    formula. Raises RefusalError for another workbook, or a name whose cells are not fixed.
    """
    home = formula.area
    if "[" in word and not word.startswith("[0]!") and _OTHER_FILE.match(word):
        raise OtherFileError
    if name := resolver.name(word, home.sheet):
        tree = parse(name.formula)
        if tree is None or _RELATIVE.search(name.formula):
            raise RefusalError(
                Refusal(
                    f"uses the name {name.name}, whose cells are not fixed",
                    "Give its address dollar signs in Formulas > Name Manager, or use the address "
                    "here.",
                )
            )
        return tree
    shift = (0, 0) if in_name else (formula.down, formula.across)
    if word.startswith("[") and not word.startswith("[0]!"):
        # Inside a table, its name may be left out.
        word = resolver.table_at(home) + word
    areas = resolver.areas(word, home.sheet, *shift)
    if areas and is_this_row(word):
        return [replace(areas[0], top=home.top, bottom=home.top)]
    return areas
