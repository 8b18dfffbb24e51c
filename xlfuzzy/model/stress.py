"""The figures of a stress test, as a Result holds them."""

from dataclasses import dataclass

PERCENTILES = tuple(range(5, 100, 5))


@dataclass(frozen=True, kw_only=True)
class StressedConstraint:
    """The share of trials in which it holds, and by how much it is broken in the others.

    Each is given with its tolerance allowed, and as stated, with none.
    """

    name: str
    holds: float
    mean_overrun: float
    holds_as_stated: float
    mean_overrun_as_stated: float


@dataclass(frozen=True, kw_only=True)
class StressedGoal(StressedConstraint):
    """The same for the typed goal of a vague objective. It is `hard` if it has no tolerance."""

    hard: bool


@dataclass(frozen=True, kw_only=True)
class StressedObjective:
    """Its mean and percentiles over all trials. `percentiles` has every fifth, from 5 to 95."""

    name: str
    mean: float
    p5: float
    p50: float
    p95: float
    percentiles: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Stress:
    """How a plan fares when the vague numbers are drawn at random.

    Attributes
    ----------
    holds, holds_as_stated
        The share of trials in which every constraint and hard goal is within its limit and
        tolerance; and the same with no tolerance allowed.
    holds_as_planned
        The same where each constraint may use only its `tolerance_used`.
    goals
        The typed goals of the vague objectives. One with a tolerance is an aim and no limit, so
        only its own shares tell of it.
    equalities, others_hold
        The = rows with vague numbers and no tolerance, which a draw never meets exactly; and
        `holds` without them.
    soft_equalities, others_hold_as_stated
        Such rows that have a tolerance; and `others_hold` with no tolerance allowed but theirs.
    """

    trials: int
    holds: float
    holds_as_stated: float
    holds_as_planned: float
    constraints: tuple[StressedConstraint, ...]
    goals: tuple[StressedGoal, ...]
    objectives: tuple[StressedObjective, ...]
    equalities: tuple[str, ...]
    others_hold: float
    soft_equalities: tuple[str, ...]
    others_hold_as_stated: float

    @property
    def tests_limits(self) -> bool:
        """Whether `others_hold` counts any constraint or goal."""
        return len(self.equalities) < len(self.constraints) or any(g.hard for g in self.goals)

    @property
    def needs_tolerances(self) -> bool:
        """Whether the limits hold in some trial only with their tolerances."""
        return self.others_hold_as_stated < self.others_hold
