"""Remembers answers, so that a formula does not solve again while its inputs are unchanged."""

from collections import OrderedDict
from dataclasses import replace

from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved, solve_reading, stress_of

_MOST_ANSWERS = 256
_MOST_VALUES = 2_000_000


class SolveCache:
    """The most recently used solutions, by the cells and settings that they were solved from."""

    def __init__(self) -> None:
        self._answers: OrderedDict[object, Solved] = OrderedDict()

    def solve(self, reading: Reading, with_stress: bool) -> Solved:
        """Solve a model, and stress its plan if asked to, unless the cache has that already."""
        # Some faults, such as a misspelt name, can be mended with no change to any cell.
        if reading.faults:
            return solve_reading(reading, with_baseline=False)
        key = _key(reading)
        if key not in self._answers:
            self.keep(solve_reading(reading, with_baseline=False, with_prices=False))
        self._answers.move_to_end(key)
        solved = replace(self._answers[key], reading=reading)
        if with_stress and solved.result.stress is None and (stress := stress_of(solved)):
            solved = replace(solved, result=replace(solved.result, stress=stress))
            self._answers[key] = replace(self._answers[key], result=solved.result)
        return solved

    def keep(self, solved: Solved) -> None:
        """Store a solution, dropping the least recently used ones if the cache is full."""
        answers = self._answers
        while answers and (len(answers) >= _MOST_ANSWERS or self._size() > _MOST_VALUES):
            answers.popitem(last=False)
        answers[_key(solved.reading)] = replace(solved, reading=Reading(solved.reading.ranges))

    def _size(self) -> int:
        """Roughly how many numbers the cache holds."""
        results = (solved.result for solved in self._answers.values())
        return sum(len(r.variables) * (1 + len(r.sweep)) + len(r.constraints) for r in results)


def _key(reading: Reading) -> object:
    """The cache key of a model. It includes the addresses, because messages name them."""
    return reading.fingerprint(), reading.settings, tuple(reading.ranges.inputs.items())
