"""Solves a model: crisp goals and rows, then the method, then the last check."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlfuzzy.analysis import empty_plan, why_no_plan
from xlfuzzy.analysis.advice import advice
from xlfuzzy.analysis.audit import audit
from xlfuzzy.analysis.interpretation import interpretation
from xlfuzzy.analysis.loosening import with_advice
from xlfuzzy.analysis.prices import shadow_prices
from xlfuzzy.analysis.resolving import Resolver
from xlfuzzy.analysis.results import summarise
from xlfuzzy.analysis.risk import with_stress_test
from xlfuzzy.analysis.unused import unused_inputs, unused_settings
from xlfuzzy.compromise.chance_set import feasible_set
from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.lookup import find_solver
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.lp.solvers.status import Deadline
from xlfuzzy.methods.table import METHODS, choose, prepare, weighting_for
from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.safety_cost import with_safety_cost
from xlfuzzy.model.settings import Settings

__all__ = ["SolveJob", "solve", "with_stress_test"]

_NOT_PROVED = (
    "The search stopped short of a proof, so a better plan may exist, and computed best and worst "
    "values may be inexact. If time_limit or mip_gap is set, clear it for an exact answer."
)


def solve(model: Model, /, **settings: object) -> Result:
    """Find the plan that best satisfies a model.

    >>> model = Model([2, 3], "min", [[1, 1]], "=", 100, tolerance=10)
    >>> result = solve(model, method="max-min")
    >>> result.status, result.alpha, result.variables
    ('optimal', 0.5, {'x1': 95.0, 'x2': 0.0})

    The keywords are the workbook's settings. A model with no plan is a `Result` too, whose
    `status` and `message` say why. Bad settings raise `InputError`.
    """
    job = SolveJob(model, Settings.read(settings))
    result = job.result()
    if result.confidence and result.has_plan:
        return with_safety_cost(result, job.baseline(), model)
    return result


class SolveJob:
    """One model's solve and its crisp baseline, under one time limit.

    `locate` gives a cell to a warning. `search` is there once a plan has been found.
    """

    def __init__(
        self, model: Model, settings: Settings, locate: Callable[[Fault], Fault] = lambda f: f
    ) -> None:
        self._typed_settings = settings
        self.settings = settings = replace(settings, method=choose(model, settings.method))
        self.search: Search | None = None
        self._typed = model
        self._solver, self._deadline = (
            find_solver(settings.solver, settings.mip_gap),
            Deadline(settings.time_limit),
        )
        self._reduced = prepare(model, settings)
        self._weighting = weighting_for(self._reduced, settings)
        self._feasible: FeasibleSet | None = None
        located = (locate(fault) for fault in self._weighting.advice)
        self.unused_settings = unused_settings(model, self._reduced, settings)
        self.advice = (
            *unused_inputs(self._reduced, settings),
            *self.unused_settings.values(),
            *advice(self._reduced, settings),
            *(str(f) if f.cell else f.message for f in located),
        )

    @property
    def is_worth_comparing(self) -> bool:
        return METHODS[self.settings.method].is_worth_comparing(self._reduced)

    def result(self, *, with_prices: bool = True) -> Result:
        """Solve the model. Without prices there are no breakpoints and no stress test either."""
        self._feasible = feasible_set(self._reduced, Program(self._solver, self._deadline))
        task = Task(
            self._feasible,
            self._reduced,
            self.settings,
            self._weighting.weights,
            shadow_prices if with_prices else None,
            with_breakpoints=with_prices,
        )
        resolver = Resolver(self._typed, self._typed_settings, self._feasible.program, _search)
        result, self.search = _solve(task, resolver)
        if self.search and with_prices:
            result = with_advice(result, self.search, resolver)
        result = self._with_empty_verdict(result)
        if result.has_plan and (wanted := self._reduced.confidence):
            result = replace(result, confidence=Confidence(wanted=wanted, reached=math.nan))
        if with_prices:
            result = with_stress_test(result, self._typed, self.settings, self._deadline)
        return replace(
            result,
            ahp=self._weighting.ahp,
            interpretation=tuple(interpretation(self._reduced, self.settings)),
            warnings=(*self.advice, *result.warnings),
        )

    def baseline(self) -> Result | None:
        """The crisp plan to compare with. None if the plan is that one, or has no objective."""
        source, feasible = self._typed, self._feasible
        if self.settings.method in ("crisp", "cuts") or not source.is_fuzzy or not source.sense:
            return None
        bounds = "auto" if self.settings.bounds == "zero" else self.settings.bounds
        settings = Settings(method="crisp", bounds=bounds)
        reduced = prepare(source, settings).without_floors()
        has_own_rows = self._reduced.helpers or not METHODS[self.settings.method].reads_coefficients
        if feasible is None or source.has_fuzzy_numbers or has_own_rows:
            feasible = FeasibleSet(reduced, Program(self._solver.fresh(), self._deadline))
        with feasible.program.temporary_changes():
            feasible.program.columns.require(feasible.row_met, 1.0)
            result = _solve(Task(feasible, reduced, settings, np.zeros(0)))[0]
        return with_stress_test(result, source, self.settings, self._deadline)

    def _with_empty_verdict(self, result: Result) -> Result:
        """The result, which says so if its plan does nothing because of the spreads."""
        source, settings = self._typed, empty_plan.without_spreads(self.settings)
        is_vague = source.has_fuzzy_numbers and settings != self.settings
        if not (is_vague and source.sense and empty_plan.is_empty(source, result)):
            return result
        try:
            reduced = prepare(source, settings)
            feasible = FeasibleSet(reduced, Program(self._solver.fresh(), self._deadline))
            weights = weighting_for(reduced, settings).weights
            likely = _solve(Task(feasible, reduced, settings, weights))[0]
        except InputError:
            # Settings that suit the vague model need not suit the plain one.
            return result
        return empty_plan.with_empty_verdict(result, likely, self._reduced, self.settings)


def _solve(task: Task, resolver: Resolver | None = None) -> tuple[Result, Search | None]:
    """Search, audit the plan and make the Result. The search is None if there is no plan.

    Cures for no plan are sought only with a `resolver`.
    """
    program, method = task.feasible.program, task.settings.method
    program.proved, program.unproved_rows = True, set()
    try:
        search = _search(task)
        audit(search)
    except NoPlanError as stop:
        message = why_no_plan.explain(task, stop, resolver)
        warnings = why_no_plan.big_m_warnings(task)
        return Result(
            status=stop.status,
            message=message,
            method=method,
            warnings=warnings,
            **task.details,
        ), None
    except SolverError as error:
        fault = Fault(
            f"{error}; bring very large and very small numbers closer, or try another solver."
        )
        return Result(
            status="error", message="The solver failed.", method=method, errors=(fault,)
        ), None
    if not program.proved:
        task.notes += why_no_plan.big_m_warnings(task) or [_NOT_PROVED]
    return summarise(search, task), search


def _search(task: Task) -> Search:
    """Run the method, and if it finds no plan, once more within every typed goal's tolerance."""
    goals = task.reduced.goals
    try:
        return _attempt(task, goals.hard)
    except NoPlanError as stop:
        mixed = (goals.typed & ~goals.hard).any() and not goals.typed.all()
        if stop.status == "timeout" or stop.why or not mixed:
            raise
    # End points that ignore the typed goals can be infinite, or shut out every plan.
    task.notes[:] = [
        "Best and worst values are computed among the plans that are within the tolerance "
        "of every typed goal."
    ]
    return _attempt(task, goals.typed)


def _attempt(task: Task, firm_goals: Bools) -> Search:
    with task.feasible.program.temporary_changes():
        task.feasible.require_goals(firm_goals)
        return METHODS[task.settings.method].find(task)
