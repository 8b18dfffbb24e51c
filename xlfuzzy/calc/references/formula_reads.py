"""The cells and functions that a formula uses, as far as its text shows.

This is the one walk of a syntax tree for that purpose. Linked models use it through `Precedents`,
and files through their dependency graph.
"""

from dataclasses import dataclass, field, replace

from xlfuzzy.calc.parsing.syntax import Call, Chain, Literal, Node, Reference, parse, walk
from xlfuzzy.calc.references.addresses import OtherFileError, resolve
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.types import RefusalError
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.grid.formula import Formula

DYNAMIC_FUNCTIONS = frozenset({"INDIRECT", "OFFSET", ":"})
"""These may read cells that the formula does not name. The colon is that of A1:INDEX(B:B,n)."""
_OF_REFERENCES = frozenset(
    {"ROW", "COLUMN", "ROWS", "COLUMNS", "AREAS", "SHEET", "SHEETS"}
    | {"ISREF", "ISFORMULA", "FORMULATEXT"}
)
"""These ask where a reference is or what formula it holds, and never for its value."""
_CELL_FACTS = frozenset({"address", "col", "row", "filename", "format", "protect", "width"})
"""What CELL can tell of a cell without its value."""


@dataclass(slots=True)
class FormulaReads:
    """What one formula reads and calls, with its defined names followed.

    Attributes
    ----------
    areas
        The cells whose values it may use. Copies of one formula list theirs in the same order.
    has_dynamic_references
        Whether it may read cells outside `areas`, as OFFSET does.
    obstacle
        Why only Excel can evaluate it, if that is so, in words that follow "this formula".
    """

    areas: list[Area] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    has_dynamic_references: bool = False
    obstacle: str | None = None


def reads_of(formula: Formula, resolver: ReferenceResolver) -> FormulaReads:
    """What a formula reads. A data table reads the row above it and the column to its left."""
    if formula.kind == "dataTable":
        area = formula.area
        with_margins = replace(area, top=max(area.top - 1, 1), left=max(area.left - 1, 1))
        return FormulaReads([with_margins], obstacle="is a data table")
    walker = _ReadsWalker(formula, resolver)
    try:
        walker.collect(parse(formula.text), ())
    except RecursionError:
        walker.give_up(refusals.TOO_DEEP.problem)
    return walker.reads


