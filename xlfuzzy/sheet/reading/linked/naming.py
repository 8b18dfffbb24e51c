"""Names for a linked model's variables and rows, where none are typed."""

from collections.abc import Sequence

from xlfuzzy.calc.derivation import CellForm, Derivation
from xlfuzzy.calc.parsing.syntax import Reference, parse
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.reading.cells import labels
from xlfuzzy.sheet.reading.linked.variables import Variables


def of_variables(book: ReadableBook | None, variables: Variables) -> list[str]:
    """A name for each variable. With no `book` to find labels in, it is the cell's address."""
    typed = variables.values["variables"]
    if book is None or all(typed):
        return _filled(typed, [[str(cell)] for cell in variables.cells])
    return _filled(typed, labels.variable_candidate_names(book, variables.blocks))


def of_rows(
    book: ReadableBook | None,
    derivation: Derivation,
    variables: Variables,
    forms: Sequence[CellForm],
    typed: Sequence[object] | None,
) -> list[str]:
    """A name for each objective or constraint: the typed one, or else its cell's label.

    A cell that only repeats another, as =Plan!D4 does, takes that one's label.
    """
    typed = typed or [None] * len(forms)
    cells = [
        form.cell if name else _origin(derivation, form.cell)
        for form, name in zip(forms, typed, strict=True)
    ]
    options = {cell: [str(cell)] for cell in cells}
    for block in blocks({cell for cell, name in zip(cells, typed, strict=True) if not name}):
        if book is not None:
            options.update(
                zip(
                    block.items(),
                    labels.candidate_names(book, block, variables.blocks),
                    strict=True,
                )
            )
    return _filled(typed, [options[cell] for cell in cells])


def _filled(typed: Sequence[object], options: list[list[str]]) -> list[str]:
    """The typed names, with a unique one from the options for each that is blank."""
    wanted = [each for each, name in zip(options, typed, strict=True) if not name]
    found = iter(labels.unique_names(wanted, [str(name) for name in typed if name]))
    return [str(name) if name else next(found) for name in typed]


def _origin(derivation: Derivation, cell: Area) -> Area:
    """The cell that this one only repeats, or else this one."""
    sheets = derivation.sheets
    for formula in sheets.formulas_in(cell):
        if isinstance(tree := parse(formula.text), Reference):
            areas = sheets.resolver.areas(tree.word, cell.sheet, formula.down, formula.across)
            return areas[0] if len(areas) == 1 and areas[0].size == 1 else cell
    return cell
