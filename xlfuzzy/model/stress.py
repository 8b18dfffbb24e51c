"""The figures of a stress test, as a Result holds them."""

from dataclasses import dataclass

PERCENTILES = tuple(range(5, 100, 5))


@dataclass(frozen=True, kw_only=True)
class StressedConstraint:
    """The share of trials in which it holds, and by how much it is broken in the others."""

    name: str
    holds: float
    mean_overrun: float


@dataclass(frozen=True, kw_only=True)
class StressedObjective:
    """Percentiles of its value over all trials. `percentiles` has every fifth, from 5 to 95."""

    name: str
    p5: float
    p50: float
    p95: float
    percentiles: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Stress:
    """How a plan fares when the vague numbers are drawn at random.

    Attributes
    ----------
    holds
        The share of trials in which every constraint is within its limit and tolerance.
    equalities, others_hold
        The = rows with vague numbers and no tolerance, which a draw never meets exactly; and the
        share of trials in which all the other constraints hold.
    """

    trials: int
    holds: float
    constraints: tuple[StressedConstraint, ...]
    objectives: tuple[StressedObjective, ...]
    equalities: tuple[str, ...]
    others_hold: float
