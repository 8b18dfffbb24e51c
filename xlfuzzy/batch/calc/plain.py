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
        parts = [""]
        for token in tokenise(text):
            is_range = token.type == Token.OPERAND and token.subtype == Token.RANGE
            part = reference(token.value, down, across) if is_range else token.value
            # The engine ends A:A at its last value, and takes an INDEX beyond that for #REF!.
            if is_range and parts[-1].upper().endswith("INDEX("):
                areas = directory.areas(part, formula.area.sheet)
                part = areas[0].absolute if len(areas) == 1 else part
            parts.append(part)
        return "".join(parts)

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
