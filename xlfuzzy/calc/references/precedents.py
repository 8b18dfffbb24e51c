"""Finds the formulas that depend on the variables or on vague data. The rest keep their values."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from xlfuzzy.calc.references.formula_reads import reads_of
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula


class Precedents:
    """Traces formulas back to `sources`, the cells of the variables and the vague data.

    It looks only at the formulas behind those that it is asked about, and at each of them once.
    """

    def __init__(self, sheets: Sheets, sources: Sequence[Area]) -> None:
        self._sheets, self._sources = sheets, defaultdict(list)
        for source in sources:
            self._sources[source.sheet].append(source)
        self._depends: dict[Formula | Area, bool] = {}

    @property
    def constant_formulas(self) -> list[Formula]:
        """The formulas seen so far that use only plain data."""
        return [f for f, depends in self._depends.items() if not depends and isinstance(f, Formula)]

    @property
    def areas(self) -> list[Area]:
        """The areas that the formulas seen so far name."""
        return [each for each in self._depends if isinstance(each, Area)]

    def depends_on_unknowns(self, formula: Formula) -> bool:
        """Whether a formula may depend on the variables or on vague data."""
        if formula not in self._depends:
            self.trace([formula])
        return self._depends[formula]

    def trace(self, formulas: Iterable[Formula]) -> None:
        """Classify these formulas and all that they read, and have the constant ones calculated."""
        depends, readers = self._depends, defaultdict[Formula | Area, list[Formula | Area]](list)
        found: list[Formula | Area] = [each for each in formulas if each not in depends]
        depends |= dict.fromkeys(found, False)
        dependent = []
        for item in found:
            is_source, read = self._inspect(item)
            for each in read:
                readers[each].append(item)
                if each not in depends:
                    depends[each] = False
                    found.append(each)
            if is_source or any(depends[each] for each in read):
                dependent.append(item)
        while dependent:
            if not depends[item := dependent.pop()]:
                depends[item] = True
                dependent += readers[item]
        constant = (each for each in found if isinstance(each, Formula) and not depends[each])
        self._sheets.prepare([each.area for each in constant])

    def _inspect(self, item: Formula | Area) -> tuple[bool, Sequence[Formula | Area]]:
        """Whether an item counts as dependent whatever it reads, and what it reads.

        An obstacle, such as another workbook, does not count: the stored value will do. Two things
        count here that do not when a file is recalculated. A data table's input cells may be
        variables. And a vague datum may lie inside the spill that H1# stands for, where a result
        is never written.
        """
        if isinstance(item, Area):
            return any(map(item.overlap, self._sources[item.sheet])), self._sheets.formulas_in(item)
        if item.kind == "dataTable":
            return True, []
        reads = reads_of(item, self._sheets.resolver)
        return reads.has_dynamic_references or "ANCHORARRAY" in reads.functions, reads.areas