class _ReadsWalker:
    """Fills in `reads`. Each method's `names` are the defined names that its node lies within."""

    def __init__(
        self, formula: Formula, resolver: ReferenceResolver, stretches_sums: bool = True
    ) -> None:
        self.reads, self._formula, self._resolver = FormulaReads(), formula, resolver
        self._stretches_sums, self._followed = stretches_sums, set[str]()

    def collect(self, tree: Node | None, names: tuple[str, ...]) -> None:
        """Add all that a tree reads. None stands for text that could not be parsed."""
        if tree is None:
            self.give_up(refusals.UNPARSABLE.problem)
            return
        nodes = [tree]
        for node in nodes:
            if isinstance(node, Call):
                self._collect_call(node, names)
                if not self._ignores_values(node, names):
                    nodes += filter(None, node.arguments)
            elif isinstance(node, Chain):
                nodes += (node.first, *(operand for _, operand in node.rest))
            elif isinstance(node, Reference):
                found = self._resolve(node.word, names)
                if isinstance(found, list):
                    self.reads.areas += found
                elif node.word not in self._followed:
                    self._followed.add(node.word)
                    self.collect(found, (*names, node.word))

    def give_up(self, obstacle: str) -> None:
        """Record that a part of the formula cannot be followed, and so may read any cell."""
        self.reads.has_dynamic_references, self.reads.obstacle = True, obstacle

    def _collect_call(self, call: Call, names: tuple[str, ...]) -> None:
        self.reads.functions.add(call.name)
        self.reads.has_dynamic_references |= call.name in DYNAMIC_FUNCTIONS
        name = self._resolver.name(call.name, self._formula.area.sheet)
        if name and f"{call.name}(" not in self._followed and self._is_lambda(call.name, set()):
            self._followed.add(f"{call.name}(")
            self.collect(parse(name.formula), (*names, call.name))
        if (
            self._stretches_sums
            and call.name in ("SUMIF", "AVERAGEIF")
            and len(call.arguments) == 3
        ):
            self._collect_sum_range(call.arguments[0], call.arguments[2], names)

    def _ignores_values(self, call: Call, names: tuple[str, ...]) -> bool:
        """Whether a call is given a fixed reference, and uses none of its values."""
        match call.arguments:
            case (reference,) if call.name in _OF_REFERENCES:
                return bool(self._plain_areas(reference, names))
            case (Literal(str(fact)), reference) if call.name == "CELL":
                return fact.lower() in _CELL_FACTS and bool(self._plain_areas(reference, names))
        return False

    def _is_lambda(self, word: str, seen: set[str]) -> bool:
        """Whether a word is a defined name for a LAMBDA, directly or through other names.

        A range that is named Rate has nothing to do with a call to RATE.
        """
        name = self._resolver.name(word, self._formula.area.sheet)
        if name is None or word in seen:
            return False
        if "LAMBDA(" in name.formula.upper():
            return True
        seen.add(word)
        tree = parse(name.formula)
        return any(
            self._is_lambda(node.name if isinstance(node, Call) else node.word, seen)
            for node in (walk(tree) if tree else ())
            if isinstance(node, Call | Reference)
        )

    def _collect_sum_range(
        self, tested: Node | None, summed: Node | None, names: tuple[str, ...]
    ) -> None:
        """Add the cells that SUMIF adds up, which it stretches to the size of those that it tests.

        SUMIF(A1:A9, 1, B1) reads B1:B9. A range that a function gives may be stretched anywhere.
        """
        size, starts = self._size(tested, names), self._plain_areas(summed, names)
        if size and starts:
            sheet, top, left = starts[0].sheet, starts[0].top, starts[0].left
            bottom, right = min(top + size[0] - 1, LAST_ROW), min(left + size[1] - 1, LAST_COLUMN)
            self.reads.areas.append(Area(sheet, top, left, bottom, right))
        elif not size or size != self._size(summed, names):
            self.reads.has_dynamic_references |= all(
                self._names_cells(node, names) for node in (tested, summed)
            )

    def _size(self, node: Node | None, names: tuple[str, ...]) -> tuple[int, int] | None:
        """The height and width of a reference, or of a whole row or column that INDEX takes."""
        if isinstance(node, Call) and node.name == "INDEX" and len(node.arguments) == 3:
            block, row, column = node.arguments
            size, whole = self._size(block, names), (None, Literal(0.0))
            if size and (row in whole or column in whole):
                return size[0] if row in whole else 1, size[1] if column in whole else 1
        areas = self._plain_areas(node, names)
        return (areas[0].height, areas[0].width) if areas else None

    def _plain_areas(self, node: Node | None, names: tuple[str, ...]) -> list[Area]:
        """The cells of a node that is an address, or a name for one. Empty for any other node."""
        if not isinstance(node, Reference):
            return []
        found = self._resolve(node.word, names)
        return found if isinstance(found, list) else self._plain_areas(found, (*names, node.word))

    def _names_cells(self, node: Node | None, names: tuple[str, ...]) -> bool:
        """Whether any part of a node refers to cells of this workbook."""
        inner = _ReadsWalker(self._formula, self._resolver, stretches_sums=False)
        inner.collect(node, names)
        return bool(inner.reads.areas)

    def _resolve(self, word: str, names: tuple[str, ...]) -> list[Area] | Node:
        """Like `resolve`, but a word that cannot be followed is recorded, and gives no cells."""
        if word in names:
            self.reads.obstacle = f"uses the circular name {word}"
            return []
        try:
            found = resolve(self._resolver, word, self._formula, bool(names))
        except OtherFileError:
            self.reads.obstacle = "reads another workbook"
            return []
        except RefusalError:
            self.give_up(f"uses the name {word}, whose cells are not fixed")
            return []
        # As in First:Last, where each end is a defined name.
        if not found and ":" in word:
            self.reads.has_dynamic_references = True
        return found
