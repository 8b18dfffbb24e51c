"""What the ribbon's buttons do. The add-in runs the commands of this table, and no others."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal, NamedTuple

from xlfuzzy.excel.buttons import model_building
from xlfuzzy.excel.buttons.click import Click
from xlfuzzy.excel.buttons.excel_host import ExcelHost
from xlfuzzy.excel.buttons.help_sheet import help_sheet
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import Fault
from xlfuzzy.sheet.actions.check import check_models
from xlfuzzy.sheet.actions.compare import compare_models, write_comparison
from xlfuzzy.sheet.actions.solve import solve_models, write_results
from xlfuzzy.sheet.pages.examples import EXAMPLES, example
from xlfuzzy.sheet.pages.templates.template import Template
from xlfuzzy.sheet.writing.new_model import add_model


class Command(NamedTuple):
    """What one button does.

    `workbook` is the one that it works in: the "open" one, a "new" one, or "either".
    """

    run: Callable[[Click], None]
    workbook: Literal["open", "new", "either"] = "open"


def _solve(click: Click, overrides: Mapping[str, object]) -> None:
    """Solve, and go to the report of the model on the active sheet, or else to the first."""
    host = ExcelHost(click, notes_active_sheet=True)
    solved = solve_models(host, overrides)
    click.faults += (fault for each in solved for fault in each.result.errors)
    if written := write_results(host, solved):
        click.messages += written.warnings
        own = (
            title
            for title, each in zip(written.titles, solved, strict=True)
            if host.active_sheet in (title, each.reading.ranges.scope)
        )
        click.book.show(Area.at(next(own, written.titles[0]), 1, 1))


def _compare(click: Click) -> None:
    """Compare the methods, and go to that sheet. If only some failed, it alone says why."""
    host = ExcelHost(click)
    compared = compare_models(host, {})
    click.faults += (fault for each in compared if each.failed for fault in each.faults)
    if written := write_comparison(host, compared):
        click.book.show(Area.at(written.titles[0], 1, 1))


def _check(click: Click) -> None:
    """Report on each model, and on each FUZZY_ formula that shows an error."""
    failures = [
        Fault(why, str(Area.parse(sheet, address)))
        for sheet, address, why in click.book.lines("Failures")
    ]
    for checked in check_models(click.book, {}, needs_model=not failures):
        click.faults += checked.faults
        if not checked.faults:
            click.messages.append(f"{checked.model or 'The model'} is {checked.message}")
        click.messages += [*checked.notes, *checked.warnings]
    click.faults += failures


def _new_model(click: Click, decision_makers: int = 0) -> None:
    title = add_model(click.book, Template(decision_makers=decision_makers), "Model")
    click.book.show(Area.at(title, 4, 2))


def _show_example(click: Click, name: str) -> None:
    """Add an example. If it has a sheet in a planner's own layout, go to that one."""
    title = add_model(click.book, template := example(name), "Model")
    _drop_first_sheet(
        click, click.book.sheet_names()[-2] if template.build_planner_sheet else title
    )


def _show_help(click: Click) -> None:
    click.book.add_page(page := help_sheet())
    _drop_first_sheet(click, page.title)


def _drop_first_sheet(click: Click, shown: str) -> None:
    """Delete the blank sheet that a new workbook starts with, and go to the sheet `shown`.

    The user may have typed in it by now, so only an empty one goes.
    """
    book, (first, *_) = click.book, click.book.sheet_names()
    is_new = not any(mark in book.book.fullname for mark in "/\\")
    if is_new and book.extent(first).size == 1 and book.read(Area.at(first, 1, 1)) == [[None]]:
        book.book.sheets[first].delete()
    book.show(Area.at(shown, 1, 1))


# By the tag of the button in addin/ribbon.xml.
COMMANDS = {
    "solve": Command(partial(_solve, overrides={})),
    "sweep": Command(partial(_solve, overrides={"method": "sweep"})),
    "compare": Command(_compare),
    "check": Command(_check),
    "link_solver": Command(model_building.link_solver),
    "import_solver": Command(model_building.import_solver),
    **{
        f"add_{kind}": Command(partial(model_building.add_variables, kind=kind))
        for kind in ("continuous", "integer", "binary")
    },
    "add_max": Command(partial(model_building.add_objective, sense="max")),
    "add_min": Command(partial(model_building.add_objective, sense="min")),
    **{
        f"add_{words.replace(' ', '_')}": Command(
            partial(model_building.add_limit, relation=relation)
        )
        for relation, words in model_building.RELATION_WORDS.items()
    },
    "add_vague": Command(model_building.add_vague_data),
    "new_model": Command(_new_model, "either"),
    "new_compared_model": Command(partial(_new_model, decision_makers=3), "either"),
    "help": Command(_show_help, "new"),
    **{
        f"example_{name}": Command(partial(_show_example, name=name), "new")
        for name in EXAMPLES
        if name != "blank"
    },
}
