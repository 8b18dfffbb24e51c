"""Solves one model as read from a workbook by every method that applies."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from xlfuzzy.comparing import compare_methods
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.result import Result, distinct_faults, refusal
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import all_failed, with_model_details


class Compared(NamedTuple):
    """One model with a result for each method that applies, or with one refusal.

    `overrides` are the settings that took the place of the workbook's.
    """

    reading: Reading
    results: list[Result]
    overrides: Mapping[str, object] = {}

    @property
    def failed(self) -> bool:
        """Whether there is nothing to compare: the model was refused, or every method failed."""
        return all_failed(self.results)

    @property
    def faults(self) -> list[Fault]:
        """The faults of all its results, each once."""
        return distinct_faults(self.results)


def compare_reading(reading: Reading, progress: Callable[[str], None] = lambda _: None) -> Compared:
    """Solve by each method, passing its name to `progress`. Bad input gives one refusal."""
    results = [refusal(tuple(reading.faults))]
    if reading.model is not None:
        try:
            results = compare_methods(reading.model, reading.settings, progress, reading.locate)
        except InputError as error:
            results = [refusal(tuple(map(reading.locate, error.faults)))]
    return Compared(reading, [with_model_details(result, reading) for result in results])
