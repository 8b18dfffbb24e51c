"""What the ribbon's buttons do. The add-in runs the commands of this table, and no others."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal, NamedTuple

from xlfuzzy.excel.buttons import linking as buttons
from xlfuzzy.excel.buttons.click import Click
from xlfuzzy.excel.buttons.help_sheet import help_sheet
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import Fault
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.names import key_of
from xlfuzzy.sheet.pages.examples import EXAMPLES, example
from xlfuzzy.sheet.pages.templates.template import Template
from xlfuzzy.sheet.solving.check import check_reading
from xlfuzzy.sheet.solving.compare import Compared, compare_reading
from xlfuzzy.sheet.solving.solve import Solved, solve_reading
from xlfuzzy.sheet.writing import publish, variable_cells
from xlfuzzy.sheet.writing.new_model import add_model


class Command(NamedTuple):
    """`workbook` is the one that it works in: the "open" one, a "new" one, or "either"."""

    run: Callable[[Click], None]
    workbook: Literal["open", "new", "either"] = "open"


def _solve(click: Click, overrides: Mapping[str, object]) -> None:
    book = click.book
    readings = read_models(book, overrides)
    book.check_protection(publish.RESULTS_SHEET)

    def work(tell: Callable[[str], None]) -> list[Solved]:
        solved = []
        for place, reading in enumerate(readings, start=1):
            tell(f"solving model {place} of {len(readings)}" if readings[1:] else "solving")
            solved.append(solve_reading(reading, with_baseline=True))
        return solved

    solved = click.wait_for(work)
    click.faults += (fault for each in solved for fault in each.result.errors)
    # After a refusal there is nothing to write, unless old numbers would pass for new.
    refused = all(each.result.status == "error" for each in solved)
    if not refused or publish.has_earlier_results(book, readings):
        here = book.book.sheets.active.name
        click.progress("writing")
        titles = publish.write_all(book, solved)
        if any(reading.link for reading in readings):
            click.recalculate()
            if warnings := variable_cells.confirm(solved, book.read):
                publish.write_reports(book, [each.warned(warnings) for each in solved], titles)
                click.said += warnings
        shown = (
            t for t, each in zip(titles, readings, strict=True) if here in (t, each.ranges.scope)
        )
        book.show(Area.at(next(shown, titles[0]), 1, 1))


def _compare(click: Click) -> None:
    book = click.book
    readings = read_models(book, {})
    book.check_protection(publish.COMPARISON_SHEET)

    def work(tell: Callable[[str], None]) -> list[Compared]:
        return [compare_reading(each, lambda name: tell(f"solving by {name}")) for each in readings]

    compared = click.wait_for(work)
    refused = [each.results[0] for each in compared if each.results[0].method is None]
    click.faults += (fault for result in refused for fault in result.errors)
    if len(refused) < len(compared) or publish.has_earlier_comparison(book):
        click.progress("writing")
        book.show(Area.at(publish.write_comparison(book, compared), 1, 1))


def _check(click: Click) -> None:
    book = click.book
    failures = [
        Fault(why, str(Area.parse(sheet, address)))
        for sheet, address, why in book.lines("Failures")
    ]
    has_model = any(key_of(name.name) for name in book.names())
    for reading in read_models(book, {}) if has_model or not failures else ():
        checked = check_reading(reading)
        click.faults += checked.faults
        if not checked.faults:
            click.said.append(f"{checked.model or 'The model'} is {checked.message}")
        click.said += checked.warnings
    click.faults += failures


def _new_model(click: Click, decision_makers: int = 0) -> None:
    title = add_model(click.book, Template(decision_makers=decision_makers), "Model")
    click.book.show(Area.at(title, 4, 2))


def _show_example(click: Click, name: str) -> None:
    """One with a sheet in the planner's own layout opens at that."""
    title = add_model(click.book, template := example(name), "Model")
    _drop_first_sheet(click, click.book.sheet_names()[-2] if template.own_sheet else title)


def _show_help(click: Click) -> None:
    click.book.add_page(page := help_sheet())
    _drop_first_sheet(click, page.title)


def _drop_first_sheet(click: Click, shown: str) -> None:
    """The user may have typed in it by now, so only an empty one goes."""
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
    "link_solver": Command(buttons.link_solver),
    "import_solver": Command(buttons.import_solver),
    **{
        f"add_{kind}": Command(partial(buttons.add_variables, kind=kind))
        for kind in ("continuous", "integer", "binary")
    },
    "add_max": Command(partial(buttons.add_objective, sense="max")),
    "add_min": Command(partial(buttons.add_objective, sense="min")),
    **{
        f"add_{words.replace(' ', '_')}": Command(partial(buttons.add_limit, relation=relation))
        for relation, words in buttons.RELATION_WORDS.items()
    },
    "add_vague": Command(buttons.add_vague_data),
    "new_model": Command(_new_model, "either"),
    "new_compared_model": Command(partial(_new_model, decision_makers=3), "either"),
    "help": Command(_show_help, "new"),
    **{
        f"example_{name}": Command(partial(_show_example, name=name), "new")
        for name in EXAMPLES
        if name != "blank"
    },
}
