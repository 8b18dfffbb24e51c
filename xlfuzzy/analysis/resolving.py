"""Solves a model again with some edits, so that advice is checked before it is given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.analysis.audit import audit
from xlfuzzy.compromise.chance_set import feasible_set
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.methods.table import choose, prepare, weighting_for
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings


class NoPlan(NamedTuple):
    """A solve that ended with no plan, and why."""

    task: Task
    stop: NoPlanError


@dataclass(frozen=True)
class Resolver:
    """The model and settings as the user gave them, and the way to solve variants of them.

    `search` runs a task's method, and `like` lends its solver and its deadline.
    """

    model: Model
    settings: Settings
    like: Program
    search: Callable[[Task], Search]

    def within(self, seconds: float) -> "Resolver":
        """A copy whose solves share this much time from now."""
        return replace(self, like=self.like.fresh(seconds))

    def solve(self, model: Model, settings: Settings) -> Search | NoPlan | None:
        """The audited search, or why it has no plan. None for a refusal or a solver's failure."""
        method = choose(model, settings.method)
        # The plans of these two do not depend on their tables.
        levels = 2 if method in ("sweep", "cuts") else settings.levels
        settings = replace(settings, method=method, levels=levels)
        try:
            reduced = prepare(model, settings)
            weights = weighting_for(reduced, settings).weights
            task = Task(feasible_set(reduced, self.like.fresh(np.inf)), reduced, settings, weights)
            try:
                audit(search := self.search(task))
            except NoPlanError as stop:
                return NoPlan(task, stop)
        except (InputError, SolverError):
            return None
        return search
