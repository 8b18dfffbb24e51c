"""Finds edits that give a plan to a model that has none, and checks each by solving again.

The rows alone do not settle it: a computed goal moves with them, and then may miss its floor.
"""

import contextlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from xlfuzzy.analysis import cure_guesses
from xlfuzzy.analysis.conflict import find_conflict
from xlfuzzy.analysis.cure_guesses import Guesses
from xlfuzzy.analysis.resolving import NoPlan, Resolver
from xlfuzzy.analysis.unreached import limit_guesses
from xlfuzzy.compromise.chance_set import UnreachedError
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.search import Search
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.model.changes import ADDED, Change, changed
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded_up
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import with_fields

_SECONDS = 15
_SMALL_SIZE, _STALLED_SECONDS = 500, 3
_MOST_STEPS = 6
# A first figure that fails is multiplied by these in turn.
_GROWTH = (1.002, 2.0, 8.0)
# A figure at the very edge leaves a single plan, which the solver may lose to rounding.
_MARGIN = 1 + 3e-7


@dataclass
class Cures:
    """Edits that give a plan, with their amounts as they are to be printed.

    Attributes
    ----------
    changes, is_joint
        Each is enough alone, unless `is_joint`: then all are needed.
    precise
        By item, an extra tolerance to more digits than are printed.
    unbounded
        Set if the joint edits end the conflict only for the objective to have no end.
    is_checked
        False if time ran out, so that the figures come from the rows alone.
    """

    changes: list[Change] = field(default_factory=list)
    is_joint: bool = False
    precise: dict[int, float] = field(default_factory=dict)
    unbounded: NoPlan | None = None
    is_checked: bool = True


def find_cures(resolver: Resolver, failure: NoPlan, conflict: list[int] | None) -> Cures:
    """The cures for a failed solve. `conflict` has the rows that cannot hold together, if any."""
    finder = _CureFinder(resolver.within(_SECONDS))
    with contextlib.suppress(NoPlanError, SolverError):
        finder.find(failure, conflict)
    return finder.cures


