"""The buttons that make a model from Solver's, or from the selected cells."""

from collections.abc import Callable, Sequence

from xlfuzzy.excel.buttons.click import Click
from xlfuzzy.excel.connection import wire
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.words import listing, quote, share
from xlfuzzy.sheet.importing.importer import (
    ImportOutcome,
    import_models,
    link_models,
    require_solver_sheets,
)
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.selecting import additions
from xlfuzzy.sheet.selecting.additions import Tolerance

RELATION_WORDS = {"<=": "at most", ">=": "at least", "=": "exactly"}


def link_solver(click: Click) -> None:
    _from_solver(click, lambda tolerance: link_models(click.book, tolerance, {}))


def import_solver(click: Click) -> None:
    _from_solver(click, lambda tolerance: import_models(click.book, tolerance))


def add_variables(click: Click, kind: str) -> None:
    areas = _selected_areas(click)
    _finish(click, areas, additions.add_variables(click.book, areas, kind))


def add_objective(click: Click, sense: str) -> None:
    areas = _selected_areas(click)
    _finish(click, areas, additions.add_objectives(click.book, areas, sense))


def add_limit(click: Click, relation: str) -> None:
    """Ask for a limit and its tolerance, and apply them to the selected cells."""
    areas = _selected_areas(click)
    question = f"{listing(map(str, areas))[:150]} must be {RELATION_WORDS[relation]} what?"
    answer = click.prompt("AskLimit", f"{question} Type a number, or select the limit's cells.")
    limit = _parse_areas(click, answer) if "\t" in answer else wire.read_cell(answer)
    if not isinstance(limit, float | list):
        raise InputError("a limit is a number, or cells; click again.")
    question = "How far may it be missed? Type a share such as 10%, or an amount. 0 keeps it hard."
    tolerance = _parse_tolerance(_ask_text(click, question, "0" if relation == "=" else "10%"))
    _finish(click, areas, additions.add_limits(click.book, areas, relation, limit, tolerance))


def add_vague_data(click: Click) -> None:
    """Ask for a spread, and give it to the selected numbers."""
    areas = _selected_areas(click)
    question = f"By what share may {listing(map(str, areas))} be off, either way?"
    spread = _parse_share(_ask_text(click, question, "10%"))
    _finish(click, areas, additions.add_vague_data(click.book, areas, spread))


def _from_solver(click: Click, add: Callable[[float], list[ImportOutcome]]) -> None:
    """Ask for a tolerance, call `add` with it, and report on each of Solver's models."""
    click.book.check_protection()
    require_solver_sheets(click.book)
    question = (
        "By what share may each limit be missed? Rows of logic stay hard. With 0 they all do, and "
        "you can type tolerances later."
    )
    for each in add(_parse_share(_ask_text(click, question, "10%"))):
        click.faults += each.faults
        click.messages += [f"{each.sheet}: {each.message}", *each.warnings]
        if each.title:
            click.book.show(Area.at(each.title, 1, 1))


def _selected_areas(click: Click) -> list[Area]:
    return _parse_areas(click, click.book.ask("Selected"))


def _parse_areas(click: Click, lines: str) -> list[Area]:
    """The areas in the VBA's lines of sheet and address, cut to the used part of each sheet."""
    places = [line.split("\t") for line in lines.splitlines()]
    if not all(sheet for sheet, _ in places):
        raise InputError("those cells are in another workbook; select cells in this one.")
    areas = (Area.parse(sheet, address) for sheet, address in places)
    return [area.clipped(click.book.extent) for area in areas if area]


def _ask_text(click: Click, question: str, offered: str) -> str:
    """Ask for text, with `offered` filled in. Excel takes at most 255 characters for a question."""
    return wire.read_text(click.prompt("AskText", question[-255:], offered)).strip()


def _parse_share(text: str) -> float:
    try:
        return share(text or "0")
    except ValueError as error:
        raise InputError(f"{error}, and click again.") from None


def _parse_tolerance(text: str) -> Tolerance:
    """A share if the text ends in %, and otherwise an amount."""
    if text.endswith("%"):
        return Tolerance(_parse_share(text), is_share=True)
    try:
        amount = cell_values.number(text) or 0.0
    except ValueError as error:
        raise InputError(f"the tolerance {error}") from None
    if amount < 0:
        raise InputError(f"the tolerance {quote(text)} is negative; leave out the minus sign.")
    return Tolerance(amount, is_share=False)


def _finish(click: Click, areas: Sequence[Area], message: str) -> None:
    """Report an addition. The user stays on their own sheet, to select what comes next."""
    click.book.show(areas[0])
    click.messages.append(message)
