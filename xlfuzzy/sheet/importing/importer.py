"""Adds a model sheet for each Solver model in a workbook: a linked one, or a copy."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.importing import conversion, linking
from xlfuzzy.sheet.importing.naming import names_of
from xlfuzzy.sheet.importing.solver_names import SolverModel, read_solver_model, solver_sheets
from xlfuzzy.sheet.importing.solver_rows import SolverRow, SolverRows, solver_rows
from xlfuzzy.sheet.importing.source_check import source_checksum
from xlfuzzy.sheet.importing.tolerances import hard_rows
from xlfuzzy.sheet.pages.templates.template import Template
from xlfuzzy.sheet.writing.new_model import add_model

_STORED_VALUE_DIFFERS = (
    "this formula's saved value differs from the one that xlfuzzy calculates. Open the workbook, "
    "press Ctrl+Alt+F9 and save it."
)
_Conversion = tuple[Template, SolverRows, Sequence[SolverRow]]
"""A model's template, all its rows, and those of them that are on the template."""


@dataclass(frozen=True)
class ImportOutcome:
    """The outcome of linking or importing the Solver model on `sheet`.

    `title` is the sheet that was added. It is None if there are faults.
    """

    sheet: str
    title: str | None
    message: str
    faults: tuple[Fault, ...] = ()
    warnings: tuple[str, ...] = ()


def import_models(book: Book, tolerance: float) -> list[ImportOutcome]:
    """Add a sheet with a copy of each Solver model's coefficients.

    A copy is made only once, so it is refused unless the workbook's stored values agree with it.
    """

    def make(model: SolverModel) -> _Conversion:
        found = solver_rows(book, model)
        if cell := found.disagreement():
            raise InputError([Fault(_STORED_VALUE_DIFFERS, str(cell))])
        kept = conversion.rows_to_copy(found)
        template = conversion.convert(found, kept, names_of(book, found, kept), tolerance)
        contents = {**template.contents, "source_check": [source_checksum(found)]}
        return replace(template, contents=contents), found, kept

    return _add_each(book, make, "imported", tolerance)


def link_models(
    book: Book,
    tolerance: float,
    spreads: Mapping[Area, float],
    confidence: Callable[[bool], float | None],
) -> list[ImportOutcome]:
    """Add a linked sheet for each Solver model, with those of the vague ranges that it uses.

    `confidence` gives that setting for a model, told whether the model has vague data. It is called
    before any sheet is added, so it may ask the user.
    """
    corners, unused_spreads = linking.vague_cells(book, spreads), dict(spreads)

    def make(model: SolverModel) -> _Conversion:
        for shared in (area.overlap(block) for area in spreads for block in model.variables):
            if shared:
                raise InputError(
                    [Fault("these are variable cells, and only data can be vague.", str(shared))]
                )
        found = solver_rows(book, model, corners)
        kept, used = linking.rows_to_link(found), linking.used_spreads(found, spreads)
        for area in used:
            unused_spreads.pop(area, None)
        names = names_of(book, found, kept)
        template = linking.linked_template(book, found, kept, names, tolerance, used)
        if wanted := confidence(any(used.values())):
            template = replace(template, settings={**template.settings, "confidence": wanted})
        return template, found, kept

    *others, last = _add_each(book, make, "linked", tolerance)
    if unused_spreads and all(each.title for each in (*others, last)):
        cells = listing(map(str, unused_spreads))
        unused = f"{cells}: no objective or limit depends on this, so it was not made vague."
        last = replace(last, warnings=(*last.warnings, unused))
    return [*others, last]


def require_solver_sheets(book: Book) -> list[str]:
    """The sheets that have a Solver model. Raises InputError if there are none."""
    if sheets := solver_sheets(book):
        return sheets
    raise InputError(
        "this workbook has no Solver model. Set one up in Data > Solver, close that window, and "
        "save the workbook. Or select your cells, and use the Add buttons on the Fuzzy tab."
    )


def _add_each(
    book: Book, make: Callable[[SolverModel], _Conversion], done: str, tolerance: float
) -> list[ImportOutcome]:
    """Add the template that `make` gives for each Solver model, carrying on after a refusal."""
    sheets = require_solver_sheets(book)
    made: dict[str, _Conversion] = {}
    outcomes = {}
    for sheet in sheets:
        try:
            made[sheet] = make(read_solver_model(book, sheet))
        except InputError as error:
            outcomes[sheet] = ImportOutcome(sheet, None, f"not {done}.", error.faults)
    for sheet, (template, found, kept) in made.items():
        title = add_model(book, template, "Fuzzy Model", sheet if len(sheets) > 1 else None)
        counts = {"variable": len(found.kinds), "constraint": len(kept)}
        size = " and ".join(f"{n:,} {noun}{'s' * (n != 1)}" for noun, n in counts.items())
        hard = hard_rows([each.row for each in kept], template.contents["constraint_names"])
        message = " ".join(
            [f"{size} are now {done} on the sheet {title}.", *(hard if tolerance else ())]
        )
        outcomes[sheet] = ImportOutcome(sheet, title, message, warnings=_warnings(found))
    return [outcomes[sheet] for sheet in sheets]


def _warnings(found: SolverRows) -> tuple[str, ...]:
    """Warnings about a Solver model that was read, but may not mean what the user expects."""
    rows = [each.row for each in found.rows]
    warnings = found.derivation.text_warnings([(row.net, row.relation) for row in rows])
    warnings += found.derivation.blank_limit_warnings(
        each.row.right.cell for each in found.rows if isinstance(each.constraint.right, Area)
    )
    if found.objective and not found.objective.coefficients:
        warnings.append(
            f"{found.objective.cell}: Solver's objective depends on no variable, so any plan would "
            "do. Check that it is the right cell."
        )
    if found.model.ignores_integers and found.model.types:
        warnings.append(
            "Solver is set to Ignore Integer Constraints, so no variable has to be a whole number."
        )
    return tuple(warnings)
