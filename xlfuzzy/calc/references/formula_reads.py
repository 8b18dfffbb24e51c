"""What a formula draws on, as far as its text shows."""

from dataclasses import dataclass, field, replace

from xlfuzzy.calc.parsing.syntax import Call, Node, Reference, parse, walk
from xlfuzzy.calc.references.addresses import OtherFileError, resolve
from xlfuzzy.calc.references.directory import Directory
from xlfuzzy.calc.values.types import RefusalError
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.grid.formula import Formula

_ROAMING = frozenset({"INDIRECT", "OFFSET", ":"})


@dataclass(slots=True)
class Reach:
    """Defined names are followed. Copies of one formula list their areas in the same order.

    Attributes
    ----------
    roams
        It may read cells beyond `areas`, as OFFSET does.
    beyond
        Why only Excel can work it out, if that is so.
    """

    areas: list[Area] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    roams: bool = False
    beyond: str | None = None


def reach_of(formula: Formula, directory: Directory) -> Reach:
    if formula.kind == "dataTable":
        area = formula.area
        edged = replace(area, top=max(area.top - 1, 1), left=max(area.left - 1, 1))
        return Reach([edged], beyond="is a data table")
    gatherer = _Gatherer(formula, directory)
    gatherer.gather(parse(formula.text), ())
    return gatherer.reach


class _Gatherer:
    def __init__(self, formula: Formula, directory: Directory) -> None:
        self.reach, self._formula, self._directory = Reach(), formula, directory

    def gather(self, tree: Node | None, names: tuple[str, ...]) -> None:
        """`names` are the defined names that the tree lies within."""
        if tree is None:
            self.reach.roams, self.reach.beyond = (
                True,
                "is written in a way that only Excel follows",
            )
            return
        for node in walk(tree):
            if isinstance(node, Call):
                self._call(node, names)
            elif isinstance(node, Reference):
                found = self._resolve(node.word, names)
                if isinstance(found, list):
                    self.reach.areas += found
                else:
                    self.gather(found, (*names, node.word))

    def _call(self, call: Call, names: tuple[str, ...]) -> None:
        self.reach.functions.add(call.name)
        self.reach.roams |= call.name in _ROAMING
        name = self._directory.name(call.name, self._formula.area.sheet)
        if name and "LAMBDA(" in name.formula.upper() and call.name not in names:
            self.gather(parse(name.formula), (*names, call.name))
        if call.name in ("SUMIF", "AVERAGEIF") and len(call.arguments) == 3:
            # The range to add up is taken to be as large as the one that is tested.
            tested, summed = (self._areas(node, names) for node in call.arguments[::2])
            for size, (sheet, top, left) in zip(
                tested, ((each.sheet, each.top, each.left) for each in summed), strict=False
            ):
                bottom, right = top + size.height - 1, left + size.width - 1
                whole = Area(sheet, top, left, min(bottom, LAST_ROW), min(right, LAST_COLUMN))
                self.reach.areas.append(whole)

    def _areas(self, node: Node | None, names: tuple[str, ...]) -> list[Area]:
        if not isinstance(node, Reference):
            return []
        found = self._resolve(node.word, names)
        return found if isinstance(found, list) else self._areas(found, (*names, node.word))

    def _resolve(self, word: str, names: tuple[str, ...]) -> list[Area] | Node:
        if word in names:
            self.reach.beyond = f"uses the circular name {word}"
            return []
        try:
            found = resolve(self._directory, word, self._formula, bool(names))
        except OtherFileError:
            self.reach.beyond = "reads another workbook"
            return []
        except RefusalError:
            self.reach.roams = True
            self.reach.beyond = f"uses the name {word}, whose cells are not fixed"
            return []
        self.reach.roams |= not found and ":" in word
        return found
