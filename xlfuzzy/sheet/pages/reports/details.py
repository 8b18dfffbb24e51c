"""The sections of a results sheet that only some models and methods have."""

from xlfuzzy.model.details import Ahp
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.flow import Column, Flow


def conflict(sheet: Flow, result: Result) -> None:
    rows = result.conflict
    if any(row.kind == "floor" for row in rows):
        highest = ["none" if row.highest_floor is None else row.highest_floor for row in rows]
        columns = [Column("Name", [row.name for row in rows]), Column("Highest floor", highest)]
        note = "Each figure is the floor that, on that row alone, makes a plan possible."
        sheet.table("These floors cannot all be met", columns, note)
        return
    extra = [row.extra_tolerance or "not enough alone" for row in rows]
    columns = [
        Column("Name", [row.name for row in rows]),
        Column("Kind", [row.kind for row in rows]),
        Column("Extra tolerance", extra),
    ]
    note = (
        "Each amount is the least extra tolerance that, on that row alone, makes a plan possible."
    )
    sheet.table("These cannot all hold", columns, note)


def sweep_columns(model: Model, result: Result) -> list[Column]:
    """The level, then the vagueness if there are several curves, then each objective."""
    points = result.sweep
    columns = [Column("Satisfaction", [point.alpha for point in points])]
    if len({point.vagueness for point in points}) > 1:
        columns.append(Column("Vagueness", [point.vagueness for point in points]))
    return columns + [
        Column(name, [point.objectives[place] if point.objectives else None for point in points])
        for place, name in enumerate(model.objective_names)
    ]


def priorities(sheet: Flow, result: Result) -> None:
    if result.priorities:
        sheet.section("The priorities, in order")
    for each in result.priorities:
        label = f"Priority {each.priority}" if each.priority else "The rest"
        mean = " on average" if each.names[1:] else ""
        names = listing(map(short, each.names))
        sheet.fact(label, f"{names}: {show_share(each.satisfaction)} satisfied{mean}.")


def method_details(sheet: Flow, result: Result) -> None:
    _fuzzy_values(sheet, result)
    _corners(sheet, result)
    _bands(sheet, result)
    _numbers(sheet, result)
    if result.ahp:
        _comparisons(sheet, result.ahp)
    _weights(sheet, result)


def _weights(sheet: Flow, result: Result) -> None:
    """Unless they are all equal, or are those of the comparisons."""
    every = [(goal.name, goal.weight) for goal in result.objectives]
    every += [(row.name, row.weight) for row in result.constraints]
    used = [(name, weight) for name, weight in every if weight is not None]
    compared = dict(zip(result.ahp.criteria, result.ahp.weights, strict=True)) if result.ahp else {}
    is_news = any(abs(compared.get(name, 0) - weight) > 1e-9 for name, weight in used)
    if is_news and len({weight for _, weight in used}) > 1:
        names, weights = zip(*used, strict=True)
        sheet.table("Weights", [Column("Goal or limit", names), Column("Weight", weights, "bar")])


def _fuzzy_values(sheet: Flow, result: Result) -> None:
    fuzzy = {goal.name: goal.fuzzy_value for goal in result.objectives if goal.fuzzy_value}
    headings = {0: "Lowest", 1: "Core from", 2: "Core to", 3: "Highest"}
    if all(corners[1] == corners[2] for corners in fuzzy.values()):
        headings = {0: "Lowest", 1: "Most likely", 3: "Highest"}
    columns = [Column(name, [each[at] for each in fuzzy.values()]) for at, name in headings.items()]
    sheet.table("Objectives as fuzzy numbers", [Column("Objective", list(fuzzy)), *columns])


def _corners(sheet: Flow, result: Result) -> None:
    corners = result.corners
    columns = [
        Column("Objective", [each.objective for each in corners]),
        Column("Satisfaction", [each.satisfaction for each in corners], "bar"),
        Column("Value", [each.value for each in corners]),
        Column("Corner", [each.corner for each in corners]),
        Column("Fully met at", [each.best for each in corners]),
        Column("Not met at", [each.worst for each in corners]),
    ]
    sheet.table("Goals by corner", columns, "An objective is as satisfied as its weakest corner.")


def _bands(sheet: Flow, result: Result) -> None:
    bands = result.bands
    columns = [
        Column("Objective", [band.objective for band in bands]),
        Column("Round", [band.round for band in bands]),
        Column("From", [band.low for band in bands]),
        Column("To", [band.high for band in bands]),
    ]
    sheet.table("Bands", columns)


def _numbers(sheet: Flow, result: Result) -> None:
    numbers = result.numbers
    columns = [
        Column("Row", [each.row for each in numbers]),
        Column("Membership", [each.membership for each in numbers], "bar"),
        Column("Chosen", [each.value for each in numbers]),
        Column("Entry", [each.variable or "the limit" for each in numbers]),
        Column("Fuzzy number", [theme.show_fuzzy(each.number) for each in numbers]),
    ]
    sheet.table("The value chosen for each fuzzy number", columns)


def _comparisons(sheet: Flow, ahp: Ahp) -> None:
    names = Column("Criterion", ahp.criteria)
    note = (
        f"The consistency ratio is {ahp.consistency_ratio:.3f}, and up to 0.1 is usual. "
        f"Random index: {ahp.random_index}."
    )
    sheet.table("Weights from the comparisons", [names, Column("Weight", ahp.weights, "bar")], note)
    cells = [
        Column(
            name, [theme.show_fuzzy(round(c, 2) for c in row[place]) for row in ahp.matrix], "words"
        )
        for place, name in enumerate(ahp.criteria)
    ]
    note = "How much more important each row is than each column, over all decision makers."
    sheet.table("Merged comparisons", [names, *cells], note)
