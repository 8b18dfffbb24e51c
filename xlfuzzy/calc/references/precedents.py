"""Which formulas can change with the variables or the vague data. The others keep their values."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from xlfuzzy.calc.parsing.syntax import Call, Node, Reference, parse, walk
from xlfuzzy.calc.references.addresses import OtherFileError, resolve
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.calc.values.types import RefusalError
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula

# These may read cells that their formula does not name.
_ROAMING = frozenset({"OFFSET", "INDIRECT", ":", "ANCHORARRAY"})


class Precedents:
    """Looks only at the formulas behind those that it is asked about, and at each of them once."""

    def __init__(self, sheets: Sheets, sources: Sequence[Area]) -> None:
        self._sheets, self._sources = sheets, defaultdict(list)
        for source in sources:
            self._sources[source.sheet].append(source)
        self._moves: dict[Formula | Area, bool] = {}

    @property
    def constant_formulas(self) -> list[Formula]:
        """Those seen so far that use only data."""
        return [f for f, moves in self._moves.items() if not moves and isinstance(f, Formula)]

    def moves(self, formula: Formula) -> bool:
        if formula not in self._moves:
            self.explore([formula])
        return self._moves[formula]

    def explore(self, formulas: Iterable[Formula]) -> None:
        moves, readers = self._moves, defaultdict[Formula | Area, list[Formula | Area]](list)
        found: list[Formula | Area] = [each for each in formulas if each not in moves]
        moves |= dict.fromkeys(found, False)
        moving = []
        for item in found:
            is_source, read = self._look_at(item)
            for each in read:
                readers[each].append(item)
                if each not in moves:
                    moves[each] = False
                    found.append(each)
            if is_source or any(moves[each] for each in read):
                moving.append(item)
        while moving:
            if not moves[item := moving.pop()]:
                moves[item] = True
                moving += readers[item]
        constant_formulas = (
            each for each in found if isinstance(each, Formula) and not moves[each]
        )
        self._sheets.prepare([each.area for each in constant_formulas])

    def _look_at(self, item: Formula | Area) -> tuple[bool, Sequence[Formula | Area]]:
        """Whether it moves of itself, and what it reads."""
        if isinstance(item, Area):
            return any(map(item.overlap, self._sources[item.sheet])), self._sheets.formulas_in(item)
        tree, areas = parse(item.text), list[Area]()
        if tree is None or item.kind == "dataTable":
            return True, []
        try:
            return self._gather(tree, item, areas, ()), areas
        except (RefusalError, RecursionError):
            return True, areas

    def _gather(
        self, tree: Node, formula: Formula, areas: list[Area], names: tuple[str, ...]
    ) -> bool:
        """Adds the cells that a tree names. Returns whether it may read others."""
        roams = False
        for node in walk(tree):
            if isinstance(node, Call):
                name = self._sheets.directory.name(node.name, formula.area.sheet)
                if name and node.name not in names and (body := parse(name.formula)):
                    roams |= self._gather(body, formula, areas, (*names, node.name))
                roams |= node.name in _ROAMING or self._is_stretched(node, formula, names)
            elif isinstance(node, Reference) and node.word not in names:
                try:
                    found = resolve(self._sheets.directory, node.word, formula, bool(names))
                except OtherFileError:
                    continue
                if isinstance(found, list):
                    areas += found
                    roams |= not found and ":" in node.word
                else:
                    roams |= self._gather(found, formula, areas, (*names, node.word))
        return roams

    def _is_stretched(self, call: Call, formula: Formula, names: tuple[str, ...]) -> bool:
        """SUMIF(A1:A9, 1, B1) adds up B1:B9."""
        if call.name not in ("SUMIF", "AVERAGEIF") or len(call.arguments) < 3:
            return False
        sizes = set[tuple[int, int]]()
        for node in call.arguments[::2]:
            areas: list[Area] = []
            if node:
                self._gather(node, formula, areas, names)
            sizes.update((area.height, area.width) for area in areas)
        return len(sizes) > 1
