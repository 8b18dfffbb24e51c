"""The parts of a Result that only some models and methods have."""

from dataclasses import dataclass, field
from typing import Literal

Corners = tuple[float, float, float, float]


@dataclass(frozen=True, kw_only=True)
class Conflicting:
    """A row in a conflict. `kind` is ``constraint``, ``goal`` or ``floor``.

    Each figure gives a plan if that row alone is changed. `extra_tolerance` is added to its
    tolerance. Where that is of no use, `limit_change` is added to its limit or goal. And
    `highest_floor` takes the place of its floor.
    """

    name: str
    kind: str
    extra_tolerance: float | None = None
    highest_floor: float | None = None
    limit_change: float | None = None


@dataclass(frozen=True, kw_only=True)
class Sensitivity:
    """What moving one constraint's limit does to the score.

    Attributes
    ----------
    gain_if_raised, gain_if_lowered
        How much better the score gets for each unit, so negative for a loss. None where any such
        move would leave no plan.
    allowable_increase, allowable_decrease
        How far the limit can move at that rate, at least. None for no end.
    exact
        If False, a side whose allowable move is 0 is not settled, and may do worse than its figure.
    """

    name: str
    gain_if_raised: float | None
    allowable_increase: float | None
    gain_if_lowered: float | None
    allowable_decrease: float | None
    exact: bool


@dataclass(frozen=True, kw_only=True)
class Advice:
    """A limit that is worth loosening, and what is known of the gain.

    Attributes
    ----------
    basis
        ``rate``: solving again gives `gain` for each unit, for a move of up to `amount`.
        ``solved``: the limit was moved by `amount` and the model solved again.
        ``estimate``: no promise. Any `gain` is the objective's, with the satisfactions held.
    amount
        None for no end, or with no `gain`.
    may_be_more
        Whether other whole numbers could gain more than the rate.
    limit, objectives, alpha, score
        With ``solved``, the new limit's corners, unless it depends on variables; and what the
        new plan achieves.
    """

    name: str
    direction: Literal["raise", "lower"]
    basis: Literal["rate", "solved", "estimate"]
    amount: float | None
    gain: float | None = None
    may_be_more: bool = False
    limit: Corners | None = None
    objectives: tuple[float, ...] = ()
    alpha: float | None = None
    score: float | None = None


@dataclass(frozen=True, kw_only=True)
class Corner:
    """One of the goals that three-point or lai-hwang makes of a fuzzy objective."""

    objective: str
    corner: str
    value: float
    best: float
    worst: float
    satisfaction: float


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """The best plan with every soft constraint held at the satisfaction `alpha`.

    Under jimenez, `alpha` is the degree of feasibility, and the last three fields are the
    objective's corners, how well they meet the goal, and that times `alpha`.
    """

    alpha: float
    status: str
    objectives: tuple[float, ...] = ()
    variables: dict[str, float] = field(default_factory=dict)
    vagueness: float | None = None
    fuzzy_value: Corners | None = None
    satisfaction: float | None = None
    score: float | None = None


@dataclass(frozen=True, kw_only=True)
class Breakpoint:
    """An end of a sweep's line, or a level at which it bends.

    As the level rises past `alpha`, some constraints start to bind and some stop, and some
    variables come to rest at a bound or leave one. All four are empty at the two ends.
    """

    alpha: float
    objectives: tuple[float, ...]
    starts_binding: tuple[str, ...] = ()
    stops_binding: tuple[str, ...] = ()
    reaches_bound: dict[str, float] = field(default_factory=dict)
    leaves_bound: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Cut:
    """The lowest and highest optimum over all numbers whose membership is at least `alpha`.

    An end is None where its program has no optimum, and its status says why.
    """

    alpha: float
    low: float | None
    high: float | None
    low_status: str
    high_status: str


@dataclass(frozen=True, kw_only=True)
class Priority:
    """The goals and limits of one priority, and their weighted mean satisfaction.

    `priority` is None for those that have none typed, which come last.
    """

    priority: int | None
    names: tuple[str, ...]
    satisfaction: float


@dataclass(frozen=True, kw_only=True)
class Band:
    """Where one objective lies after a round of bands."""

    round: int
    objective: str
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class ChosenNumber:
    """The value that yu-li gives a fuzzy number. `variable` is None for a limit."""

    row: str
    variable: str | None
    number: Corners
    value: float
    membership: float


@dataclass(frozen=True, kw_only=True)
class Ahp:
    """The decision makers' merged comparisons, and what follows from them."""

    criteria: tuple[str, ...]
    matrix: tuple[tuple[Corners, ...], ...]
    weights: tuple[float, ...]
    consistency_ratio: float
    random_index: str
