"""The steps that the methods share in their search for a compromise."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.compromise import piecewise
from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.satisfaction import EndPoints, at_limit, missed, tolerances_used
from xlfuzzy.lp.sensitivity import ShadowPrices
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import quote
from xlfuzzy.reductions.reduced import Reduced

# Under a time limit each phase leaves some time for the next.
TIME_SHARE = 0.7
# Beyond this many curves, their switches would make a tie-break slower than the search.
_MOST_CURVES_IN_A_TIE_BREAK = 40
# The most that a missed limit is satisfied. Any nearer to 1 would be shown as 100%.
_NEARLY_MET = 1 - 1e-8

Pricing = Callable[[FeasibleSet], ShadowPrices | None]
"""Prices the constraints, just after the solve that maximised the score."""


@dataclass
class Task:
    """One solve of one model. `details` gathers further fields of its Result.

    Without `with_breakpoints`, a sweep solves its levels and no more.
    """

    feasible: FeasibleSet
    reduced: Reduced
    settings: Settings
    weights: Floats
    pricing: Pricing | None = None
    with_breakpoints: bool = False
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)


class Search:
    """A method's search in progress: the columns of the satisfactions, and the latest solution.

        gain·x − (best − worst)·met ≥ worst,    0 ≤ met ≤ 1,    its floor ≤ each μ(met)

    A goal whose best equals its worst is held there, with μ = 1.

    Attributes
    ----------
    met
        The columns 1 − u of the objectives and then the soft constraints. With a linear shape,
        that is the satisfaction itself.
    graded
        Which satisfactions can fall at all. A goal that is held has none to lose.
    floors
        The least that each satisfaction may be, in the same order.
    value
        The latest maximum.
    prices, prices_score
        What moving each limit is worth, and whether that is in terms of the method's score.
    """

    def __init__(self, task: Task, ends: EndPoints) -> None:
        self.task, self.feasible, self.reduced, self.ends = (
            task,
            task.feasible,
            task.reduced,
            ends,
        )
        self.settings, self.weights = task.settings, task.weights
        self.solution: Floats = np.zeros(0)
        self.prices: ShadowPrices | None = None
        self.prices_score, self._pricing = True, task.pricing
        program, goals, span = self.feasible.program, self.reduced.goals, ends.best - ends.worst
        sloped, count = span > 0, self.reduced.objective_count
        graded = np.bincount(goals.owner, sloped, count) > 0
        objectives = program.add_columns(count, np.where(graded, 0.0, 1.0), 1.0)
        program.add_rows(
            ends.worst[sloped],
            np.inf,
            (objectives[goals.owner[sloped]], -span[sloped]),
            matrix=Sparse.from_dense(goals.gains[sloped]),
        )
        held = ~sloped & ~goals.typed
        program.rows.hold(self.feasible.gain_rows[held], ends.worst[held])
        self.met = np.concatenate([objectives, self.feasible.row_met[: self.reduced.soft.sum()]])
        self.graded: Bools = np.append(graded, np.ones(len(self.met) - count, dtype=bool))
        shapes = self.reduced.shapes(self.settings)
        self.shapes = replace(shapes, names=np.where(self.graded, shapes.names, "linear"))
        self._curves: Ints | None = None
        self.floors, self.value = self.reduced.floors(self.settings), 0.0
        program.columns.require(self.met, 1 - self.shapes.used(self.floors))

    @property
    def plan(self) -> Floats:
        """The latest solution's values for the user's variables. Only this is ever shown."""
        return self.reduced.plan(self.solution)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """Whether the latest plan is proved best."""
        return "optimal" if self.feasible.is_proved else "feasible"

    @property
    def used(self) -> Floats:
        """The share of each tolerance that the latest plan uses, in the order of `met`."""
        return tolerances_used(self.reduced, self.ends, self.solution)

    @property
    def satisfactions(self) -> Floats:
        """The true satisfactions of the latest plan, in the order of `met`."""
        used = self.used
        degrees = self.shapes.degree(used)
        if np.any((used > 0) & (degrees > _NEARLY_MET)):
            is_missed = missed(self.reduced, self.ends, self.solution)
            degrees[is_missed] = np.minimum(degrees[is_missed], _NEARLY_MET)
        return degrees

    def row_satisfactions(self) -> tuple[Bools, Floats]:
        """Which constraints are soft, and their satisfactions."""
        return self.reduced.soft, self.satisfactions[self.reduced.objective_count :]

    def fuzzy_values(self) -> tuple[Bools, Floats]:
        """Which objectives are fuzzy under the plan, and the four corners of each."""
        source = self.reduced.source
        corners = source.fuzzy_objectives.times(self.plan) + source.objective_constant[:, None]
        return source.fuzzy_objectives.fuzzy_rows, corners

    def binding(self) -> Bools:
        """Which constraints are at their limit or past it."""
        return at_limit(self.reduced, self.solution)

    @property
    def degrees(self) -> Floats:
        """The satisfactions that the result shows, of the objectives and the soft constraints."""
        return np.append(
            self.satisfactions[: self.reduced.objective_count], self.row_satisfactions()[1]
        )

    @property
    def capped_alpha(self) -> float:
        """The least satisfaction, but no more than alpha_max."""
        return min(float(self.satisfactions.min()), self.settings.alpha_max)

    @property
    def mu(self) -> Ints:
        """A column for each satisfaction."""
        program = self.feasible.program
        if self._curves is None or not program.columns.upper[self._curves].all():
            self._curves = piecewise.add_curves(program, self.met, self.shapes)
        return self._curves

    def add_alpha(self) -> Ints:
        """Add the column α, with α ≤ every μ and α ≤ alpha_max."""
        return self.feasible.level_under(self.mu, self.settings.alpha_max)

    def maximise(self, *terms: tuple[Ints, ArrayLike]) -> None:
        """Find the plan that maximises the sum of these (columns, coefficients).

        The first such sum is the method's score, so that is where limits are priced.
        """
        columns = np.concatenate([term[0] for term in terms])
        gains = np.concatenate([np.broadcast_to(gain, len(term)) for term, gain in terms])
        self.solution = self.feasible.maximise(columns, gains, TIME_SHARE)
        self.value = self.feasible.value
        if self._pricing:
            self.prices, self._pricing = self._pricing(self.feasible), None

    def price_instead(self, feasible: FeasibleSet, gains: Floats) -> None:
        """Price the limits by an objective, where the score's prices would say nothing."""
        self.prices, self.prices_score = None, False
        if self.task.pricing is None or self.reduced.source.integer.all():
            return
        program, proved = feasible.program, feasible.program.proved
        with contextlib.suppress(NoPlanError, SolverError):
            gap = gains @ (feasible.maximise(feasible.x, gains, TIME_SHARE) - self.solution)
            # The prices of another plan would be of no use.
            if abs(gap) <= 1e-7 * np.abs(gains) @ np.abs(self.solution):
                self.prices = self.task.pricing(feasible)
        program.proved = proved

    def raise_mean(self, floor: ArrayLike) -> None:
        """The second phase: maximise the mean μ, letting none fall below `floor`."""
        least = np.minimum(1 - self.shapes.used(floor), 1 - np.clip(self.used, 0, 1))
        self.feasible.program.columns.hold(self.met, least)
        if self.used.max() > 1e-10:
            few = self.shapes.curved.sum() <= _MOST_CURVES_IN_A_TIE_BREAK
            self.improve((self.mu if few else self.met, 1.0))

    def first_value(self) -> float:
        """The first objective's value under the plan."""
        return float(self.reduced.values(self.reduced.goals.gains @ self.solution)[0])

    def improve_hidden_gains(self) -> None:
        """Improve what a satisfaction hides, at no cost to anything else.

        That is a goal that is fully met, a corner that is not the worst, or a curve's flat end.
        """
        goals, span = self.reduced.goals, self.ends.best - self.ends.worst
        self._meet_near_misses()
        self._hold_all()
        if len(goals) > self.reduced.objective_count or self.shapes.curved.any():
            computed = (span > 0) & ~goals.typed
            corners = (goals.gains[computed] / span[computed, None]).sum(axis=0)
            self.improve((self.met, 1.0), (self.feasible.x, corners))
            self._hold_all()
        hidden = (
            self.ends.used(goals.gains @ self.solution)
            < np.maximum(self.used[goals.owner] - 2e-6, 0) + 1e-6
        )
        for goal in np.flatnonzero(hidden & goals.typed).tolist():
            try:
                self.solution = self.feasible.optimum(goal, TIME_SHARE)
                self.feasible.hold([goal], self.solution)
            except NoPlanError as stop:
                if stop.status != "unbounded":
                    self.feasible.program.proved = False
                    return
                self.task.notes.append(
                    f"{quote(self.reduced.goal_name(goal))} meets its goal and could improve "
                    "without limit at no cost; a constraint may be missing."
                )

    def _meet_near_misses(self) -> None:
        """Meet in full, where that is free, what is missed by too little for a solver to mind."""
        feasible, columns = self.feasible, self.feasible.program.columns
        for place in np.flatnonzero((self.used > 0) & (self.used < 1e-5)):
            if not missed(self.reduced, self.ends, self.solution)[place]:
                continue
            columns.hold(self.met, 1 - np.clip(self.used, 0, 1))
            with feasible.program.temporary_changes(), contextlib.suppress(NoPlanError):
                columns.require(self.met[[place]], 1.0)
                self.solution = feasible.maximise(self.met, 1.0, TIME_SHARE)

    def _hold_all(self) -> None:
        """Let no later solution be less satisfying, or worse on any goal."""
        self.feasible.program.columns.hold(self.met, 1 - np.clip(self.used, 0, 1))
        self.feasible.hold(np.arange(len(self.reduced.goals)), self.solution)

    def improve(self, *terms: tuple[Ints, ArrayLike], priced: bool = False) -> bool:
        """Maximise a later sum. The latest plan is good enough to show if this fails."""
        self._pricing = self.task.pricing if priced else None
        if priced:
            self.prices, self.prices_score = None, False
        try:
            self.maximise(*terms)
        except NoPlanError:
            self.feasible.program.proved = False
            return False
        return True
