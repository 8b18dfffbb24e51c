"""Checks one model as read from a workbook, without solving it."""

from typing import NamedTuple

from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.result import needs_mending
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.freshness import Freshness
from xlfuzzy.solving import SolveJob


class Checked(NamedTuple):
    """One model's size, faults and warnings, found without solving. With faults `size` is None.

    `results` has each sheet that says when this model was solved.
    """

    model: str | None
    size: str | None
    faults: tuple[Fault, ...] = ()
    warnings: tuple[str, ...] = ()
    results: tuple[Freshness, ...] = ()

    def with_results(self, results: tuple[Freshness, ...]) -> "Checked":
        """A copy with these results, and first among its warnings those that are out of date."""
        outdated = (each.message for each in results if each.changed)
        return self._replace(results=results, warnings=(*outdated, *self.warnings))

    @property
    def notes(self) -> list[str]:
        """A sentence on each of the results that no warning mentions."""
        return [each.message for each in self.results if not each.changed]

    @property
    def message(self) -> str:
        return (
            f"{needs_mending(self.faults)}."
            if self.faults
            else f"ready to solve, with {self.size}."
        )


def check_reading(reading: Reading) -> Checked:
    """Prepare the model as a solve would, and collect the faults and warnings."""
    scope, warnings = reading.ranges.scope, tuple(reading.warnings)
    if reading.model is None:
        return Checked(scope, None, tuple(reading.faults), warnings)
    try:
        advice = SolveJob(reading.model, reading.settings, reading.locate).advice
    except InputError as error:
        return Checked(scope, None, tuple(map(reading.locate, error.faults)), warnings)
    return Checked(scope, reading.model.size, (), (*warnings, *advice))
