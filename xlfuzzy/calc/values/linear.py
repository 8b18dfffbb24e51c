"""Linear expressions: a constant plus multiples of the variables."""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence

from xlfuzzy.fuzzy.expression import Number, combine, times

_serials = itertools.count()


class Linear:
    """A linear expression in the variables, whose numbers may be vague data.

    It is constant + Σ factor·(the variable part of another), or else one variable, by its number.
    The parts are not multiplied out until asked for, so a long running total costs only its length.
    """

    __slots__ = ("constant", "parts", "serial", "variable")

    def __init__(
        self, constant: Number, parts: Sequence[tuple[Number, "Linear"]], variable: int = -1
    ) -> None:
        self.constant, self.parts, self.variable = constant, parts, variable
        self.serial = next(_serials)

    def coefficients(self) -> dict[int, Number]:
        """The coefficients by variable, without zeros. Each part is visited after its users."""
        shares: dict[Linear, list[Number]] = {self: [1.0]}
        found: dict[int, list[Number]] = defaultdict(list)
        waiting = [(0, self)]
        if self.variable >= 0:
            return {self.variable: 1.0}
        while waiting:
            node = heapq.heappop(waiting)[1]
            weight = _sum(shares.pop(node))
            for factor, part in node.parts if weight != 0 else ():
                if part.variable >= 0:
                    found[part.variable].append(times(weight, factor))
                elif part in shares:
                    shares[part].append(times(weight, factor))
                else:
                    shares[part] = [times(weight, factor)]
                    heapq.heappush(waiting, (-part.serial, part))
        sums = ((variable, _sum(each)) for variable, each in found.items())
        return {variable: total for variable, total in sums if total != 0}


class LinearBoolean(Linear):
    """A truth value that depends on one binary variable: TRUE at 1, and FALSE at 0."""

    __slots__ = ()


def total(terms: Iterable[tuple[Number, Number | Linear]]) -> Number | Linear:
    """The weighted sum Σ factor·amount, which is a `Linear` only if it holds a variable."""
    constants, parts = list[tuple[float, Number]](), list[tuple[Number, Linear]]()
    for factor, amount in terms:
        if isinstance(amount, Linear):
            if factor != 0:
                parts.append((factor, amount))
            amount = amount.constant
        if amount != 0:
            constants.append((1.0, times(factor, amount)))
    constant = combine(constants) if constants else 0.0
    return Linear(constant, parts) if parts else constant


def _sum(numbers: list[Number]) -> Number:
    return combine((1.0, each) for each in numbers) if numbers[1:] else numbers[0]
