"""Evaluates the FUZZY_ formulas in a workbook file, in place of the add-in."""

from collections.abc import Sequence

from xlfuzzy.batch.recalc.host import CallFailure
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.find_models import choose_model
from xlfuzzy.sheet.formulas.cache import SolveCache
from xlfuzzy.sheet.formulas.call import Argument, Caller, FormulaError
from xlfuzzy.sheet.formulas.table import FUNCTIONS, evaluate
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved


class FuzzyFormulas:
    """The FUZZY_ functions for recalculating a file, with a cache of their solves."""

    def __init__(self) -> None:
        self.functions = {name: function.gives_array for name, function in FUNCTIONS.items()}
        self._readings: list[Reading] | None = None
        self._cache = SolveCache()
        self._not_yet_cached: list[Solved] = []

    @property
    def has_models(self) -> bool:
        return self._readings is not None

    def set_models(self, readings: Sequence[Reading], solved: Sequence[Solved]) -> None:
        """Give the formulas the workbook's models, and answers that need not be found again."""
        self._readings, self._not_yet_cached = list(readings), list(solved)

    def call(
        self, name: str, formula: Formula, arguments: Sequence[tuple[Grid, Area | None] | None]
    ) -> Grid | CallFailure:
        home = formula.area
        size = (home.height, home.width) if formula.kind == "array" else (1, 1)
        caller = Caller(home.sheet, size, self._model, self._cache.solve)
        try:
            rows = evaluate(name, caller, [each and Argument(*each) for each in arguments])
        except FormulaError as error:
            return CallFailure(error.code, error.why)
        return [list(row) for row in rows]

    def _model(self, sheet: str | None) -> Reading:
        """The model that a formula with no arguments refers to, from this sheet."""
        if not self._readings:
            raise InputError("this workbook has no model; give the formula its arguments.")
        while self._not_yet_cached:
            self._cache.keep(self._not_yet_cached.pop())
        return self._readings[choose_model([each.ranges for each in self._readings], sheet)]
