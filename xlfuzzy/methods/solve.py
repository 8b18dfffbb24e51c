"""Solves a model: end points, then the method, then free gains, then the last check."""

from dataclasses import replace

import numpy as np

from xlfuzzy.lp.problem import SolverError
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers import find_solver
from xlfuzzy.lp.verdict import Clock
from xlfuzzy.methods import crisp, explain
from xlfuzzy.methods.audit import audit
from xlfuzzy.methods.end_points import end_points
from xlfuzzy.methods.search import Search
from xlfuzzy.methods.space import NoPlanError, Space
from xlfuzzy.methods.summary import summarise
from xlfuzzy.methods.table import METHODS, choose
from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import listing, quote


def solve(model: Model, /, **settings: object) -> Result:
    """Find the plan that best satisfies a model.

    >>> model = Model([2, 3], "min", [[1, 1]], "=", 100, tolerance=10)
    >>> result = solve(model, method="max-min")
    >>> result.status, result.alpha, result.variables
    ('optimal', 0.5, {'x1': 95.0, 'x2': 0.0})

    The keywords are the workbook's settings. A model with no plan is a `Result` too, whose
    `status` and `message` say why. Bad settings raise `InputError`.
    """
    return Solving(model, Settings.read(settings)).result()


class _FloorTooHighError(Exception):
    """There are plans, but none reaches alpha_min."""


class Solving:
    """One model's program, shared by its solve and its crisp baseline, under one time limit."""

    def __init__(self, model: Model, settings: Settings) -> None:
        self._settings = replace(settings, method=choose(model, settings.method))
        solver = find_solver(settings.solver, settings.mip_gap)
        self._space = Space(model, Program(solver, Clock(settings.time_limit)))

    def advice(self) -> list[str]:
        """Warnings about inputs that will have no effect."""
        model, name = self._space.model, self._settings.method
        notes = []
        if name == "crisp" and model.soft_goal.any():
            notes.append(
                "The method crisp sets aside goals that have a tolerance, so satisfactions are "
                "measured against computed best and worst values."
            )
        if not METHODS[name].uses_weights and not np.isnan(model.given_weights).all():
            notes.append(f"The method {name} does not use the weights.")
        if not METHODS[name].uses_alpha and self._settings.alpha_max < 1:
            notes.append(f"The method {name} does not optimise α, so alpha_max has no effect.")
        empty = np.diff(model.matrix.starts()) == 0
        idle = ~model.soft & (model.weight > 0)
        for rows, text in (
            (idle, "A weight counts only where there is a tolerance, so not for {}."),
            (empty, "There are no coefficients in the constraint {}."),
        ):
            if rows.any():
                names = (quote(model.constraint_names[row]) for row in np.flatnonzero(rows))
                notes.append(text.format(listing(names)))
        return notes

    def result(self) -> Result:
        result = self._solve(self._settings)
        return replace(result, warnings=(*self.advice(), *result.warnings))

    def baseline(self) -> Result | None:
        """The crisp plan to compare with, or None where the plan itself is the crisp one."""
        if self._settings.method == "crisp" or not self._space.model.is_fuzzy:
            return None
        bounds = "auto" if self._settings.bounds == "zero" else self._settings.bounds
        return self._solve(Settings(method="crisp", bounds=bounds))

    def _solve(self, settings: Settings) -> Result:
        space, model, notes = self._space, self._space.model, list[str]()
        space.program.proved = True
        with space.program.trial():
            if settings.method == "crisp":
                model = model.without_tolerances()
                space.program.columns.require(space.row_satisfaction, 1.0)
            try:
                search = self._search(model, settings, notes)
                audit(search)
            except _FloorTooHighError as floor:
                result = Result(status="infeasible", message=str(floor))
            except NoPlanError as stop:
                result = Result(status=stop.status, message=self._why(stop, model, settings))
            except SolverError as error:
                advice = "bring very large and very small numbers closer, or try another solver"
                fault = Fault(f"{error}; {advice}.")
                result = Result(status="error", message="The solver failed.", errors=(fault,))
            else:
                if not space.program.proved:
                    notes.append(
                        "The search stopped short of a proof, so a better plan may exist, and "
                        "computed best and worst values may be inexact. If time_limit or mip_gap "
                        "is set, clear it for an exact answer."
                    )
                return summarise(search, notes)
        return replace(result, method=settings.method)

    def _search(self, model: Model, settings: Settings, notes: list[str]) -> Search:
        try:
            return self._attempt(model, settings, model.hard_goal, notes)
        except NoPlanError as stop:
            mixed = model.soft_goal.any() and np.isnan(model.goal).any()
            if stop.status == "timeout" or not mixed:
                raise
        # End points that ignore the typed goals can be infinite, or shut out every plan.
        notes[:] = [
            "Best and worst values are computed among the plans that are within the tolerance "
            "of every typed goal."
        ]
        return self._attempt(model, settings, ~np.isnan(model.goal), notes)

    def _attempt(
        self, model: Model, settings: Settings, firm_goals: Bools, notes: list[str]
    ) -> Search:
        space = self._space
        with space.program.trial():
            space.require_goals(firm_goals)
            if settings.method == "crisp" and len(model.sense) == 1:
                return crisp.single_optimum(space, model, settings)
            ends = end_points(space, model, settings.bounds, notes)
            try:
                with space.program.trial():
                    search = Search(space, model, ends, settings)
                    METHODS[settings.method].run(search)
                    search.take_free_gains(notes)
                    return search
            except NoPlanError as stop:
                if stop.status == "infeasible" and settings.alpha_min > 0:
                    alpha = explain.best_alpha(space, model, ends, settings)
                    if alpha is not None:
                        why = explain.floor_too_high(
                            settings.alpha_min, alpha, space.program.proved
                        )
                        raise _FloorTooHighError(why) from stop
                raise

    def _why(self, stop: NoPlanError, model: Model, settings: Settings) -> str:
        if stop.status == "unbounded":
            return explain.unbounded(model, stop)
        if stop.status == "infeasible":
            return explain.infeasible(self._space, model, settings)
        return explain.TIMEOUT
