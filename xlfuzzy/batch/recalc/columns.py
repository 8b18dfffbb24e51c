"""A formula that was filled down a column, worked out for all its rows at once.

This only clears the rows whose stored values hold. It knows nothing of text or of errors, for which
it has NaN, and each row that it does not clear is then worked out in full.
"""

import functools
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlfuzzy.batch.recalc.dependencies import FilledReference
from xlfuzzy.batch.recalc.file_evaluator import FileEvaluator
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.parsing.syntax import Call, Chain, Node, Reference, parse, walk
from xlfuzzy.calc.references.addresses import resolve
from xlfuzzy.calc.values.types import RefusalError
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Fill
from xlfuzzy.model.arrays import Floats

_Work = Callable[..., Floats]
_WIDEST = 100
# Their values change from row to row even where the cells that they name are alike.
_BY_POSITION = frozenset({"ROW", "OFFSET", "INDIRECT", ":", " ", "SINGLE"})


def _test(compare: np.ufunc) -> _Work:
    return lambda left, right: np.where(np.isnan(left + right), np.nan, compare(left, right))


def _rounding(whole: _Work) -> _Work:
    def work(number: Floats, digits: Floats) -> Floats:
        scale = 10.0 ** np.trunc(digits)
        rounded: Floats = np.copysign(whole(np.abs(number) * scale), number) / scale
        return rounded

    return work


def _choose(test: Floats, yes: Floats, no: Floats) -> Floats:
    return np.where(np.isnan(test), np.nan, np.where(test != 0, yes, no))


_OPERATORS: dict[str, _Work] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "=": _test(np.equal),
    "<>": _test(np.not_equal),
    "<": _test(np.less),
    "<=": _test(np.less_equal),
    ">": _test(np.greater),
    ">=": _test(np.greater_equal),
}
_BY_COUNT: dict[tuple[str, int], _Work] = {
    ("IF", 3): _choose,
    ("IFERROR", 2): lambda value, _: value,
    ("ABS", 1): np.abs,
    ("INT", 1): np.floor,
    ("SQRT", 1): np.sqrt,
    ("EXP", 1): np.exp,
    ("LN", 1): np.log,
    ("MOD", 2): np.mod,
    ("POWER", 2): np.power,
    ("ROUND", 2): _rounding(lambda size: np.floor(size * (1 + 1e-15) + 0.5)),
    ("ROUNDUP", 2): _rounding(lambda size: np.ceil(size * (1 - 1e-15))),
    ("ROUNDDOWN", 2): _rounding(lambda size: np.floor(size * (1 + 1e-15))),
}
# With what stands for a blank cell.
_TOTALS: dict[str, tuple[np.ufunc, float]] = {
    "SUM": (np.add, 0.0),
    "AVERAGE": (np.add, np.nan),
    "PRODUCT": (np.multiply, 1.0),
    "MAX": (np.maximum, -np.inf),
    "MIN": (np.minimum, np.inf),
    "AND": (np.logical_and, 1.0),
    "OR": (np.logical_or, 0.0),
}


class _TooHardError(Exception):
    """It would be no quicker than working out each row."""


