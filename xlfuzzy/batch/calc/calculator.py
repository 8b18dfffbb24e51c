"""Decides which formulas the engine can be trusted with, and gets their values."""

import math
from collections.abc import Callable, Iterable

from xlfuzzy.batch.calc.engine import Engine, knows
from xlfuzzy.batch.calc.graph import Graph
from xlfuzzy.batch.calc.plain import plain
from xlfuzzy.batch.values import Values
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.worksheet import Formula
from xlfuzzy.batch.xlsx.writing import ErrorValue, Stored
from xlfuzzy.sheet.book import Cell, Unreadable

Worked = dict[Formula, Stored]

_CHANGEABLE = frozenset({"NOW", "TODAY", "RAND", "RANDBETWEEN", "_XLFN.RANDARRAY"})
# The engine sees neither the machine nor which rows are hidden.
_UNSEEN = frozenset({"CELL", "INFO"})
_SKIP_HIDDEN = frozenset({"SUBTOTAL", "AGGREGATE", "_XLFN.AGGREGATE"})


class Calculator:
    def __init__(self, data: bytes, workbook: Workbook, values: Values, graph: Graph) -> None:
        self.graph, self._data, self._values = graph, data, values
        self._zeros_are_stand_ins = workbook.never_calculated

    def stored(self, formula: Formula) -> list[Cell]:
        return [
            self._values.serial(cell) for row in self._values.read(formula.area) for cell in row
        ]

    def has_value(self, formula: Formula) -> bool:
        """XlsxWriter stores 0 for every formula, and leaves it to Excel to work them out."""
        if formula.has_value and self._zeros_are_stand_ins:
            return self.stored(formula)[0] != 0
        return formula.has_value

    def work_out(self, formulas: Iterable[Formula], data: bytes | None = None) -> Worked:
        """Values for as many of these as can be had, in the file as opened or in `data`.

        Every other formula that has a value keeps it.
        """
        wanted = set(formulas)

        def is_open(formula: Formula) -> bool:
            return formula in wanted or not self.has_value(formula)

        needed = self.graph.precedents(wanted, is_open)
        if any(self.graph.reach(formula).roams for formula in filter(is_open, needed)):
            needed = self.graph.all()
        beyond = self._beyond_reach(list(filter(is_open, needed)), is_open)
        if not wanted - beyond:
            return {}
        engine = Engine(data or self._data)
        live, fixed = set(filter(is_open, needed)) - beyond, set(needed)
        # All else becomes a constant: one formula that the engine rejects would fail the rest.
        for formula in self.graph.all():
            if formula not in live:
                engine.pin(formula.area, self.stored(formula) if formula in fixed else [])
            elif self.graph.reach(formula).by_name:
                engine.rewrite(formula.area, plain(formula, self.graph.directory))
        values = {formula: engine.value(formula.area) for formula in live}
        failed = [formula.area for formula, value in values.items() if value is None]
        unsure = set(self.graph.dependents(failed, is_open))
        return {
            f: v for f, v in values.items() if v is not None and f in wanted and f not in unsure
        }

    def agrees(self, formula: Formula, value: Stored, within: float = 1e-9) -> bool:
        """Whether the file stores this value for this formula."""
        return self.has_value(formula) and _same(self.stored(formula)[0], value, within)

    def is_changeable(self, formula: Formula) -> bool:
        return bool(self.graph.reach(formula).functions & _CHANGEABLE)

    def lacking(self, formula: Formula) -> str | None:
        """What stops the engine from working this formula out."""
        reach = self.graph.reach(formula)
        unknown = sorted(name for name in reach.functions if name in _UNSEEN or not knows(name))
        if unknown:
            return f"uses {unknown[0].rpartition('.')[2] if unknown[0][0] == '_' else unknown[0]}"
        if reach.functions & _SKIP_HIDDEN and self.graph.hides_rows(reach.areas):
            return "may leave out hidden rows"
        return reach.beyond or ("fills several cells" if formula.area.size > 1 else None)

    def _beyond_reach(
        self, formulas: list[Formula], is_open: Callable[[Formula], bool]
    ) -> set[Formula]:
        """The formulas that the engine lacks something for, and those built on them."""
        beyond = {formula for formula in formulas if self.lacking(formula)}
        if beyond:
            beyond |= {formula for formula in formulas if self.graph.reach(formula).roams}
            beyond.update(self.graph.dependents((f.area for f in beyond), is_open))
        return beyond


def _same(stored: Cell, worked: Stored, within: float) -> bool:
    if isinstance(stored, Unreadable) or isinstance(worked, ErrorValue):
        return getattr(stored, "code", None) == getattr(worked, "code", None)
    if isinstance(stored, float) and isinstance(worked, float):
        return math.isclose(stored, worked, rel_tol=within, abs_tol=within)
    return stored == worked or (stored is None and worked == "")
