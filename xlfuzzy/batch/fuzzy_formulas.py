"""The FUZZY_ formulas as the calculator calls them in a file."""

from collections.abc import Sequence

from xlfuzzy.batch.recalc.host import Failure
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.formulas.cache import SolveCache
from xlfuzzy.sheet.formulas.call import Argument, Caller, FormulaError
from xlfuzzy.sheet.formulas.table import FUNCTIONS, evaluate
from xlfuzzy.sheet.names import choose_model
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved


class FuzzyFormulas:
    def __init__(self) -> None:
        self.functions = {name: function.gives_array for name, function in FUNCTIONS.items()}
        self._readings: list[Reading] | None = None
        self._memory = SolveCache()
        self._unkept: list[Solved] = []

    @property
    def has_models(self) -> bool:
        return self._readings is not None

    def set_models(self, readings: Sequence[Reading], solved: Sequence[Solved]) -> None:
        """The workbook's models, and the answers that need not be found again."""
        self._readings, self._unkept = list(readings), list(solved)

    def call(
        self, name: str, formula: Formula, arguments: Sequence[tuple[Grid, Area | None] | None]
    ) -> Grid | Failure:
        home = formula.area
        size = (home.height, home.width) if formula.kind == "array" else (1, 1)
        caller = Caller(home.sheet, size, self._model, self._memory.solve)
        try:
            table = evaluate(name, caller, [each and Argument(*each) for each in arguments])
        except FormulaError as error:
            return Failure(error.code, error.why)
        return [list(row) for row in table]

    def _model(self, sheet: str | None) -> Reading:
        if not self._readings:
            raise InputError("this workbook has no model; give the formula its arguments.")
        while self._unkept:
            self._memory.keep(self._unkept.pop())
        return self._readings[choose_model([each.ranges for each in self._readings], sheet)]
