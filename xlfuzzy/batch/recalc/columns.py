"""Screens a filled-down column for stale stored values, by evaluating it at once with NumPy.

The numbers from here are only compared with the stored ones, and never reach a model or a file.
Text and errors are NaN. Each row that does not match is then checked by the evaluator.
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

_ArrayFunction = Callable[..., Floats]
_WIDEST = 100
# Their values change from row to row even where the cells that they name are alike.
_BY_POSITION = frozenset({"ROW", "OFFSET", "INDIRECT", ":", " ", "SINGLE"})


def _comparison(compare: np.ufunc) -> _ArrayFunction:
    return lambda left, right: np.where(np.isnan(left + right), np.nan, compare(left, right))


def _rounding(whole: _ArrayFunction) -> _ArrayFunction:
    def function(number: Floats, digits: Floats) -> Floats:
        scale = 10.0 ** np.trunc(digits)
        rounded: Floats = np.copysign(whole(np.abs(number) * scale), number) / scale
        return rounded

    return function


def _choose(test: Floats, yes: Floats, no: Floats) -> Floats:
    return np.where(np.isnan(test), np.nan, np.where(test != 0, yes, no))


_OPERATORS: dict[str, _ArrayFunction] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "=": _comparison(np.equal),
    "<>": _comparison(np.not_equal),
    "<": _comparison(np.less),
    "<=": _comparison(np.less_equal),
    ">": _comparison(np.greater),
    ">=": _comparison(np.greater_equal),
}
_FUNCTIONS: dict[tuple[str, int], _ArrayFunction] = {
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
# Each has the number that stands for a blank cell.
_AGGREGATES: dict[str, tuple[np.ufunc, float]] = {
    "SUM": (np.add, 0.0),
    "AVERAGE": (np.add, np.nan),
    "PRODUCT": (np.multiply, 1.0),
    "MAX": (np.maximum, -np.inf),
    "MIN": (np.minimum, np.inf),
    "AND": (np.logical_and, 1.0),
    "OR": (np.logical_or, 0.0),
}


class _NotVectorisableError(Exception):
    """Evaluating the column at once would be no quicker than evaluating each row."""


class VectorisedColumn:
    """The formulas at some places of a fill, evaluated together on the stored values.

    `most` limits how many of its rows may be evaluated one at a time.
    """

    def __init__(
        self, evaluator: FileEvaluator, stored: StoredValues, fill: Fill, places: range, most: int
    ) -> None:
        self._evaluator, self._values, self._fill = evaluator, stored.values, fill
        self._places, self._most = places, min(most, len(places) // 2)

    def suspect_rows(self) -> NDArray[np.bool_]:
        """For each row, whether the evaluator must check its stored value."""
        area, tree = self._fill.part(self._places), parse(self._fill.first.text)
        stored = self._values.numbers(area, np.nan)[:, 0]
        try:
            if np.isnan(stored).mean() > 0.5:
                raise _NotVectorisableError
            with np.errstate(all="ignore"):
                return ~np.isclose(stored, self.numbers(), rtol=5e-10, atol=5e-10)
        except (_NotVectorisableError, RefusalError, RecursionError):
            pass
        try:
            # Of rows that read the same and store the same, only the first is checked.
            firsts, _ = self._distinct_rows(
                [*(r.area_read_by(self._places) for r in self._row_references(tree)), area]
            )
        except (_NotVectorisableError, RefusalError):
            return np.ones(len(stored), bool)
        return np.isin(np.arange(len(stored)), firsts)

    def numbers(self) -> Floats:
        """Each row's number. It is not finite where the evaluator has to decide."""
        with np.errstate(all="ignore"):
            found = self._evaluate(parse(self._fill.first.text))
        return np.broadcast_to(found, len(self._places))

    def _evaluate(self, node: Node | None) -> Floats:
        """A node's number in each row, or a single number if all rows have the same."""
        if node is None:
            return np.zeros(1)
        if (
            isinstance(node, Reference)
            and (reference := self._filled_reference(node))
            and reference.first.size == 1
        ):
            return self._values.numbers(reference.area_read_by(self._places))[:, 0]
        if isinstance(node, Chain) and all(sign in _OPERATORS for sign, _ in node.rest):
            result = self._evaluate(node.first)
            for sign, other in node.rest:
                result = _OPERATORS[sign](result, self._evaluate(other))
            # A comparison of text is left to the evaluator, once for each distinct text.
            if node.rest[0][0] not in ("=", "<>") or not np.isnan(result).any():
                return result
        if isinstance(node, Call) and (
            function := _FUNCTIONS.get((node.name, len(node.arguments)))
        ):
            result = function(*map(self._evaluate, node.arguments))
            if node.name != "IFERROR" or np.isfinite(result).all():
                return result
            return np.where(np.isfinite(result), result, self._evaluate(node.arguments[1]))
        if (
            isinstance(node, Call)
            and node.name in (*_AGGREGATES, "SUMPRODUCT")
            and self._references(node)
        ):
            return self._products(node) if node.name == "SUMPRODUCT" else self._aggregate(node)
        return self._by_distinct_rows(node)

    def _aggregate(self, call: Call) -> Floats:
        """SUM or its like in each row. A range that grows down the column is accumulated."""
        (join, blank), parts, count = _AGGREGATES[call.name], list[Floats](), 0
        for node in call.arguments:
            reference = self._filled_reference(node) if isinstance(node, Reference) else None
            if reference and reference.edges_shift == (False, True) and call.name != "AVERAGE":
                block = self._values.numbers(reference.area_read_by(self._places), blank)
                rows = join.reduce(np.where(np.isnan(block), blank, block), axis=1)
                parts.append(join.accumulate(rows)[-len(self._places) :])
            else:
                block = (
                    self._block(reference, blank) if reference else self._evaluate(node)[:, None]
                )
                parts.append(np.where(np.isnan(block).any(1), np.nan, join.reduce(block, axis=1)))
                count += block.shape[1]
        total: Floats = functools.reduce(join, parts) / (count if call.name == "AVERAGE" else 1.0)
        return total

    def _products(self, call: Call) -> Floats:
        """SUMPRODUCT in each row."""
        references = [
            self._filled_reference(n) if isinstance(n, Reference) else None for n in call.arguments
        ]
        if (
            len({r and (r.first.height, r.first.width) for r in references}) > 1
            or None in references
        ):
            return self._by_distinct_rows(call)
        blocks = (self._block(reference, 0.0) for reference in references if reference)
        total: Floats = functools.reduce(np.multiply, blocks).sum(axis=1)
        return total

    def _block(self, reference: FilledReference, blank: float) -> Floats:
        """The cells of a range, as one row for each formula. A fixed range has a single row."""
        if reference.first == reference.last:
            area = self._evaluator.filled(reference.first)
            return self._values.numbers(area, blank).reshape(1, -1)
        if not all(reference.edges_shift) or reference.first.size > _WIDEST:
            raise _NotVectorisableError
        cells = self._values.numbers(reference.area_read_by(self._places), blank)
        count = len(self._places)
        return np.hstack([cells[down : down + count] for down in range(reference.first.height)])

    def _by_distinct_rows(self, node: Node) -> Floats:
        """Have the evaluator give a node's number, once for each distinct row of inputs."""
        firsts, kinds = self._distinct_rows(
            [reference.area_read_by(self._places) for reference in self._row_references(node)]
        )
        formulas = (self._fill.formula(self._places[first]) for first in firsts)
        found = (self._evaluator.evaluate_part(formula, node) for formula in formulas)
        numbers = [each if isinstance(each, float | bool) else np.nan for each in found]
        return np.array(numbers, float)[kinds]

    def _distinct_rows(self, areas: list[Area]) -> tuple[list[int], list[int]]:
        """The first of each distinct row of these areas, and which of those each row equals."""
        if not areas:
            return [0], [0]
        columns = [
            [
                (type(cell), cell)
                for (cell,) in self._values.raw_values(replace(area, left=at, right=at))
            ]
            for area in areas
            for at in range(area.left, area.right + 1)
        ]
        known: dict[object, int] = {}
        kinds = [known.setdefault(row, len(known)) for row in zip(*columns, strict=True)]
        if len(known) > self._most:
            raise _NotVectorisableError
        return np.unique(kinds, return_index=True)[1].tolist(), kinds

    def _row_references(self, node: Node | None) -> list[FilledReference]:
        """The references that change from row to row, each of which must be a part of one row."""
        references = self._references(node)
        if any(each.last.height > 1 or each.first.size > 16 for each in references):
            raise _NotVectorisableError
        if node and any(
            isinstance(each, Call) and each.name in _BY_POSITION for each in walk(node)
        ):
            raise _NotVectorisableError
        return references

    def _references(self, node: Node | None) -> list[FilledReference]:
        """The references in a node that change from row to row."""
        references = (each for each in (walk(node) if node else ()) if isinstance(each, Reference))
        filled = dict.fromkeys(map(self._filled_reference, references))
        return [each for each in filled if each and each.first != each.last]

    def _filled_reference(self, reference: Reference) -> FilledReference | None:
        """A reference over the whole fill. None if it is not to a single area."""
        fill, resolver = self._fill, self._evaluator.sheets.resolver
        first, last = (
            resolve(resolver, reference.word, fill.formula(place), False)
            for place in (0, fill.count - 1)
        )
        if isinstance(first, list) and isinstance(last, list) and len(first) == len(last) == 1:
            return FilledReference(fill, first[0], last[0])
        if first != last:
            raise _NotVectorisableError
        return None
