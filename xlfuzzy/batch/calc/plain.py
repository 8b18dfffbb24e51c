"""Spells out a formula's names and table references, which the engine does not have."""

from dataclasses import replace

from openpyxl.formula.tokenizer import Token
from openpyxl.formula.translate import Translator

from xlfuzzy.batch.calc.references import Directory
from xlfuzzy.batch.calc.tokens import tokenise
from xlfuzzy.batch.xlsx.worksheet import Formula
from xlfuzzy.sheet.area import Area


def plain(formula: Formula, directory: Directory) -> str:
    """The formula in addresses alone. Its names must not be circular."""

    def spell(text: str, down: int = 0, across: int = 0) -> str:
        return "".join(
            reference(token.value, down, across)
            if token.type == Token.OPERAND and token.subtype == Token.RANGE
            else token.value
            for token in tokenise(text)
        )

    def reference(word: str, down: int, across: int) -> str:
        home = formula.area
        if name := directory.name(word, home.sheet):
            area = directory.fixed_area(name)
            return area.absolute if area else f"({spell(name.formula)})"
        if directory.is_table_part(word):
            areas: list[Area] = directory.areas(word, home.sheet)
            if areas and "#this row" in word.casefold():
                return replace(areas[0], top=home.top, bottom=home.top).absolute
            return areas[0].absolute if areas else "#REF!"
        return Translator.translate_range(word, down, across) if down or across else word

    return "=" + spell(formula.text, formula.down, formula.across)
