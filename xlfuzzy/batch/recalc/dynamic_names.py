"""Finds the cells of a name that is defined by OFFSET or INDEX."""

import re

from openpyxl.formula.tokenizer import Token, TokenizerError

from xlfuzzy.batch.recalc.engine import FormulaEngine
from xlfuzzy.calc.parsing.tokens import nesting, tokenise
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import DefinedName, Formula

MEASURES = ("MIN(ROW({}))", "MIN(COLUMN({}))", "ROWS({})", "COLUMNS({})")
_MOST_STEPS = 20


def dynamic_area(name: DefinedName, engine: FormulaEngine) -> Area | None:
    """The cells of a defined name, found by evaluating its position and size, or None."""
    resolver = engine.graph.resolver
    sheet = _anchor_sheet(name, resolver)
    if sheet is None:
        return None
    # Each measure needs a cell of its own, where no formula counts it.
    spare = engine.stored.extent(name.scope or sheet)
    probes = [
        Formula(
            spare.cell(spare.bottom + 1 + i, spare.right + 1),
            text.format(name.name),
            "array",
            False,
        )
        for i, text in enumerate(MEASURES)
    ]
    values = engine.evaluate(probes)
    found = [int(value) for f in probes for value in values.get(f, ()) if isinstance(value, float)]
    if len(found) < len(probes) or min(found) < 1:
        return None
    return Area.sized(sheet, *found)


def _anchor_sheet(name: DefinedName, resolver: ReferenceResolver) -> str | None:
    """The sheet that a name's cells are on, or None if its text does not show that.

    OFFSET, INDEX and the colon all stay on the sheet of the reference that they start from.
    """
    text = name.formula
    for _ in range(_MOST_STEPS):
        try:
            tokens = [token for token in tokenise(text) if token.type != Token.WSPACE]
        except (TokenizerError, IndexError):
            return None
        if not _is_one_term(tokens):
            return None
        first = next(t for t in tokens if not re.fullmatch(r"(?i)(OFFSET|INDEX)?\(", t.value))
        word = first.value.rpartition(":")[0] if first.type == Token.FUNC else first.value
        if inner := resolver.name(word, name.scope):
            text = inner.formula
        else:
            areas = resolver.areas(word, name.scope)
            return areas[0].sheet if len(areas) == 1 else None
    return None


def _is_one_term(tokens: list[Token]) -> bool:
    """Whether tokens make one term, with no operator but the colon outside its brackets."""
    depth = 0
    for token in tokens:
        depth += nesting(token)
        if depth == 0 and token.type in (Token.OP_IN, Token.SEP) and token.value != ":":
            return False
    return any(token.subtype != Token.OPEN for token in tokens)
