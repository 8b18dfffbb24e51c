"""Links to the Solver models in a workbook file, or imports copies of them."""

from collections.abc import Callable, Sequence
from pathlib import Path

from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.words import listing, quote
from xlfuzzy.sheet.actions.confidence import confidence_warnings
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.importing.importer import ImportOutcome, import_models, link_models
from xlfuzzy.sheet.importing.solver_names import solver_sheets

Added = tuple[list[ImportOutcome], list[str]]
"""What became of each model, and warnings about the file."""


def import_file(source: Path, target: Path, tolerance: float) -> Added:
    """Add a copy of each Solver model as a matrix, and save the workbook as `target`."""
    return _add_and_save(source, target, lambda book: import_models(book, tolerance))


def link_file(
    source: Path,
    target: Path,
    tolerance: float,
    vague: Sequence[tuple[str, float]],
    confidence: float | None = None,
) -> Added:
    """Add a linked model for each Solver model, and save the workbook as `target`.

    `vague` has addresses or names, each with its spread.
    """

    def link(book: Book) -> list[ImportOutcome]:
        spreads = {area: share for text, share in vague for area in _areas(book, text)}
        return link_models(book, tolerance, spreads, lambda _: confidence)

    added, warnings = _add_and_save(source, target, link)
    if confidence and (titles := [each.title for each in added if each.title]):
        saved = FileHost(target, None).book
        warnings += (text for title in titles for text in confidence_warnings(saved, title))
    return added, warnings


def _add_and_save(source: Path, target: Path, add: Callable[[Book], list[ImportOutcome]]) -> Added:
    """Open the file, call `add`, and save it if any model was added."""
    host = FileHost(source, target)
    host.check_writable()
    added = add(host.book)
    return added, host.save() if any(each.title for each in added) else []


def _areas(book: Book, text: str) -> list[Area]:
    """The cells of an address or name typed on the command line.

    A shell takes the quotes off 'My sheet'!B2, so they are not needed.
    """
    sheet, mark, cells = text.rpartition("!")
    written = (
        text if sheet.startswith("'") or not mark else "'" + sheet.replace("'", "''") + f"'!{cells}"
    )
    home = (solver_sheets(book) or book.sheet_names())[0]
    if areas := Derivation(book.sheets(), [], []).areas(written, home):
        return areas
    raise InputError(
        f"{quote(text)} is not a range or a name in this workbook, whose sheets are "
        f"{listing(book.sheet_names())}. Write it as {Area(home, 4, 2, 8, 6)}."
    )
