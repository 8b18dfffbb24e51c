"""What moving each limit is worth, in the words and numbers of a Result."""

import math
from typing import NamedTuple

import numpy as np

from xlfuzzy.analysis.objective_prices import (
    is_priced_by_objective,
    moving_tolerances,
    objective_prices,
)
from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.method import Uses
from xlfuzzy.compromise.procedure import is_lone_objective
from xlfuzzy.compromise.search import Search
from xlfuzzy.lp import sensitivity
from xlfuzzy.methods.sweep import has_goal_demand
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.details import Sensitivity

_HELD = (
    "These figures hold each goal's best and worst values as they are. A computed goal moves with "
    "the limits, so solving again may give other figures, and α may even fall."
)
_BALANCED = (
    "These figures keep every limit as satisfied as it is now. Solving again strikes a new balance "
    "with the goal, so the gain may differ, and α may not rise."
)
_SHARES_HELD = "Each tolerance is held at its present amount, though some are shares of a limit."
_SHARES_MOVE = "A tolerance that is a share of its limit moves with it."
_CORNERS = "A fuzzy limit is taken to move by the same amount at every corner."
_KEPT = "An entry of no plan may only mean that a goal which is now met in full would no longer be."
_LONE = "Nothing is traded off here, so the gains are in the objective's own units."
_INSTEAD = {
    "priorities": "The gains are those of the first priority that is not met in full, or the last.",
    "jimenez": "The gains are those of the objective's expected value, at the degree chosen. "
    "Solving again may choose another degree.",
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
_CONFIDENCE = (
    "The confidence is held, and a vague limit moves with all its spread. Each rate is an "
    "estimate, and holds for small moves only."
)
_UNSETTLED = (
    "Many limits bind at once here, and {:,} were not settled on both sides: where the allowable "
    "move is 0, the result may be worse than the figure."
)


class PriceReport(NamedTuple):
    """The fields of a Result that say what each limit is worth.

    `prices` are always gains in the score. The note says where `sensitivity` has others.
    """

    prices: dict[str, float]
    objective_prices: dict[str, float]
    sensitivity: tuple[Sensitivity, ...] = ()
    sensitivity_note: str | None = None
    objective_sensitivity: tuple[Sensitivity, ...] = ()
    objective_sensitivity_note: str | None = None


def shadow_prices(feasible: FeasibleSet) -> sensitivity.ShadowPrices | None:
    """The price of each constraint at the latest solve, or None.

    A plan that is not proved best has no meaningful duals, unless whole numbers are held.
    """
    program, count = feasible.program, len(feasible.reduced.soft)
    if not count or not (program.proved or program.is_mixed):
        return None
    return feasible.shadow_prices()


def goals_move(search: Search) -> bool:
    """Whether the plan depends on best or worst values that are computed from the limits."""
    goals, method = search.reduced.goals, search.settings.method
    if method in ("cuts", "fully-fuzzy", "jimenez") or (method == "crisp" and len(goals) == 1):
        return False
    if method == "sweep" and len(goals) == 1:
        return not goals.typed[0] and has_goal_demand(search)
    if is_lone_objective(search):
        # Another limit could make a tolerance worth using, or set the corners against each other.
        return len(goals) > 1 or bool(search.reduced.soft.any() and not goals.typed[0])
    return not goals.typed.all()


def price_report(search: Search) -> PriceReport:
    """A search's shadow prices by name, with a note on how to read them."""
    report = _score_report(search)
    if (found := objective_prices(search)) is None:
        return report
    is_own, has_shares = is_priced_by_objective(search), bool(moving_tolerances(search).any())
    if is_own and not report.sensitivity:
        return report
    names = search.reduced.source.constraint_names
    report = report._replace(objective_prices=_worth(names, found))
    if not (has_shares if is_own else goals_move(search)):
        return report
    rows = _rows(names, found)
    notes = (_BALANCED * goals_move(search), _SHARES_MOVE * has_shares, *_caveats(search, rows))
    return report._replace(
        objective_sensitivity=rows, objective_sensitivity_note=" ".join(filter(None, notes))
    )


def _score_report(search: Search) -> PriceReport:
    """The prices that the search itself found."""
    source, is_curved = search.reduced.source, bool(search.shapes.curved.any())
    method, is_whole = search.settings.method, bool(source.integer.all())
    # The slope of a straight piece is not that of the curve which it follows.
    is_known = not (is_curved and METHODS[method].adds_satisfactions)
    if search.prices is None or not is_known or (is_whole and (search.prices.slope <= 0).all()):
        is_all_whole = search.task.pricing and is_whole and len(source.rhs)
        return PriceReport(
            {}, {}, sensitivity_note=_ALL_WHOLE if is_all_whole and not is_curved else None
        )
    slope, reach, _ = found = search.prices
    names = source.constraint_names
    rows = _rows(names, found._replace(reach=np.where(is_curved & (slope != 0), 0.0, reach)))
    instead = "" if method != "jimenez" and is_lone_objective(search) else method
    if search.prices_score:
        keeps = len(search.reduced.goals) > 1 and not search.graded.all()
    else:
        keeps = instead == "priorities"
    notes = (
        "" if search.prices_score else _INSTEAD.get(instead, _LONE),
        (_BALANCED if is_priced_by_objective(search) else _HELD) if goals_move(search) else "",
        _KEPT if keeps and np.isinf(slope).any() else "",
        _SHARES_HELD if moving_tolerances(search).any() else "",
        _CURVED if is_curved else "",
        *_caveats(search, rows),
    )
    worth = _worth(names, found) if search.prices_score else {}
    return PriceReport(worth, {}, rows, " ".join(filter(None, notes)) or None)


def _caveats(search: Search, rows: tuple[Sensitivity, ...]) -> tuple[str, ...]:
    """The notes that go with prices in any units."""
    has_spreads = Uses.SPREADS in METHODS[search.settings.method].uses
    if search.reduced.risks:
        return _CONFIDENCE, _WHOLE if search.reduced.columns.integer.any() else ""
    unsettled = sum(not row.exact for row in rows)
    return (
        _CORNERS if has_spreads and search.reduced.source.fuzzy_limit.any() else "",
        _WHOLE if search.reduced.columns.integer.any() else "",
        _UNSETTLED.format(unsettled) if unsettled else "",
    )


def _rows(names: tuple[str, ...], prices: sensitivity.ShadowPrices) -> tuple[Sensitivity, ...]:
    gains, moves, exact = _shown(prices.slope), _shown(prices.reach), prices.exact.tolist()
    return tuple(
        Sensitivity(
            name=name,
            gain_if_raised=gains[2 * row],
            allowable_increase=moves[2 * row],
            gain_if_lowered=gains[2 * row + 1],
            allowable_decrease=moves[2 * row + 1],
            exact=is_exact,
        )
        for row, (name, is_exact) in enumerate(zip(names, map(all, exact), strict=True))
    )


def _worth(names: tuple[str, ...], prices: sensitivity.ShadowPrices) -> dict[str, float]:
    """The gain for each unit, of the limits that are known to have one."""
    places = np.flatnonzero(prices.exact & (prices.slope > 0))
    gains = zip(places.tolist(), _shown(prices.slope.ravel()[places]), strict=True)
    return {names[place // 2]: gain for place, gain in gains if gain}


def _shown(numbers: Floats) -> list[float | None]:
    """The numbers to nine digits, which a dual value can be trusted for. None for an infinity."""
    distinct, places = np.unique(numbers.ravel() + 0.0, return_inverse=True)
    shown = [None if math.isinf(each) else float(f"{each:.9g}") for each in distinct.tolist()]
    return [shown[place] for place in places.tolist()]
