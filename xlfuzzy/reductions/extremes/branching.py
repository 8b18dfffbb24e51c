"""The highest value of one row with products or powers of data, found case by case.

Terms that share no datum are taken apart, and their highest values are added. Where they do share
one, each of its ends is a case, and the row is the largest of those. With a budget, a highest
value is kept for each amount of it that is spent, as in dynamic programming.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from xlfuzzy.fuzzy.expression import Atom, DataExpression, Substitution
from xlfuzzy.fuzzy.intervals import IntervalBox, NoRangeError
from xlfuzzy.reductions.extremes.directions import Directions, by_column
from xlfuzzy.reductions.extremes.forms import Form, form_sum
from xlfuzzy.reductions.extremes.maxima import Maxima
from xlfuzzy.reductions.extremes.region import NoExtremeError, Region

_Spent = tuple[int, int]
"""How many data leave their cores all the way, and how many by the budget's fraction."""
_Table = dict[_Spent, Form]
_NOTHING = (0, 0)
_MOST_CASES, _CASES_FOR_EACH_DATUM, _MOST_DEPTH = 1000, 30, 100


class ProductRow:
    """Σ atom·weight, where each weight is a linear form in the variables."""

    def __init__(
        self, weights: Mapping[Atom, Form], region: Region, directions: Directions, maxima: Maxima
    ) -> None:
        self._weights, self._maxima = weights, maxima
        self._ends = directions.ends(weights, maxima.bounds)
        self._data = {atom: set(directions.data_of(atom)) for atom in weights}
        self._corners = {datum: region.corners[datum].tolist() for datum in self._ends}
        self._cases_left = _MOST_CASES + _CASES_FOR_EACH_DATUM * len(self._ends)
        movable = sum(a < b or c < d for a, b, c, d in self._corners.values())
        self._is_budgeted = region.budget < movable
        whole, self._fraction = divmod(region.budget, 1) if self._is_budgeted else (0, 0.0)
        self._budget = int(whole), int(self._fraction > 0)

    def highest(self) -> Form:
        """The highest value, as a form in variables and helpers. Raises NoExtremeError."""
        table = self._table(list(self._weights), {}, self._budget, 0)
        return self._maxima.largest(list(table.values()))

    def _table(self, atoms: list[Atom], fixed: dict[int, Any], left: _Spent, depth: int) -> _Table:
        """The highest value of some terms, for each spending within what is `left`."""
        free = {datum for atom in atoms for datum in self._data[atom]} - fixed.keys()
        self._cases_left -= 1
        if self._cases_left < 0 or depth > _MOST_DEPTH:
            raise NoExtremeError("cases", sorted(self._ends))
        cases = {datum: self._cases(datum, left) for datum in free}
        fixed = fixed | {datum: each[0][0] for datum, each in cases.items() if len(each) == 1}
        open_data = {atom: self._data[atom] - fixed.keys() for atom in atoms}

        given, settled = Substitution(fixed), [atom for atom in atoms if not open_data[atom]]
        values = (float(given.of(DataExpression(0.0, {atom: 1.0}))) for atom in settled)
        table = {
            _NOTHING: form_sum(zip(values, map(self._weights.__getitem__, settled), strict=True))
        }
        for group in _groups(open_data):
            uses = Counter(datum for atom in group for datum in sorted(open_data[atom]))
            # The datum in most terms is likeliest to leave the others apart.
            datum = next((each for each, _ in uses.most_common() if cases[each]), None)
            if datum is None:
                part = {_NOTHING: self._by_range(group, fixed, sorted(uses), left)}
            else:
                part = self._largest(self._branches(group, fixed, datum, left, depth))
            table = self._largest(_sums(table, part, left))
        return table

    def _branches(
        self, atoms: list[Atom], fixed: dict[int, Any], datum: int, left: _Spent, depth: int
    ) -> Iterator[tuple[_Spent, Form]]:
        """The tables of these terms for each case of one datum."""
        for value, (whole, part) in self._cases(datum, left):
            rest = left[0] - whole, left[1] - part
            for spent, form in self._table(atoms, fixed | {datum: value}, rest, depth + 1).items():
                yield (spent[0] + whole, spent[1] + part), form

    def _cases(self, datum: int, left: _Spent) -> list[tuple[float, _Spent]]:
        """The values of a datum to try, each with what it spends. None suit an interior extreme."""
        low, high = self._span(datum, left)
        if low == high:
            return [(low, _NOTHING)]
        if not self._is_budgeted:
            return [((low, high)[end], _NOTHING) for end in self._ends[datum]]
        (a, b, c, d), found = self._corners[datum], dict[tuple[float, _Spent], None]()
        for inner, outer in (((b, a), (c, d))[end] for end in self._ends[datum]):
            found[inner, _NOTHING] = None
            if left[0] and outer != inner:
                found[outer, (1, 0)] = None
            if left[1] and outer != inner:
                found[inner + self._fraction * (outer - inner), (0, 1)] = None
        return list(found)

    def _span(self, datum: int, left: _Spent) -> tuple[float, float]:
        """An interval that holds the values that a datum may still take."""
        a, b, c, d = self._corners[datum]
        return (b, c) if self._is_budgeted and left == _NOTHING else (a, d)

    def _by_range(
        self, atoms: list[Atom], fixed: dict[int, float], data: list[int], left: _Spent
    ) -> Form:
        """The highest value of terms that are one expression times one weight, from its range."""
        columns = by_column({atom: self._weights[atom] for atom in atoms})
        if left != _NOTHING or (len(atoms) > 1 and len(columns) > 1):
            raise NoExtremeError("interior", data)
        if len(atoms) == 1:
            number, weight = DataExpression(0.0, {atoms[0]: 1.0}), self._weights[atoms[0]]
        else:
            ((column, number),) = columns.items()
            weight = {column: 1.0}
        spans = {datum: (value, value) for datum, value in fixed.items()}
        try:
            ends = IntervalBox((), spans | {d: self._span(d, left) for d in data}).exact(number)
        except NoRangeError:
            raise NoExtremeError("interior", data) from None
        return self._maxima.largest([form_sum([(end, weight)]) for end in ends])

    def _largest(self, options: Iterable[tuple[_Spent, Form]]) -> _Table:
        """The largest of the forms for each spending."""
        lists: dict[_Spent, list[Form]] = {}
        for spent, form in options:
            lists.setdefault(spent, []).append(form)
        return {spent: self._maxima.largest(forms) for spent, forms in lists.items()}


def _sums(one: _Table, other: _Table, left: _Spent) -> Iterator[tuple[_Spent, Form]]:
    """Each sum of a form from either table that spends no more than is `left`."""
    for (whole, part), form in one.items():
        for more, addition in other.items():
            spent = whole + more[0], part + more[1]
            if spent[0] <= left[0] and spent[1] <= left[1]:
                yield spent, form_sum([(1.0, form), (1.0, addition)])


def _groups(data: Mapping[Atom, set[int]]) -> Iterator[list[Atom]]:
    """The atoms that have data, in groups that share none."""
    users: dict[int, list[Atom]] = {}
    for atom, own in data.items():
        for datum in own:
            users.setdefault(datum, []).append(atom)
    seen = set[Atom]()
    for start, own in data.items():
        if own and start not in seen:
            seen.add(start)
            group = [start]
            for atom in group:
                for datum in sorted(data[atom]):
                    new: Sequence[Atom] = [x for x in users.pop(datum, ()) if x not in seen]
                    seen.update(new)
                    group += new
            yield group
