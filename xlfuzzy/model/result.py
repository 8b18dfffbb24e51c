"""What a solve gives back."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from xlfuzzy.model.errors import Fault

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "timeout", "error"]


@dataclass(frozen=True, kw_only=True)
class ObjectiveResult:
    """An objective under the plan. Its satisfaction is 1 at `best` and 0 at `worst`."""

    name: str
    value: float
    fuzzy_value: tuple[float, float, float, float] | None = None
    best: float
    worst: float
    satisfaction: float
    attainment: float | None
    weight: float | None


@dataclass(frozen=True, kw_only=True)
class ConstraintResult:
    """A constraint under the plan. `value` is its left-hand side."""

    name: str
    value: float
    satisfaction: float
    weight: float | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome for one model.

    Attributes
    ----------
    status
        ``optimal``; ``feasible`` (a valid plan, not proved best); or, with no plan,
        ``infeasible``, ``unbounded``, ``timeout`` or ``error``.
    message
        The verdict in a sentence.
    alpha, score
        The smallest satisfaction, and what `method` optimised. None without a plan.
    variables, objectives, constraints
        The plan by name and what it achieves. Empty without a plan.
    file, model, output
        The workbook, the sheet that the model's names are scoped to, and the file written.
    """

    status: Status
    message: str
    method: str | None = None
    alpha: float | None = None
    score: float | None = None
    variables: dict[str, float] = field(default_factory=dict)
    objectives: tuple[ObjectiveResult, ...] = ()
    constraints: tuple[ConstraintResult, ...] = ()
    warnings: tuple[str, ...] = ()
    errors: tuple[Fault, ...] = ()
    file: str | None = None
    model: str | None = None
    output: str | None = None

    @property
    def has_plan(self) -> bool:
        return self.status in ("optimal", "feasible")

    def to_dict(self) -> dict[str, Any]:
        """The result as ``xlfuzzy solve --json`` prints it."""
        return {
            "file": self.file,
            "model": self.model,
            "status": self.status,
            "method": self.method,
            "alpha": self.alpha,
            "score": self.score,
            "variables": dict(self.variables),
            "objectives": [asdict(objective) for objective in self.objectives],
            "constraints": [asdict(constraint) for constraint in self.constraints],
            "sweep": [],
            "warnings": list(self.warnings),
            "errors": [{"cell": fault.cell, "message": fault.message} for fault in self.errors],
            "message": self.message,
            "output": self.output,
        }


def needs_mending(faults: tuple[Fault, ...]) -> str:
    return "one thing needs mending" if len(faults) == 1 else f"{len(faults)} things need mending"


def refusal(faults: tuple[Fault, ...]) -> Result:
    """The result for input that could not be used."""
    return Result(status="error", message=f"Not solved: {needs_mending(faults)}.", errors=faults)
