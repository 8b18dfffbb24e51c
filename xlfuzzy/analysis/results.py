"""Turns a finished search into a Result."""

import numpy as np

from xlfuzzy.analysis.prices import price_report
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.details import Corner
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import ConstraintResult, ObjectiveResult, Result
from xlfuzzy.model.rounding import rounded

_BEST, _FOUND = "The best plan", "The best plan found"
_VALID = "This plan, which is valid but not proved best,"


def summarise(search: Search, task: Task) -> Result:
    """The Result of a search that found a plan."""
    source, plan, name = search.reduced.source, search.plan, task.settings.method
    count, soft, degrees = len(source.sense), search.row_satisfactions()[0], rounded(search.degrees)
    weights = search.weights.tolist() or [None] * len(degrees)

    soft_rows = iter(zip(degrees[count:], weights[count:], strict=True))
    constraints = []
    usage, binding = _usage(source, plan), search.binding().tolist()
    used = np.zeros(len(soft))
    used[search.reduced.soft] = np.clip(search.used[count:], 0.0, 1.0)
    shares = rounded(used)
    for row, is_soft in enumerate(soft.tolist()):
        degree, weight = next(soft_rows) if is_soft else (1.0, None)
        constraints.append(
            ConstraintResult(
                name=source.constraint_names[row],
                value=usage[row],
                satisfaction=degree,
                weight=weight,
                soft=is_soft,
                binding=binding[row] or degree < 1,
                tolerance_used=shares[row],
            )
        )

    corners, proved = _corners(search), search.feasible.program.proved
    objectives = [_objective(search, i, corners, degrees[i], weights[i]) for i in range(count)]
    opening = _FOUND if search.reduced.risks else _BEST if proved else _VALID
    return Result(
        status=search.status,
        message=f"{opening} {METHODS[name].verdict(search)}",
        method=name,
        alpha=min(degrees),
        score=rounded(np.array([METHODS[name].score(search)]))[0],
        variables=dict(zip(source.variables, rounded(plan), strict=True)),
        objectives=tuple(objectives),
        constraints=tuple(constraints),
        mean_satisfaction=rounded(np.mean(degrees, keepdims=True))[0],
        corners=tuple(c for c in corners if sum(c.objective == o.objective for o in corners) > 1),
        warnings=tuple(dict.fromkeys(task.notes)),
        **price_report(search)._asdict(),
        **task.details,
    )


def _usage(source: Model, plan: Floats) -> list[float]:
    """Each constraint's left side. A stock that a constant brings to 0 is not shown as 1e-14."""
    offset = source.stated.offset(plan)
    usage = source.matrix.dot(plan) + offset
    return rounded(np.where(np.abs(usage) > 1e-12 * np.abs(offset), usage, 0.0))


def _corners(search: Search) -> list[Corner]:
    """The value, end points and satisfaction of each crisp goal."""
    reduced, ends = search.reduced, search.ends
    gains = reduced.goals.gains @ search.solution
    degrees = rounded(search.shapes[reduced.goals.owner].degree(ends.used(gains)))
    values, best, worst = (rounded(reduced.values(each)) for each in (gains, ends.best, ends.worst))
    return [
        Corner(
            objective=reduced.goal_name(goal),
            corner=corner,
            value=values[goal],
            best=best[goal],
            worst=worst[goal],
            satisfaction=degrees[goal],
        )
        for goal, corner in enumerate(reduced.goals.corner)
    ]


def _objective(
    search: Search, place: int, corners: list[Corner], degree: float, weight: float | None
) -> ObjectiveResult:
    """One objective's result.

    Its best and worst are those of its most likely goal, or the middle of the core's two.
    """
    source = search.reduced.source
    name, constant = source.objective_names[place], source.objective_constant[place]
    core = [
        (each.value, each.best, each.worst)
        for each, is_core in zip(corners, search.reduced.goals.is_core, strict=True)
        if each.objective == name and is_core
    ]
    ranked, best, worst = rounded(np.mean(core, axis=0))
    is_fuzzy, fuzzy_values = search.fuzzy_values()
    a, b, c, d = rounded(fuzzy_values[place])
    attainment = None
    if ranked > 0 and best > 0:
        attainment = ranked / best if source.sense[place] == "max" else best / ranked
    return ObjectiveResult(
        name=name,
        value=rounded(source.objectives[[place]] @ search.plan + constant)[0],
        fuzzy_value=(a, b, c, d) if is_fuzzy[place] else None,
        best=best,
        worst=worst,
        satisfaction=degree,
        attainment=attainment,
        weight=weight,
    )
