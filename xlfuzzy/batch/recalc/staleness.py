"""Finds the stored values that are out of date.

Each formula is tried on the stored values of the cells that it reads. If all of them hold, so does
the whole, and if one does not, it is where the fault begins.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from xlfuzzy.batch.recalc.columns import Column
from xlfuzzy.batch.recalc.dependencies import Run, in_order
from xlfuzzy.batch.recalc.engine import Calculator, storable
from xlfuzzy.batch.recalc.file_evaluator import FileEvaluator
from xlfuzzy.grid.formula import Fill, Formula

_LONG = 32
_NAMED = 3
# A range that grows down a column, as in COUNTIF(A$2:A2,A2), costs the square of its length.
_MOST_READS = 5_000_000


def stale_formulas(
    calculator: Calculator, working: FileEvaluator, runs: Sequence[Run]
) -> list[Formula]:
    """Of a long column, only the first few."""
    found: list[Formula] = []
    for fill, places in runs:
        first = fill.first
        if first.has_value and not (calculator.is_changeable(first) or calculator.lacking(first)):
            stale = _stale(calculator, working, fill, places)
            found += itertools.islice(stale, _NAMED if len(places) >= _LONG else None)
    return in_order(found)


def _stale(
    calculator: Calculator, working: FileEvaluator, fill: Fill, places: range
) -> Iterator[Formula]:
    stored = calculator.stored
    suspects = _suspects(calculator, working, fill, places) if len(places) >= _LONG else places
    for formula in filter(stored.has_value, map(fill.formula, suspects)):
        values = storable(working.try_out(formula))
        if values and formula not in working.remarks and not stored.agrees(formula, values):
            yield formula


def _suspects(
    calculator: Calculator, working: FileEvaluator, fill: Fill, places: range
) -> list[int]:
    """The places at which the column, worked out all at once, does not give what is stored."""
    sweeps = calculator.graph.sweeps(fill)
    reads = sum(max(s.first.size, s.last.size) for s in sweeps if s.first != s.last)
    most = max(_MOST_READS // reads, 2) if reads > 100 else len(places)
    differs = Column(working, calculator.stored, fill, places, most).differs()
    suspects = np.flatnonzero(differs) + places.start
    if len(suspects) > most:
        suspects = suspects[np.linspace(0, len(suspects) - 1, most).astype(int)]
    found: list[int] = suspects.tolist()
    return found
