"""What a solve gives back."""

from collections.abc import Iterable
from dataclasses import dataclass, field, is_dataclass, replace
from typing import Any, Literal

from xlfuzzy.model import details
from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.stress import Stress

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
    """A constraint under the plan.

    `value` is its left-hand side. It is `soft` if the method may go past its limit, and
    `binding` if the plan is at the limit or past it. Under a confidence, `tolerance_used` is the
    share of its tolerance that its satisfaction stands for, and that a draw may therefore use.
    """

    name: str
    value: float
    satisfaction: float
    weight: float | None
    soft: bool
    binding: bool
    tolerance_used: float = 0.0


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
    mean_satisfaction
        The plain mean over the objectives and the soft constraints.
    prices
        For each constraint that is worth loosening, how much `score` improves for each unit,
        if every goal's best and worst values stay as they are. Computed ones do not.
    sensitivity, sensitivity_note
        The same for every constraint, on both sides and with ranges; and how to read it. Where
        no limit could move the score, the note names what is priced instead.
    objective_prices
        With one objective, how much it improves for each unit, with the satisfactions of the
        constraints held.
    objective_sensitivity, objective_sensitivity_note
        That for every constraint, where goals or tolerances move with the limits.
    advice
        The limits to loosen, the best first.
    conflict
        Where there is no plan, a smallest set of rows that cannot hold together.
    corners, sweep, bands, numbers, ahp
        Details of three-point and lai-hwang, sweep and jimenez, bands, yu-li and the comparisons.
    priorities, cuts
        Details of the methods so named.
    fuzzy_variables
        The lowest, most likely and highest amount of each variable whose type is fuzzy.
    breakpoints
        The ends and exact bends of a sweep that is a line in straight pieces.
    stress
        How the plan fares when the vague numbers are drawn at random, if there are any.
    confidence
        The share of draws in which the plan was asked to hold, and the share in which it does.
    interpretation
        A sentence for each kind of vague number: how it was read, and what changes that.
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
    mean_satisfaction: float | None = None
    prices: dict[str, float] = field(default_factory=dict)
    sensitivity: tuple[details.Sensitivity, ...] = ()
    sensitivity_note: str | None = None
    objective_prices: dict[str, float] = field(default_factory=dict)
    objective_sensitivity: tuple[details.Sensitivity, ...] = ()
    objective_sensitivity_note: str | None = None
    advice: tuple[details.Advice, ...] = ()
    conflict: tuple[details.Conflicting, ...] = ()
    corners: tuple[details.Corner, ...] = ()
    sweep: tuple[details.SweepPoint, ...] = ()
    bands: tuple[details.Band, ...] = ()
    numbers: tuple[details.ChosenNumber, ...] = ()
    ahp: details.Ahp | None = None
    priorities: tuple[details.Priority, ...] = ()
    cuts: tuple[details.Cut, ...] = ()
    fuzzy_variables: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    breakpoints: tuple[details.Breakpoint, ...] = ()
    stress: Stress | None = None
    confidence: Confidence | None = None
    interpretation: tuple[str, ...] = ()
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
        first = ("file", "model", "status", "method", "alpha", "score")
        plain = {key: _plain(value) for key, value in vars(self).items()}
        plain["errors"] = [{"cell": fault.cell, "message": fault.message} for fault in self.errors]
        return dict.fromkeys(first) | plain


def _plain(value: Any) -> Any:
    """A field of a result as the lists, dicts and numbers of JSON."""
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if is_dataclass(value):
        return {key: _plain(item) for key, item in vars(value).items()}
    if isinstance(value, dict):
        has_tuples = isinstance(next(iter(value.values()), None), tuple)
        return {key: list(item) for key, item in value.items()} if has_tuples else value.copy()
    return value


def needs_mending(faults: tuple[Fault, ...]) -> str:
    """Such as "2 things need mending"."""
    return "one thing needs mending" if len(faults) == 1 else f"{len(faults)} things need mending"


def refusal(faults: tuple[Fault, ...]) -> Result:
    """The result for input that could not be used."""
    return Result(status="error", message=f"Not solved: {needs_mending(faults)}.", errors=faults)


def distinct_faults(results: Iterable[Result]) -> list[Fault]:
    """The faults of all these results, each once."""
    return list(dict.fromkeys(fault for result in results for fault in result.errors))


def warned(result: Result, warnings: Iterable[str]) -> Result:
    """A copy of the result with these warnings added."""
    return replace(result, warnings=(*result.warnings, *warnings))