class _CureFinder:
    """Tries single edits. Where none is enough, it takes one step and looks again from there."""

    def __init__(self, resolver: Resolver) -> None:
        self.cures, self._resolver, self._steps = Cures(), resolver, list[Change]()

    def find(self, failure: NoPlan, conflict: list[int] | None) -> None:
        cures, resolver = self.cures, self._resolver
        for _ in range(_MOST_STEPS):
            guesses = self._guesses(failure, conflict)
            for options in guesses.alone:
                if cure := next(filter(None, map(self._settled, options)), None):
                    if self._steps:
                        cures.changes, cures.is_joint = _merged([*self._steps, cure]), True
                        return
                    cures.changes.append(cure)
            if cures.changes or not guesses.together:
                return
            self._steps = _merged([*self._steps, *map(_printable, guesses.together)])
            outcome = self._outcome()
            if outcome is None:
                return
            if isinstance(outcome, Search) or outcome.stop.status != "infeasible":
                cures.changes, cures.is_joint = self._steps, True
                if isinstance(outcome, NoPlan):
                    cures.is_checked &= outcome.stop.status != "timeout"
                    cures.unbounded = outcome if outcome.stop.status == "unbounded" else None
                return
            failure, reduced = outcome, outcome.stop.reduced or outcome.task.reduced
            conflict = None if outcome.stop.why else find_conflict(reduced, resolver.like)

    def _guesses(self, failure: NoPlan, conflict: list[int] | None) -> Guesses:
        model, settings = changed(self._resolver.model, self._resolver.settings, self._steps)
        task, stop = failure
        if isinstance(stop, UnreachedError) and not stop.why:
            return limit_guesses(model, settings, task, stop, self._resolver.like)
        if conflict:
            return cure_guesses.for_conflict(model, settings, failure, conflict)
        return cure_guesses.for_demands(model, failure)

    def _outcome(self, *more: Change) -> Search | NoPlan | None:
        """The solve after the steps so far and these edits.

        A limit's spread and tolerance may be typed as shares of it, so a plan must exist both ways.
        """
        resolver, edits = self._resolver, _merged([*self._steps, *more])
        model = resolver.model
        outcome = self._solve(*changed(model, resolver.settings, edits))
        rows = [each.item for each in edits if each.kind == "limit" and each.item < len(model.rhs)]
        if isinstance(outcome, Search) and (model.may_bend | model.fuzzy_row)[rows].any():
            model = with_fields(model, tolerance_is_share=model.tolerance > 0)
            return self._solve(*changed(model, resolver.settings, edits, spreads_follow=True))
        return outcome

    def _solve(self, model: Model, settings: Settings) -> Search | NoPlan | None:
        """One solve. None if a small continuous model stalls, as it can at the edge of a curve."""
        if model.integer.any() or len(model.matrix.values) > _SMALL_SIZE:
            return self._resolver.solve(model, settings)
        outcome = self._resolver.within(_STALLED_SECONDS).solve(model, settings)
        if isinstance(outcome, Search) and not (
            outcome.feasible.program.proved or settings.mip_gap
        ):
            return None
        return outcome

    def _settled(self, guess: Change) -> Change | None:
        """The edit with an amount that gives a plan, if one is found."""

        def works(amount: float) -> bool:
            has_time = self._resolver.like.deadline.seconds_left
            return bool(has_time) and isinstance(
                self._outcome(guess._replace(amount=amount)), Search
            )

        if not math.isnan(guess.amount):
            printed = _printable(guess)
            if works(printed.amount):
                self._refine(guess, printed.amount, works)
                return printed
            if not self._resolver.like.deadline.seconds_left:
                if self.cures.changes:
                    return None
                self.cures.is_checked = False
                return printed
        amount = self._searched(guess, works)
        return None if amount is None else guess._replace(amount=amount)

    def _refine(self, guess: Change, printed: float, works: Callable[[float], bool]) -> None:
        """Keep an extra tolerance to nine digits as well, if that works too."""
        precise = float(f"{guess.amount * _MARGIN:.9g}")
        if guess.kind == "tolerance" and precise < printed and works(precise):
            self.cures.precise[guess.item] = precise

    def _searched(self, guess: Change, works: Callable[[float], bool]) -> float | None:
        """An amount that works, where the first figure is missing or has failed."""
        if guess.kind == "bounds":
            return None
        if guess.kind not in ADDED:
            return _highest(works)
        if math.isnan(guess.amount):
            model = self._resolver.model
            tolerance = float(model.goal_tolerance[guess.item - len(model.rhs)])
            return _least(works, tolerance / 1e4, (1e4, 1e6, 1e8))
        # An exact total of whole numbers takes just one figure.
        if guess.kind == "limit" and works(guess.amount):
            return guess.amount
        return _least(works, guess.amount, _GROWTH)


def _least(works: Callable[[float], bool], start: float, growth: Sequence[float]) -> float | None:
    """The least multiple of `start` that works, to within 1%, if one of `growth` does."""
    low = 1.0
    for high in growth:
        if works(rounded_up(start * high)):
            while high > 1.01 * low:
                middle = math.sqrt(low * high)
                low, high = (low, middle) if works(rounded_up(start * middle)) else (middle, high)
            return rounded_up(start * high)
        low = high
    return None


def _highest(works: Callable[[float], bool]) -> float | None:
    """The highest satisfaction that works, in hundredths."""
    if not works(0.0):
        return None
    low, high = 0, 100
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if works(middle / 100) else (low, middle)
    return low / 100


def _printable(change: Change) -> Change:
    return change._replace(amount=rounded_up(change.amount)) if change.kind in ADDED else change


def _merged(changes: Sequence[Change]) -> list[Change]:
    """The same edits, with those of one cell made into one."""
    amounts: dict[Change, float] = {}
    for change in changes:
        key = change._replace(amount=0.0)
        earlier = amounts.get(key, 0.0) if change.kind in ADDED else 0.0
        amounts[key] = float(f"{earlier + change.amount:.12g}")
    return [key._replace(amount=amount) for key, amount in amounts.items()]