class Column:
    """`most` limits how many of its rows may be worked out one at a time."""

    def __init__(
        self, working: FileEvaluator, stored: StoredValues, fill: Fill, places: range, most: int
    ) -> None:
        self._working, self._values, self._fill = working, stored.values, fill
        self._places, self._most = places, min(most, len(places) // 2)

    def differs(self) -> NDArray[np.bool_]:
        area, tree = self._fill.part(self._places), parse(self._fill.first.text)
        stored = self._values.numbers(area, np.nan)[:, 0]
        try:
            if np.isnan(stored).mean() > 0.5:
                raise _TooHardError
            with np.errstate(all="ignore"):
                return ~np.isclose(stored, self._of(tree), rtol=5e-10, atol=5e-10)
        except (_TooHardError, RefusalError, RecursionError):
            pass
        try:
            # Of rows that read the same and store the same, one speaks for all.
            firsts, _ = self._alike([*(s.over(self._places) for s in self._moving(tree)), area])
        except (_TooHardError, RefusalError):
            return np.ones(len(stored), bool)
        return np.isin(np.arange(len(stored)), firsts)

    def _of(self, node: Node | None) -> Floats:
        if node is None:
            return np.zeros(1)
        if isinstance(node, Reference) and (sweep := self._sweep(node)) and sweep.first.size == 1:
            return self._values.numbers(sweep.over(self._places))[:, 0]
        if isinstance(node, Chain) and all(sign in _OPERATORS for sign, _ in node.rest):
            result = self._of(node.first)
            for sign, other in node.rest:
                result = _OPERATORS[sign](result, self._of(other))
            # A test of text is made whole, on each text that there is.
            if node.rest[0][0] not in ("=", "<>") or not np.isnan(result).any():
                return result
        if isinstance(node, Call) and (work := _BY_COUNT.get((node.name, len(node.arguments)))):
            result = work(*map(self._of, node.arguments))
            if node.name != "IFERROR" or np.isfinite(result).all():
                return result
            return np.where(np.isfinite(result), result, self._of(node.arguments[1]))
        if isinstance(node, Call) and node.name in (*_TOTALS, "SUMPRODUCT") and self._sweeps(node):
            return self._products(node) if node.name == "SUMPRODUCT" else self._total(node)
        return self._by_kind_of_row(node)

    def _total(self, call: Call) -> Floats:
        (join, blank), parts, count = _TOTALS[call.name], list[Floats](), 0
        for node in call.arguments:
            sweep = self._sweep(node) if isinstance(node, Reference) else None
            if sweep and sweep.moves == (False, True) and call.name != "AVERAGE":
                block = self._values.numbers(sweep.over(self._places), blank)
                rows = join.reduce(np.where(np.isnan(block), blank, block), axis=1)
                parts.append(join.accumulate(rows)[-len(self._places) :])
            else:
                block = self._block(sweep, blank) if sweep else self._of(node)[:, None]
                parts.append(np.where(np.isnan(block).any(1), np.nan, join.reduce(block, axis=1)))
                count += block.shape[1]
        total: Floats = functools.reduce(join, parts) / (count if call.name == "AVERAGE" else 1.0)
        return total

    def _products(self, call: Call) -> Floats:
        sweeps = [self._sweep(n) if isinstance(n, Reference) else None for n in call.arguments]
        if len({s and (s.first.height, s.first.width) for s in sweeps}) > 1 or None in sweeps:
            return self._by_kind_of_row(call)
        blocks = (self._block(sweep, 0.0) for sweep in sweeps if sweep)
        total: Floats = functools.reduce(np.multiply, blocks).sum(axis=1)
        return total

    def _block(self, sweep: FilledReference, blank: float) -> Floats:
        """For each formula a row, with the cells of its range. A range that stays has one row."""
        if sweep.first == sweep.last:
            return self._values.numbers(self._working.clipped(sweep.first), blank).reshape(1, -1)
        if not all(sweep.moves) or sweep.first.size > _WIDEST:
            raise _TooHardError
        cells, count = self._values.numbers(sweep.over(self._places), blank), len(self._places)
        return np.hstack([cells[down : down + count] for down in range(sweep.first.height)])

    def _by_kind_of_row(self, node: Node) -> Floats:
        """A lookup is made once for each key that there is."""
        firsts, kinds = self._alike([sweep.over(self._places) for sweep in self._moving(node)])
        formulas = (self._fill.formula(self._places[first]) for first in firsts)
        found = (self._working.part_of(formula, node) for formula in formulas)
        return np.array([each if isinstance(each, float | bool) else np.nan for each in found])[
            kinds
        ].astype(float)

    def _alike(self, areas: list[Area]) -> tuple[list[int], list[int]]:
        """The first row of each kind, and each row's kind."""
        if not areas:
            return [0], [0]
        columns = [
            [(type(cell), cell) for (cell,) in self._values.bare(replace(area, left=at, right=at))]
            for area in areas
            for at in range(area.left, area.right + 1)
        ]
        known: dict[object, int] = {}
        kinds = [known.setdefault(row, len(known)) for row in zip(*columns, strict=True)]
        if len(known) > self._most:
            raise _TooHardError
        return np.unique(kinds, return_index=True)[1].tolist(), kinds

    def _moving(self, node: Node | None) -> list[FilledReference]:
        """The references that change from row to row, each of which must be a part of one row."""
        sweeps = self._sweeps(node)
        if any(each.last.height > 1 or each.first.size > 16 for each in sweeps):
            raise _TooHardError
        if node and any(
            isinstance(each, Call) and each.name in _BY_POSITION for each in walk(node)
        ):
            raise _TooHardError
        return sweeps

    def _sweeps(self, node: Node | None) -> list[FilledReference]:
        references = (each for each in (walk(node) if node else ()) if isinstance(each, Reference))
        return [s for s in dict.fromkeys(map(self._sweep, references)) if s and s.first != s.last]

    def _sweep(self, reference: Reference) -> FilledReference | None:
        fill, directory = self._fill, self._working.sheets.directory
        first, last = (
            resolve(directory, reference.word, fill.formula(place), False)
            for place in (0, fill.count - 1)
        )
        if isinstance(first, list) and isinstance(last, list) and len(first) == len(last) == 1:
            return FilledReference(fill, first[0], last[0])
        if first != last:
            raise _TooHardError
        return None
