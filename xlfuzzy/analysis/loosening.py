"""Which limits to loosen, with no more said of the gain than solving again will bear out.

A price is a promise only while nothing else moves with the limit. A computed goal does, and so may
a tolerance or a spread. There the advice is tried out, if the model is small enough.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.analysis.objective_prices import is_priced_by_objective, moving_tolerances
from xlfuzzy.analysis.prices import goals_move
from xlfuzzy.analysis.resolving import Resolver
from xlfuzzy.analysis.results import summarise
from xlfuzzy.compromise.method import Uses
from xlfuzzy.compromise.search import Search
from xlfuzzy.fuzzy.number import has_spread, most_likely
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.changes import Change, changed
from xlfuzzy.model.details import Advice, Sensitivity
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import rounded, rounded_down

_MOST_ADVISED, _MOST_TRIED, _SECONDS = 4, 3, 2
# Up to this many coefficients and whole numbers, a further solve is quick.
_SMALL_SIZE, _FEW_WHOLE, _SIZE_OF_A_RISK = 2000, 50, 20


def with_advice(result: Result, search: Search, resolver: Resolver) -> Result:
    """The result with the limits that are worth loosening."""
    source = search.reduced.source
    # Held satisfactions can block a gain that the method would find by shifting them.
    in_objective = _ranked(result, source, result.objective_sensitivity)
    if not (ranked := in_objective or _ranked(result, source, result.sensitivity)):
        return result
    is_firm = _has_firm_price(search)
    is_mixed = bool(search.reduced.columns.integer.any())
    rates = [
        replace(each, basis="rate", may_be_more=is_mixed) for row, each in ranked if is_firm[row]
    ]
    if is_firm[ranked[0][0]]:
        return replace(result, advice=tuple(rates))
    if not _is_small(search):
        advice = ranked[0][1] if in_objective else replace(ranked[0][1], amount=None, gain=None)
        return replace(result, advice=(advice,))
    resolver = resolver.within(_SECONDS)
    tried = (_tried(result, search, resolver, *each) for each in ranked[:_MOST_TRIED])
    first = next(filter(None, tried), None)
    return replace(result, advice=(first,) if first else tuple(rates))


def _ranked(
    result: Result, model: Model, rows: tuple[Sensitivity, ...]
) -> list[tuple[int, Advice]]:
    """The few limits with the highest price, by the gain from moving each by 1%.

    An equality is left out, as an objective would gain by simply making less of a total. Only
    where there is no objective is a soft one a target that may be moved.
    """
    found = []
    for row, each in enumerate(rows):
        is_raised = (each.gain_if_raised or 0) > 0
        gain = each.gain_if_raised if is_raised else each.gain_if_lowered
        if not gain or gain < 0:
            continue
        limit = result.constraints[row]
        reach = each.allowable_increase if is_raised else each.allowable_decrease
        is_total = model.relation[row] == "=" and (model.sense or not limit.soft)
        if not is_total and (each.exact or reach != 0):
            found.append((-gain * abs(limit.value), -gain, row, is_raised, reach))
    return [
        (
            row,
            Advice(
                name=model.constraint_names[row],
                direction="raise" if is_raised else "lower",
                basis="estimate",
                amount=reach and rounded_down(reach),
                gain=-loss,
            ),
        )
        for _, loss, row, is_raised, reach in sorted(found)[:_MOST_ADVISED]
    ]


def _has_firm_price(search: Search) -> Bools:
    """The constraints whose price, within its range, is what solving again gives."""
    source, method = search.reduced.source, search.settings.method
    is_firm = search.status == "optimal" and not (
        goals_move(search) or search.shapes.curved.any() or method == "jimenez"
    )
    reads_spreads = method != "cuts" and Uses.SPREADS in METHODS[method].uses
    spreads = has_spread(source.stated.limits) & reads_spreads
    shares = moving_tolerances(search) & (not is_priced_by_objective(search))
    return ~spreads & ~shares & is_firm


def _is_small(search: Search) -> bool:
    source = search.reduced.source
    size = len(search.reduced.rows.matrix.values) + len(source.variables)
    if risks := search.reduced.risks:
        size += _SIZE_OF_A_RISK * len(risks.limits.linear.rows) * (4 if source.integer.any() else 1)
    return size <= _SMALL_SIZE and bool(source.integer.sum() <= _FEW_WHOLE)


def _tried(
    result: Result, search: Search, resolver: Resolver, row: int, advice: Advice
) -> Advice | None:
    """What comes of loosening one limit by a round amount. None unless the plan is better."""
    model = resolver.model
    size = abs(float(most_likely(model.stated.limits[row])) or result.constraints[row].value) or 10
    step = rounded_down(float(np.clip(advice.amount or np.inf, size / 100, size / 10)), 1)
    if model.integer.any() and size >= 1 and float(size).is_integer():
        step = max(step, 1.0)
    move = Change("limit", row, step if advice.direction == "raise" else -step)
    moved, settings = changed(model, resolver.settings, [move], spreads_follow=True)
    outcome = resolver.solve(moved, settings)
    if not isinstance(outcome, Search):
        return None
    after = summarise(outcome, outcome.task)
    if not outcome.feasible.program.proved or not _is_better(after, result, search):
        return None
    a, b, c, d = rounded(moved.stated.limits[row])
    return replace(
        advice,
        basis="solved",
        amount=step,
        gain=None,
        limit=None if row in model.stated.limit_terms.rows else (a, b, c, d),
        objectives=tuple(each.value for each in after.objectives),
        alpha=after.alpha,
        score=after.score,
    )


def _is_better(after: Result, before: Result, search: Search) -> bool:
    """Whether the new plan is the better, by a measure that has not moved with the limit."""
    noise = max(2 * search.feasible.precision, 1e-6)
    if goals_move(search) or is_priced_by_objective(search):
        pairs = zip(search.reduced.source.sign, after.objectives, before.objectives, strict=True)
        gains = (
            sign * (new.value - old.value) / (abs(old.best - old.worst) or abs(old.value) or 1)
            for sign, new, old in pairs
        )
        return bool(sum(gains) > noise)
    scores = (
        [each.satisfaction for each in r.priorities] or [r.score or 0] for r in (after, before)
    )
    differences = [new - old for new, old in zip(*scores, strict=True) if abs(new - old) > noise]
    return bool(differences) and differences[0] > 0
