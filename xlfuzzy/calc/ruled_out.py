"""Finds the variables that must be 0, as a closed route's is. A gap beside one does no harm."""

from collections.abc import Iterable, Sequence

from xlfuzzy.calc.values.arithmetic import VariableBounds
from xlfuzzy.model.forms import LinearForm

_SIDES = {"<=": (1,), ">=": (-1,), "=": (1, -1)}


def held_at_zero(
    variables: Sequence[VariableBounds], rows: Iterable[tuple[LinearForm, str]]
) -> set[int]:
    """The variables that their bounds hold at 0, or a single row such as D11 + E12 <= 0.

    A row is a form and its relation to 0.
    """
    found = {at for at, each in enumerate(variables) if each.low == each.high == 0}
    for form, relation in rows:
        terms = form.coefficients
        if form.constant != 0:
            continue
        is_fixed = relation == "=" and len(terms) == 1
        if is_fixed or any(
            all(isinstance(c, float) and side * c > 0 for c in terms.values())
            and all(variables[at].low >= 0 for at in terms)
            for side in _SIDES.get(relation, ())
        ):
            found.update(terms)
    return found
