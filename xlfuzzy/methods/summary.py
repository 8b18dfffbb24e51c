"""Turns a finished search into a Result."""

import numpy as np

from xlfuzzy.methods.search import Search
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.result import ConstraintResult, ObjectiveResult, Result


def summarise(search: Search, notes: list[str]) -> Result:
    model, plan, method = search.model, search.plan, METHODS[search.settings.method]
    count, reached = len(model.sense), search.reached
    weights = search.weights.tolist() if method.uses_weights else [None] * len(reached)

    values = _numbers(model.objectives @ plan)
    best, worst = _numbers(model.sign * search.ends.best), _numbers(model.sign * search.ends.worst)
    degrees = _numbers(reached)
    objectives = tuple(
        ObjectiveResult(
            name=name,
            value=values[i],
            best=best[i],
            worst=worst[i],
            satisfaction=degrees[i],
            attainment=_attainment(model.sense[i], values[i], best[i]),
            weight=weights[i],
        )
        for i, name in enumerate(model.objective_names)
    )
    soft_rows = iter(zip(degrees[count:], weights[count:], strict=True))
    constraints = []
    for name, usage, soft in zip(
        model.constraint_names, _numbers(model.matrix.dot(plan)), model.soft, strict=True
    ):
        satisfaction, weight = next(soft_rows) if soft else (1.0, None)
        constraints.append(
            ConstraintResult(name=name, value=usage, satisfaction=satisfaction, weight=weight)
        )

    alpha, proved = min(degrees), search.space.program.proved
    return Result(
        status="optimal" if proved else "feasible",
        message=_verdict(search, alpha, proved),
        method=search.settings.method,
        alpha=alpha,
        score=_numbers(np.array([method.score(search)]))[0],
        variables=dict(zip(model.variables, _numbers(plan), strict=True)),
        objectives=objectives,
        constraints=tuple(constraints),
        warnings=tuple(notes),
    )


def _numbers(values: Floats) -> list[float]:
    """Fourteen digits, so that 5 is not shown as 4.999999999999999."""
    return [
        value + 0.0 if value.is_integer() else float(f"{value:.14g}") for value in values.tolist()
    ]


def _attainment(sense: str, value: float, best: float) -> float | None:
    if value <= 0 or best <= 0:
        return None
    return value / best if sense == "max" else best / value


def _verdict(search: Search, alpha: float, proved: bool) -> str:
    plan = "The best plan" if proved else "This plan, which is valid but not proved best,"
    if search.settings.method == "crisp" and len(search.model.sense) == 1:
        return f"{plan} meets every limit in full."
    if alpha == 1:
        return f"{plan} meets every goal and limit in full."
    if alpha == 0:
        return f"{plan} leaves at least one goal or limit at its worst acceptable value."
    # Rounded down, or "at least" would not be true.
    percent = np.floor(alpha * 100 + 1e-7)
    if percent == 0:
        return f"{plan} barely satisfies at least one goal or limit."
    return f"{plan} satisfies every goal and limit to at least {percent:.0f}%."
