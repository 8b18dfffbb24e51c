"""Traces a #VALUE! back to the gap that caused it: text in arithmetic, or a blank in MMULT."""

import itertools

from xlfuzzy.calc.evaluator import Evaluator
from xlfuzzy.calc.gap_finder import is_stand_in, readable
from xlfuzzy.calc.references.formula_reads import reads_of
from xlfuzzy.calc.repeated_cells import repeated_cell
from xlfuzzy.calc.values.conversions import parse_number
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Unreadable

_MOST_STEPS = 100


def causes_of_value_error(evaluator: Evaluator, cell: Area) -> dict[Area, str]:
    """The gaps that the first formula with the error reads, and their text. Empty if none is."""
    sheets, found = evaluator.sheets, dict[Area, str]()
    for _ in range(_MOST_STEPS):
        formulas, earlier = sheets.formulas_in(cell), None
        if not formulas:
            break
        reads, found = reads_of(formulas[0], sheets.resolver), {}
        for area in readable(evaluator, reads.areas):
            for place, held in enumerate(itertools.chain.from_iterable(sheets.raw_values(area))):
                if isinstance(held, Unreadable) and held.code == "#VALUE!":
                    earlier = earlier or area.item(place)
                elif isinstance(held, str) and is_stand_in(held) and parse_number(held) is None:
                    found[repeated_cell(evaluator, area.item(place))] = held
                elif held is None and "MMULT" in reads.functions:
                    found[area.item(place)] = ""
        if earlier is None:
            break
        cell = earlier
    return {
        gap: text
        for gap, text in found.items()
        if (gap.sheet, gap.top, gap.left) not in evaluator.unknowns
    }
