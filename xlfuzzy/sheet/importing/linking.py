"""From a Solver model to a model sheet that points at its cells."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from xlfuzzy.calc.derivation import Corners
from xlfuzzy.calc.parsing.tokens import tokenise
from xlfuzzy.grid.area import Area, blocks, split_sheet
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.importing.naming import ImportedNames
from xlfuzzy.sheet.importing.solver_rows import SolverRow, SolverRows
from xlfuzzy.sheet.importing.tolerances import why_hard
from xlfuzzy.sheet.names import ROW_RANGES
from xlfuzzy.sheet.pages.templates.linked_sheet import ABOUT, range_formulas
from xlfuzzy.sheet.pages.templates.template import (
    FormulaWithValue,
    LinkedRanges,
    Template,
    VagueRange,
    VariableRange,
)
from xlfuzzy.sheet.reading.cells.labels import range_title
from xlfuzzy.sheet.reading.linked.vague_data import triangle_around
from xlfuzzy.sheet.reading.linked.variables import HOLDS_A_FORMULA, overwritten_formulas

_SPARE_OBJECTIVES, _SPARE_LIMITS = 2, 5


def vague_cells(book: Book, spreads: Mapping[Area, float]) -> dict[Area, Corners]:
    """The corners of each non-zero number in these ranges, by cell.

    Raises InputError for a range with no such number, or a cell with two spreads.
    """
    corners: dict[Area, Corners] = {}
    for area, share in spreads.items():
        held = zip(area.items(), (cell for row in book.read(area) for cell in row), strict=True)
        found = {
            cell: triangle_around(value, share)
            for cell, value in held
            if isinstance(value, float) and value
        }
        if not found:
            raise InputError(
                [Fault("there is no number here to make vague; select the data.", str(area))]
            )
        if twice := next((cell for cell in found if cell in corners), None):
            raise InputError([Fault("this cell is given two spreads; keep one.", str(twice))])
        corners |= found
    return corners


def rows_to_link(found: SolverRows) -> list[SolverRow]:
    """The rows to link: all but those of a constraint that only says variables are not negative.

    A row that limits nothing today may do so once the data change, so it stays.
    """
    needed = {
        each.constraint
        for each in found.rows
        if not (isinstance(each.constraint.right, float) and found.only_says_not_negative(each.row))
    }
    return [each for each in found.rows if each.constraint in needed]


def used_spreads(found: SolverRows, spreads: Mapping[Area, float]) -> dict[Area, float]:
    """The vague ranges that this model uses, with their spreads.

    Raises InputError if a spread cannot be carried through a formula.
    """
    forms = [
        *filter(None, [found.objective]),
        *(each.row.net for each in found.rows if not each.row.has_no_limit),
    ]
    if spreads:
        found.derivation.coefficients(forms)
        found.derivation.constants(forms)
    used = set(found.derivation.data).difference(found.derivation.unused_data(forms))
    return {area: share for area, share in spreads.items() if any(map(area.overlap, used))}


def linked_template(
    book: Book,
    found: SolverRows,
    kept: Sequence[SolverRow],
    names: ImportedNames,
    tolerance: float,
    spreads: Mapping[Area, float],
) -> Template:
    """The template of a sheet that is linked to a Solver model's cells.

    `tolerance` is the share of its limit by which each inequality may be overrun.
    """
    model, sheets = found.model, found.derivation.sheets
    for formula in (each for block in found.blocks for each in overwritten_formulas(sheets, block)):
        message = f"{HOLDS_A_FORMULA}; type a number."
        raise InputError([Fault(message, str(formula.area.cell(0, 0)))])

    def reference(cell: Area) -> FormulaWithValue:
        ((value,),) = sheets.raw_values(cell)
        return FormulaWithValue(
            f"={cell}", 0.0 if value is None else value if isinstance(value, float) else None
        )

    def limit(each: SolverRow) -> float | FormulaWithValue:
        right = each.constraint.right
        if isinstance(right, str):
            plain = each.row.right.constant if not each.row.right.coefficients else None
            return FormulaWithValue(
                _limit_formula(found, each, right), plain if isinstance(plain, float) else None
            )
        return right if isinstance(right, float) else reference(each.row.right.cell)

    contents: dict[str, Sequence[Any]] = {
        "objective_names": [names.objective],
        "objective_cells": [reference(found.objective.cell) if found.objective else 0.0],
        "sense": [model.sense],
        "objective_auto_names": [names.objective] if found.objective else [],
        "constraint_names": names.rows,
        "constraint_auto_names": names.rows,
        "constraint_cells": [reference(each.row.left.cell) for each in kept],
        "relation": [each.row.relation for each in kept],
        "rhs": list(map(limit, kept)),
    }
    shares = [0.0 if why_hard(each.row) else tolerance for each in kept]
    numbered = enumerate(dict.fromkeys(each.constraint for each in kept), start=1)
    hidden = {each: range_formulas(each.left, number) for number, each in numbered}
    contents[ROW_RANGES] = [hidden[each.constraint][each.place] for each in kept]
    vague = [VagueRange(range_title(book, area), area, share) for area, share in spreads.items()]
    return Template(
        objectives=1 + _SPARE_OBJECTIVES,
        constraints=len(kept) + _SPARE_LIMITS,
        title=f"Fuzzy model of {model.sheet}",
        about=ABOUT,
        source=(
            f"Made from the Solver model on {model.sheet}. Later changes in Solver's window do not "
            "reach this sheet."
        ),
        contents=contents,
        settings=found.settings,
        link=LinkedRanges(_variable_ranges(book, found), vague, shares),
    )


def _variable_ranges(book: Book, found: SolverRows) -> list[VariableRange]:
    """The ranges of variable cells, split so that each has one type and one pair of bounds."""
    ranges = []
    for block in found.blocks:
        by_kind = defaultdict(list)
        for cell in block.items():
            by_kind[found.kinds[cell]].append(cell)
        parts = [(part, kind) for kind, cells in by_kind.items() for part in blocks(cells)]
        for part, kind in sorted(parts, key=lambda each: (each[0].top, each[0].left)):
            ranges.append(VariableRange(range_title(book, part), part, *kind))
    return ranges


def _limit_formula(found: SolverRows, each: SolverRow, text: str) -> str:
    """The cell formula for one row's limit, where Solver holds the limit as the formula `text`.

    It goes on another sheet, so references get their sheet's name. Within SUMPRODUCT, operators
    work on whole ranges in any spreadsheet.
    """
    sheet, resolver = found.model.sheet, found.derivation.sheets.resolver
    prefix, parts, has_ranges = str(Area.at(sheet, 1, 1)).removesuffix("A1"), [], False
    for token in tokenise(text):
        word = str(token.value)
        if token.subtype == token.RANGE:
            has_ranges |= any(area.size > 1 for area in found.derivation.areas(word, sheet))
            name = resolver.name(word, sheet)
            is_local = name.scope is not None if name else Area.parse(sheet, word) is not None
            word = prefix + word if is_local and split_sheet(word)[0] is None else word
        parts.append(word)
    array, formula = found.derivation.array(text, sheet), "".join(parts)
    left, cell = each.constraint.left, each.row.left.cell
    if len(array) * len(array[0]) > 1:
        # Counted from the limited range, so that it stays right when rows are inserted or deleted.
        row, column = (
            f"MIN({way}({cell}))-MIN({way}({left.absolute}))+1" if count > 1 else "1"
            for way, count in (("ROW", len(array)), ("COLUMN", len(array[0])))
        )
        formula = f"INDEX({formula},{row},{column})"
    return f"=SUMPRODUCT({formula})" if has_ranges else f"={formula}"
