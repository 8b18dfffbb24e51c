"""The sections of the methods that solve level by level: sweep, jimenez and cuts."""

from collections.abc import Callable
from itertools import compress

from xlfuzzy.model.details import Breakpoint
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.page import OutputValue
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports import charts
from xlfuzzy.sheet.pages.reports.details import sweep_columns

_MOST_VARIABLES = 30
_STATUS_WORDS = {"infeasible": "no plan", "unbounded": "unlimited", "timeout": "not found"}


def chart(sheet: PageBuilder, model: Model, result: Result) -> None:
    """Add the method's charts. They are its answer, so they come before its table."""
    if result.cuts:
        _cuts_chart(sheet, model, result)
    elif result.method == "jimenez":
        points = result.sweep
        scale = PageColumn("Degree of feasibility", [point.alpha for point in points], "share")
        lines = {
            "Goal met": [point.satisfaction for point in points],
            "Balance: degree × goal met": [point.score for point in points],
        }
        charts.curves(sheet, "A safer plan meets the goal less", scale, lines)
    elif result.sweep:
        _sweep_charts(sheet, model, result)


def table(sheet: PageBuilder, model: Model, result: Result) -> None:
    """Add the method's table, with a row for each level."""
    if result.cuts:
        _cuts_table(sheet, result)
    elif result.method == "jimenez":
        _jimenez_table(sheet, model, result)
    elif result.sweep:
        _breakpoints(sheet, model, result)
        level, *columns = sweep_columns(model, result)
        note = "Every soft limit is held at the satisfaction in the first column."
        if asked := result.confidence:
            note += f" Each plan is made for that to hold with {asked.as_asked} confidence."
            note += " Values use the most likely numbers." * bool(model.fuzzy_objectives)
        _table_with_plans(sheet, "What each level allows", [level, *columns], note, model, result)


def describe_breakpoint(point: Breakpoint) -> str:
    """In words, what changes at a breakpoint as the level rises."""
    changes = [
        *(f"{short(name)} starts to bind" for name in point.starts_binding),
        *(f"{short(name)} stops binding" for name in point.stops_binding),
        *(f"{short(name)} reaches {theme.show(at)}" for name, at in point.reaches_bound.items()),
        *(f"{short(name)} moves off {theme.show(at)}" for name, at in point.leaves_bound.items()),
    ]
    return listing(changes, most=6) or "the level passes a floor"


def _sweep_charts(sheet: PageBuilder, model: Model, result: Result) -> None:
    """Add a chart of each objective against the level, with a curve for each vagueness.

    The curves share their levels.
    """
    runs: dict[float | None, list[tuple[float, tuple[float, ...]]]] = {}
    for point in result.sweep:
        runs.setdefault(point.vagueness, []).append((point.alpha, point.objectives))
    if result.breakpoints:
        runs = {None: [(point.alpha, point.objectives) for point in result.breakpoints]}
    levels = [level for level, _ in next(iter(runs.values()))]
    scale = PageColumn("Satisfaction of every soft limit", levels, "share")
    for goal, name in enumerate(map(short, model.objective_names[: charts.MOST_CHARTS])):
        lines = {
            f"vagueness {vagueness:g}" if vagueness else name: [
                values[goal] if values else None for _, values in run
            ]
            for vagueness, run in runs.items()
        }
        charts.curves(sheet, f"{name} at each level", scale, lines)


def _breakpoints(sheet: PageBuilder, model: Model, result: Result) -> None:
    """Add the section that lists a sweep's breakpoints."""
    if not result.breakpoints:
        return
    *inner, last = result.breakpoints[1:] or result.breakpoints
    sheet.section("Where the line bends")
    for point in inner:
        value = f"{short(model.objective_names[0])} is {theme.show(point.objectives[0])}"
        sheet.labelled_row(
            f"At {point.alpha:.2%}", f"{value}. Above this, {describe_breakpoint(point)}."
        )
    if not inner:
        sheet.paragraph("Nowhere: the same limits bind at every level.", theme.LABEL)
    if last.alpha < result.sweep[-1].alpha - 1e-9:
        sheet.labelled_row(f"Above {last.alpha:.2%}", "There is no plan.")


def _jimenez_table(sheet: PageBuilder, model: Model, result: Result) -> None:
    """Add the table of each degree of feasibility, with its objective and its plan."""
    points = result.sweep

    def corner(pick: Callable[[tuple[float, ...]], float]) -> list[OutputValue]:
        return [point.fuzzy_value and pick(point.fuzzy_value) for point in points]

    columns = [
        PageColumn("Degree of feasibility", [point.alpha for point in points]),
        PageColumn("Balance", [point.score for point in points], "bar"),
        PageColumn("Goal met", [point.satisfaction for point in points], "share"),
        PageColumn("Lowest", corner(min)),
        PageColumn("Most likely", corner(lambda corners: (corners[1] + corners[2]) / 2)),
        PageColumn("Highest", corner(max)),
    ]
    note = (
        f"Lowest, Most likely and Highest are values of {short(model.objective_names[0])}. Balance "
        "is the degree of feasibility times Goal met. The plan with the greatest balance is chosen."
    )
    _table_with_plans(sheet, "What each degree allows", columns, note, model, result)


def _table_with_plans(
    sheet: PageBuilder,
    title: str,
    columns: list[PageColumn],
    note: str,
    model: Model,
    result: Result,
) -> None:
    """Add a table of levels, with a further column for each variable that is not always 0."""
    points = result.sweep
    columns[0] = columns[0]._replace(kind="share")
    # No plan with a confidence is proved best, and the verdict says so.
    usual = ("optimal", "feasible") if result.confidence else ("optimal",)
    if any(point.status not in usual for point in points):
        columns.append(PageColumn("Status", [point.status for point in points]))
    in_use = {name for p in points for name in compress(p.variables, p.variables.values())}
    used = [name for name in model.variables if name in in_use]
    if len(used) > _MOST_VARIABLES:
        note += " There are too many variables to show each level's plan."
    else:
        columns += [
            PageColumn(name, [point.variables.get(name) for point in points]) for name in used
        ]
        note += " The other variables are 0 throughout." * (len(used) < len(model.variables))
    sheet.table(title, columns, note)


def _cuts_chart(sheet: PageBuilder, model: Model, result: Result) -> None:
    """Add the chart of the fuzzy optimum: one line, up its low side and down its high side."""
    cuts, name = result.cuts, short(model.objective_names[0])
    scale = PageColumn("Membership", [cut.alpha for cut in (*cuts, *cuts[::-1])], "share")
    ends = [cut.low for cut in cuts] + [cut.high for cut in cuts[::-1]]
    charts.curves(sheet, f"What the best {name} could be", scale, {name: ends}, sideways=True)


def _cuts_table(sheet: PageBuilder, result: Result) -> None:
    """Add the table of the lowest and highest optimum at each level."""
    cuts = result.cuts
    columns = [
        PageColumn("Membership", [cut.alpha for cut in cuts], "share"),
        PageColumn("Lowest optimum", [_STATUS_WORDS.get(cut.low_status, cut.low) for cut in cuts]),
        PageColumn(
            "Highest optimum", [_STATUS_WORDS.get(cut.high_status, cut.high) for cut in cuts]
        ),
    ]
    note = "At 0% each number may be anywhere in its spread, and at 100% only at its most likely."
    sheet.table("The optimum at each level", columns, note)
