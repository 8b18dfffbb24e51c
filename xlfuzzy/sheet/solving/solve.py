"""Solves one model as read from a workbook."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from xlfuzzy.model.errors import InputError
from xlfuzzy.model.result import Result, refusal, warned
from xlfuzzy.model.safety_cost import with_safety_cost
from xlfuzzy.model.stress import Stress
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.solving import SolveJob, with_stress_test

_NOT_A_RESULT = "The variable cells keep their earlier values, which are not a result."


@dataclass(frozen=True)
class Solved:
    """One model with its result.

    `baseline` is the crisp plan that the report compares with. `overrides` are the settings that
    took the place of the workbook's.
    """

    reading: Reading
    result: Result
    baseline: Result | None = None
    overrides: Mapping[str, object] = field(default_factory=dict)

    def warned(self, warnings: Iterable[str]) -> "Solved":
        return replace(self, result=warned(self.result, warnings))


def solve_reading(reading: Reading, *, with_baseline: bool, with_prices: bool = True) -> Solved:
    """Solve one model. Bad input gives a refusal, with each fault traced to its cell."""
    result, baseline = refusal(tuple(reading.faults)), None
    if reading.model is not None:
        try:
            solving = SolveJob(reading.model, reading.settings, reading.locate)
            result = solving.result(with_prices=with_prices)
            if result.has_plan and (with_baseline or (with_prices and result.confidence)):
                baseline = solving.baseline()
                result = with_safety_cost(result, baseline, reading.model)
        except InputError as error:
            result = refusal(tuple(map(reading.locate, error.faults)))
    if reading.ranges.is_linked and not result.has_plan:
        result = replace(result, message=f"{result.message} {_NOT_A_RESULT}")
    return Solved(reading, with_model_details(result, reading), baseline)


def all_failed(results: Iterable[Result]) -> bool:
    """Whether every result is an error: its input was refused, or the solver failed on it.

    A model that has no plan has not failed, since the reason for that is worth a report.
    """
    return all(result.status == "error" for result in results)


def stress_of(solved: Solved) -> Stress | None:
    """The stress test of a plan, also of one that was solved without prices."""
    model, settings = solved.reading.model, solved.reading.settings
    return None if model is None else with_stress_test(solved.result, model, settings).stress


def with_model_details(result: Result, reading: Reading) -> Result:
    """The result with its model's sheet, and with the warnings from reading it put first."""
    warnings = (*reading.warnings, *result.warnings)
    return replace(result, model=reading.ranges.scope, warnings=warnings)
