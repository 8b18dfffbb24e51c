"""The figures of a stress test, as a Result holds them."""

from dataclasses import dataclass
from typing import Literal

PERCENTILES = tuple(range(5, 100, 5))
Part = Literal["data", "objectives", "matrix", "rhs", "tolerance"]


@dataclass(frozen=True, kw_only=True)
class RiskyDatum:
    """A vague number with its `share` of a risk, and where it is.

    Attributes
    ----------
    name, cell
        A linked datum's label, or a typed number's variable and row; and its cell in a workbook.
    part
        ``data`` for a linked datum. For a typed number, the argument of `Model` that holds it.
    row, variable
        The objective or constraint of a typed number, and the variable that it multiplies.
    """

    name: str
    share: float
    number: tuple[float, float, float, float]
    part: Part
    cell: str | None
    row: str | None
    variable: str | None


@dataclass(frozen=True, kw_only=True)
class StressedConstraint:
    """The share of trials in which it holds, and by how much it is broken in the others.

    Each is given with its tolerance allowed, and as stated, with none. `holds_as_planned` allows
    what a confidence allowed it, and otherwise equals `holds`.
    """

    name: str
    holds: float
    mean_overrun: float
    holds_as_stated: float
    mean_overrun_as_stated: float
    holds_as_planned: float


@dataclass(frozen=True, kw_only=True)
class StressedGoal(StressedConstraint):
    """The same for the typed goal of a vague objective. It is `hard` if it has no tolerance."""

    hard: bool


@dataclass(frozen=True, kw_only=True)
class StressedObjective:
    """Its mean and percentiles over all trials. `percentiles` has every fifth, from 5 to 95.

    Attributes
    ----------
    mean
        Exact, unless data are multiplied together.
    cautious_mean
        Under a confidence, the mean of the worst 1 − confidence of the trials.
    risky_data
        The data with the largest shares of its variance.
    """

    name: str
    mean: float
    p5: float
    p50: float
    p95: float
    percentiles: tuple[float, ...]
    cautious_mean: float | None
    risky_data: tuple[RiskyDatum, ...]


@dataclass(frozen=True, kw_only=True)
class Stress:
    """How a plan fares when the vague numbers are drawn at random.

    Attributes
    ----------
    holds, holds_as_stated
        The share of trials in which every constraint and hard goal is within its limit and
        tolerance; and the same with no tolerance allowed.
    holds_as_planned
        Under a confidence, the same with each constraint's `tolerance_used`. Otherwise `holds`.
    goals
        The typed goals of the vague objectives. One with a tolerance is an aim and no limit, so
        only its own shares tell of it.
    equalities, others_hold
        The = rows with vague numbers and no tolerance, which a draw never meets exactly; and
        `holds` without them.
    soft_equalities, others_hold_as_stated
        Such rows that have a tolerance; and `others_hold` with no tolerance allowed but theirs.
    risky_data
        The data with the largest shares of the risk to the limits and hard goals: of each one's
        variance, weighted by how often it does not hold as planned.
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
    risky_data: tuple[RiskyDatum, ...]

    @property
    def tests_limits(self) -> bool:
        """Whether `others_hold` counts any constraint or goal."""
        return len(self.equalities) < len(self.constraints) or any(g.hard for g in self.goals)

    @property
    def needs_tolerances(self) -> bool:
        """Whether the limits hold in some trial only with their tolerances."""
        return self.others_hold_as_stated < self.others_hold
