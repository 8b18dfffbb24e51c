"""What moving each limit is worth, in the words and numbers of a Result."""

import math
from typing import NamedTuple

import numpy as np

from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.procedure import is_lone_objective
from xlfuzzy.compromise.search import Search
from xlfuzzy.lp import sensitivity
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.details import Sensitivity

_HELD = "These figures assume that each goal's best and worst values stay as they are."
_KEPT = "An entry of no plan may only mean that a goal which is now met in full would no longer be."
_LONE = "Nothing is traded off here, so the gains are in the objective's own units."
_INSTEAD = {
    "priorities": "The gains are those of the first priority that is not met in full, or the last.",
    "jimenez": "The gains are those of the objective's expected value, at the degree chosen.",
}
_WHOLE = (
    "The whole-number choices are held as they are, so a limit may be worth more once it lets one "
    "of them change. To see that, change the limit and solve again."
)
_ALL_WHOLE = (
    "With only whole numbers, a limit has no price for each unit. To see what more of it buys, "
    "change it and solve again."
)
_CURVED = "With curved shapes each rate holds for small moves only."
_UNSETTLED = (
    "Many limits bind at once here, and {:,} were not settled on both sides: where the allowable "
    "move is 0, the result may be worse than the figure."
)


class PriceReport(NamedTuple):
    """The fields of a Result that say what each limit is worth.

    `prices` are always gains in the score. The note says where `sensitivity` has others.
    """

    prices: dict[str, float]
    sensitivity: tuple[Sensitivity, ...] = ()
    sensitivity_note: str | None = None


def shadow_prices(feasible: FeasibleSet) -> sensitivity.ShadowPrices | None:
    """The price of each constraint at the latest solve, or None.

    A plan that is not proved best has no meaningful duals, unless whole numbers are held.
    """
    program, count = feasible.program, len(feasible.reduced.soft)
    if not count or not (program.proved or program.is_mixed):
        return None
    return program.sensitivity(feasible.rows, feasible.row_owner, count)


def price_report(search: Search) -> PriceReport:
    """A search's shadow prices by name, with a note on how to read them."""
    source, is_curved = search.reduced.source, bool(search.shapes.curved.any())
    method, is_whole = search.settings.method, bool(source.integer.all())
    # The slope of a straight piece is not that of the curve which it follows.
    is_known = not (is_curved and METHODS[method].adds_satisfactions)
    if search.prices is None or not is_known or (is_whole and (search.prices.slope <= 0).all()):
        is_all_whole = search.task.pricing and is_whole and len(source.rhs)
        return PriceReport(
            {}, sensitivity_note=_ALL_WHOLE if is_all_whole and not is_curved else None
        )
    slope, reach, exact = search.prices
    reach = np.where(is_curved & (slope != 0), 0.0, reach)
    gains, moves, names = _shown(slope), _shown(reach), source.constraint_names
    rows = tuple(
        Sensitivity(
            name=name,
            gain_if_raised=gains[2 * row],
            allowable_increase=moves[2 * row],
            gain_if_lowered=gains[2 * row + 1],
            allowable_decrease=moves[2 * row + 1],
            exact=is_exact,
        )
        for row, (name, is_exact) in enumerate(zip(names, map(all, exact.tolist()), strict=True))
    )
    worth = {
        names[place // 2]: gain
        for place in np.flatnonzero(exact & (slope > 0)).tolist()
        if (gain := gains[place])
    }
    unsettled = sum(not row.exact for row in rows)
    is_scaled = method not in ("sweep", "jimenez") or len(search.reduced.goals) > 1
    instead = "" if method != "jimenez" and is_lone_objective(search) else method
    if search.prices_score:
        keeps = len(search.reduced.goals) > 1 and not search.graded.all()
    else:
        keeps = instead == "priorities"
    notes = (
        "" if search.prices_score else _INSTEAD.get(instead, _LONE),
        _HELD if is_scaled and np.any(search.ends.best > search.ends.worst) else "",
        _KEPT if keeps and np.isinf(slope).any() else "",
        _WHOLE if search.reduced.columns.integer.any() else "",
        _CURVED if is_curved else "",
        _UNSETTLED.format(unsettled) if unsettled else "",
    )
    return PriceReport(
        worth if search.prices_score else {}, rows, " ".join(filter(None, notes)) or None
    )


def _shown(numbers: Floats) -> list[float | None]:
    """The numbers to nine digits, which a dual value can be trusted for. None for an infinity."""
    distinct, places = np.unique(numbers.ravel() + 0.0, return_inverse=True)
    shown = [None if math.isinf(each) else float(f"{each:.9g}") for each in distinct.tolist()]
    return [shown[place] for place in places.tolist()]
