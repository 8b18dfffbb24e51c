"""Solves one model by every method that applies to it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlfuzzy.analysis.results import summarise
from xlfuzzy.analysis.risk import stress_of_plan, with_verdict
from xlfuzzy.compromise.method import UnsuitedError
from xlfuzzy.compromise.search import Search
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.safety_cost import with_safety_cost
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.stress import Stress
from xlfuzzy.solving import SolveJob


def compare(model: Model, /, **settings: object) -> list[Result]:
    """One `Result` for each method that applies. Their scores are not comparable.

    >>> model = Model([2, 3], "min", [[1, 1]], "=", 100, tolerance=10)
    >>> {result.method: result.variables["x1"] for result in compare(model)}["max-min"]
    95.0

    The crisp plan's satisfactions are measured on the same scales as those of max-min. With a
    `confidence`, only the methods that take it are compared, beside the crisp plan.
    """
    return compare_methods(model, Settings.read(settings))


def compare_methods(
    model: Model,
    settings: Settings,
    progress: Callable[[str], None] = lambda _: None,
    locate: Callable[[Fault], Fault] = lambda fault: fault,
) -> list[Result]:
    """`compare` with checked settings. `progress` is given each method's name in turn."""
    results, reference, refusals, unused = list[Result](), None, [], []
    tests: dict[object, Stress | None] = {}
    for name in METHODS:
        if results and name != "crisp" and _settles_confidence(results[0]):
            continue
        try:
            # The plans of these two do not depend on their tables, which are kept short.
            levels = 2 if name in ("sweep", "cuts") else settings.levels
            solving = SolveJob(model, replace(settings, method=name, levels=levels), locate)
            if not solving.is_worth_comparing:
                continue
            progress(name)
            result = replace(solving.result(with_prices=False), sweep=())
        except UnsuitedError as error:
            refusals.append(error)
            continue
        reference = solving.search if name == "max-min" else reference
        if name in ("cuts", "crisp") and reference and solving.search:
            result = _on_fuzzy_scales(result, solving.search, reference)
        if result.has_plan:
            # Methods often agree, and the same plan fares the same.
            if (key := _test_key(result)) not in tests:
                tests[key] = stress_of_plan(result, model, settings)
            result = with_verdict(result, model, settings, tests[key], advise=not results)
        results.append(result)
        unused.append(solving.unused_settings)
    if not results:
        raise refusals[0]
    crisp = next((each for each in results if each.method == "crisp"), None)
    results = [with_safety_cost(each, crisp, model) for each in results]
    return _without_used_settings(results, unused)


def _settles_confidence(result: Result) -> bool:
    """Whether the other methods would only repeat this search for a plan that holds.

    They would if the confidence cannot be reached, or if there is nothing to trade off.
    """
    traded = len(result.objectives) + sum(row.soft for row in result.constraints)
    return bool(result.confidence) and (
        traded == 1 if result.has_plan else result.status == "infeasible"
    )


def _test_key(result: Result) -> object:
    """All of a result that its stress test depends on."""
    used = result.confidence and tuple(row.tolerance_used for row in result.constraints)
    return tuple(result.variables.values()), used


def _without_used_settings(results: list[Result], unused: list[dict[str, str]]) -> list[Result]:
    """The results, less the warnings of unused settings that some method does use."""
    used = {
        text for each in unused for key, text in each.items() if any(key not in u for u in unused)
    }
    return [replace(r, warnings=tuple(w for w in r.warnings if w not in used)) for r in results]


def _on_fuzzy_scales(result: Result, crisp: Search, reference: Search) -> Result:
    """A crisp result with its satisfactions measured as max-min's are.

    On its own scales the crisp plan would look the most satisfying of all.
    """
    reference.solution = solution = reference.reduced.solution(crisp.plan)
    fresh = summarise(reference, reference.task)
    rows = reference.reduced.rows
    breach = rows.overrun(solution, 1.0) > 1e-7 * rows.matrix.size(solution)
    broken = set(rows.owner[breach].tolist())
    constraints = [
        replace(each, satisfaction=0.0) if row in broken else each
        for row, each in enumerate(fresh.constraints)
    ]
    counted = [
        c for row, c in enumerate(constraints) if reference.reduced.soft[row] or row in broken
    ]
    degrees = [each.satisfaction for each in fresh.objectives] + [c.satisfaction for c in counted]
    scales = "the fuzzy goals and limits" + " with safety margins" * bool(reference.reduced.risks)
    return replace(
        result,
        message=(
            f"{result.message} Measured against {scales}, as it is here, its least satisfaction "
            f"is {show_share(min(degrees))}."
        ),
        alpha=min(degrees),
        mean_satisfaction=float(np.mean(degrees)),
        objectives=fresh.objectives,
        constraints=tuple(constraints),
    )
