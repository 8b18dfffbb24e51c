"""Finds the stored values that are out of date.

Each formula is tried on the stored values of the cells that it reads. If all of them hold, so does
the whole, and if one does not, it is where the fault begins.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from xlfuzzy.batch.recalc.columns import VectorisedColumn
from xlfuzzy.batch.recalc.dependencies import Run, in_order
from xlfuzzy.batch.recalc.engine import FormulaEngine, storable
from xlfuzzy.batch.recalc.file_evaluator import FileEvaluator
from xlfuzzy.grid.formula import Fill, Formula

_LONG = 32
_NAMED = 3
# A range that grows down a column, as in COUNTIF(A$2:A2,A2), costs the square of its length.
_MOST_READS = 5_000_000


def stale_formulas(
    engine: FormulaEngine, evaluator: FileEvaluator, runs: Sequence[Run]
) -> list[Formula]:
    """The formulas whose stored values are out of date. Of a long column, only the first few."""
    found: list[Formula] = []
    for fill, places in runs:
        first = fill.first
        if first.has_value and not (engine.is_volatile(first) or engine.obstacle(first)):
            stale = _stale(engine, evaluator, fill, places)
            found += itertools.islice(stale, _NAMED if len(places) >= _LONG else None)
    return in_order(found)


def _stale(
    engine: FormulaEngine, evaluator: FileEvaluator, fill: Fill, places: range
) -> Iterator[Formula]:
    """The formulas at these places of one fill whose stored values are out of date."""
    stored = engine.stored
    suspects = _suspects(engine, evaluator, fill, places) if len(places) >= _LONG else places
    for formula in filter(stored.has_value, map(fill.formula, suspects)):
        values = storable(evaluator.evaluate_for_check(formula))
        if values and formula not in evaluator.caveats and not stored.agrees(formula, values):
            yield formula


def _suspects(
    engine: FormulaEngine, evaluator: FileEvaluator, fill: Fill, places: range
) -> list[int]:
    """The places in a long column to evaluate one by one, thinned out if that is too slow."""
    references = engine.graph.references(fill)
    reads = sum(max(s.first.size, s.last.size) for s in references if s.first != s.last)
    most = max(_MOST_READS // reads, 2) if reads > 100 else len(places)
    is_suspect = VectorisedColumn(evaluator, engine.stored, fill, places, most).suspect_rows()
    suspects = np.flatnonzero(is_suspect) + places.start
    if len(suspects) > most:
        suspects = suspects[np.linspace(0, len(suspects) - 1, most).astype(int)]
    found: list[int] = suspects.tolist()
    return found
