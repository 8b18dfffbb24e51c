"""The buttons that make a model from Solver's, or from the selected cells."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from xlfuzzy.excel.buttons import questions
from xlfuzzy.excel.buttons.click import Click
from xlfuzzy.excel.buttons.questions import selected_areas
from xlfuzzy.grid.area import Area
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.actions.confidence import confidence_warnings
from xlfuzzy.sheet.importing.importer import (
    ImportOutcome,
    import_models,
    link_models,
    require_solver_sheets,
)
from xlfuzzy.sheet.selecting import additions, tables

RELATION_WORDS = {"<=": "at most", ">=": "at least", "=": "exactly"}


def link_solver(click: Click) -> None:
    """Ask for a tolerance, for any vague data, and then once for all models how sure to be."""

    def link(tolerance: float) -> list[ImportOutcome]:
        spreads = questions.ask_vague_data(click)
        ask = cache(partial(questions.ask_confidence, click))
        return link_models(click.book, tolerance, spreads, lambda vague: ask() if vague else None)

    for title in _from_solver(click, link):
        _warn_of_confidence(click, title)


def import_solver(click: Click) -> None:
    _from_solver(click, partial(import_models, click.book))


def add_variables(click: Click, kind: str) -> None:
    areas = selected_areas(click)
    _finish(click, areas, additions.add_variables(click.book, areas, kind))


def add_objective(click: Click, sense: str) -> None:
    areas = selected_areas(click)
    _finish(click, areas, additions.add_objectives(click.book, areas, sense))


def add_limit(click: Click, relation: str) -> None:
    """Ask for a limit and its tolerance, and apply them to the selected cells."""
    areas = selected_areas(click)
    question = f"{listing(map(str, areas))[:150]} must be {RELATION_WORDS[relation]} what?"
    limit = questions.ask_limit(click, question)
    tolerance = questions.ask_tolerance(click, "0" if relation == "=" else "10%")
    _finish(click, areas, additions.add_limits(click.book, areas, relation, limit, tolerance))


def add_vague_data(click: Click) -> None:
    """Ask for a spread to give the selected numbers, and how sure the plan must be."""
    areas = selected_areas(click)
    spread = questions.ask_share(click, questions.spread_question(areas))
    ask = partial(questions.ask_confidence, click)
    _finish(click, areas, additions.add_vague_data(click.book, areas, spread, ask))


def _from_solver(click: Click, add: Callable[[float], list[ImportOutcome]]) -> list[str]:
    """Ask for a tolerance, call `add` with it, and report. Returns the titles of the new sheets."""
    click.book.check_protection()
    require_solver_sheets(click.book)
    question = (
        "By what share may each limit be missed? Rows of logic stay hard. With 0 they all do, and "
        "you can type tolerances later."
    )
    for each in (added := add(questions.ask_share(click, question))):
        click.faults += each.faults
        click.messages += [f"{each.sheet}: {each.message}", *each.warnings]
        if each.title:
            click.book.show(Area.at(each.title, 1, 1))
    return [each.title for each in added if each.title]


def _finish(click: Click, areas: Sequence[Area], message: str) -> None:
    """Report an addition. The user stays on their own sheet, to select what comes next."""
    click.book.show(areas[0])
    click.messages.append(message)
    if model := tables.linked_model(click.book, areas[0].sheet):
        _warn_of_confidence(click, tables.sheet_of(click.book, model))


def _warn_of_confidence(click: Click, sheet: str) -> None:
    click.recalculate()
    click.book.forget_cells()
    click.messages += confidence_warnings(click.book, sheet)
