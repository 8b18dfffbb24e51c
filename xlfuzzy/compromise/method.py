"""What a method declares about itself."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from xlfuzzy.compromise.phrases import least_satisfaction
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions.corner_order import ordered_corners
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.table import reduce


class Uses(enum.Flag):
    """The inputs that a method heeds. A user who types another is warned."""

    NOTHING = 0
    GOALS = enum.auto()
    SHAPES = enum.auto()
    COEFFICIENTS = enum.auto()
    WEIGHTS = enum.auto()
    ALPHA_MAX = enum.auto()
    TOLERANCES = enum.auto()
    SPREADS = enum.auto()
    BOUNDS = enum.auto()
    FLOORS = enum.auto()
    PRIORITIES = enum.auto()
    FUZZY_VARIABLES = enum.auto()
    CONFIDENCE = enum.auto()
    USUAL = GOALS | SHAPES | COEFFICIENTS | TOLERANCES | SPREADS | BOUNDS | FLOORS | CONFIDENCE


class UnsuitedError(InputError):
    """A model is outside one method's assumptions. `compare` passes over that method."""


def unsuited(method: str, problem: str) -> UnsuitedError:
    """The error for a model that this method cannot take."""
    return UnsuitedError([Fault(f"the method {method} {problem}.", field="method")])


def check_signs(model: Model, cure: str) -> None:
    """Raise UnsuitedError if a fuzzy number multiplies a variable of either sign."""
    try:
        ordered_corners(model, "objectives", model.fuzzy_objectives, cure)
        ordered_corners(model, "matrix", model.fuzzy_matrix, cure)
    except InputError as error:
        raise UnsuitedError(error.faults) from None


OWN_OBJECTIVE = "the objective"


@dataclass(frozen=True, kw_only=True)
class Method:
    """A way from a model to a plan.

    Attributes
    ----------
    suits
        When to choose it, in a sentence for the Help sheet.
    check
        Refuses a model that it cannot take, however its numbers are read.
    prepare, find, score
        The crisp goals and rows, the search for the plan, and what that search optimised.
    scores, verdict
        What the score is, in words; and what the plan achieves, to follow "The best plan".
    uses
        The kinds of input that it heeds.
    objectives
        How many it takes: exactly one, at least one, or any number.
    settings
        Those that belong to it, and to few other methods or none.
    interpretation
        How it reads fuzzy numbers, if not by the setting `coefficients`.
    adds_satisfactions
        Whether it sums them, so that curved ones are followed in straight pieces.
    is_worth_comparing
        Whether `compare` learns anything from it on this model.
    """

    suits: str
    check: Callable[[Model], None] = lambda _: None
    prepare: Callable[[Model, Settings], Reduced] = reduce
    find: Callable[[Task], Search]
    score: Callable[[Search], float]
    scores: str
    verdict: Callable[[Search], str] = least_satisfaction
    objectives: Literal["one", "some", "any"] = "any"
    uses: Uses
    settings: tuple[str, ...] = ()
    interpretation: str = ""
    adds_satisfactions: bool = False
    is_worth_comparing: Callable[[Reduced], bool] = lambda _: True

    @property
    def reads_coefficients(self) -> bool:
        """Whether the setting `coefficients` says how it reads fuzzy numbers."""
        return Uses.COEFFICIENTS in self.uses

    @property
    def takes_confidence(self) -> bool:
        return Uses.CONFIDENCE in self.uses

    @property
    def uses_floors(self) -> bool:
        return Uses.FLOORS in self.uses
