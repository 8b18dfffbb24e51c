"""The sections of a results sheet that only some models and methods have."""

from xlfuzzy.model.details import Ahp
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import rounded_up, show_share
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn


def conflict(sheet: PageBuilder, result: Result) -> None:
    """Add the table of the rows, or the floors, that cannot all hold."""
    rows = result.conflict
    if any(row.kind == "floor" for row in rows):
        highest = ["none" if row.highest_floor is None else row.highest_floor for row in rows]
        columns = [
            PageColumn("Name", [row.name for row in rows]),
            PageColumn("Highest floor", highest),
        ]
        note = "Each figure is a floor that gives a plan, if only that row is changed."
        sheet.table("These floors cannot all be met", columns, note)
        return
    columns = [
        PageColumn("Name", [row.name for row in rows]),
        PageColumn("Kind", [row.kind for row in rows]),
    ]
    if any(row.extra_tolerance for row in rows):
        extra = [row.extra_tolerance and rounded_up(row.extra_tolerance) for row in rows]
        columns.append(PageColumn("Extra tolerance", extra))
    if any(row.limit_change for row in rows):
        # As text, since a cell's format could round the figure down.
        moves = [
            f"{'up' if move > 0 else 'down'} {abs(move):.12g}" if move else None
            for move in (row.limit_change for row in rows)
        ]
        columns.append(PageColumn("Move the limit", moves))
    note = "No one of these was found to give a plan by itself."
    if columns[2:]:
        note = "Each figure gives a plan by itself. For a row with a blank, none was found."
    how_often = f" in {result.confidence.as_asked} of trials" if result.confidence else ""
    sheet.table(f"These cannot all hold{how_often}", columns, note)


def sweep_columns(model: Model, result: Result) -> list[PageColumn]:
    """A sweep's columns: the level, the vagueness if there are several, then each objective."""
    points = result.sweep
    columns = [PageColumn("Satisfaction", [point.alpha for point in points])]
    if len({point.vagueness for point in points}) > 1:
        columns.append(PageColumn("Vagueness", [point.vagueness for point in points]))
    return columns + [
        PageColumn(
            name, [point.objectives[place] if point.objectives else None for point in points]
        )
        for place, name in enumerate(model.objective_names)
    ]


def priorities(sheet: PageBuilder, result: Result) -> None:
    """Add how well each priority is satisfied."""
    if result.priorities:
        sheet.section("The priorities, in order")
    for each in result.priorities:
        label = f"Priority {each.priority}" if each.priority else "The rest"
        mean = " on average" if each.names[1:] else ""
        names = listing(map(short, each.names))
        sheet.labelled_row(label, f"{names}: {show_share(each.satisfaction)} satisfied{mean}.")


def method_details(sheet: PageBuilder, result: Result) -> None:
    """Add whichever of the optional tables this result has figures for."""
    _fuzzy_values(sheet, result)
    _corners(sheet, result)
    _bands(sheet, result)
    _chosen_values(sheet, result)
    if result.ahp:
        _comparisons(sheet, result.ahp)
    _weights(sheet, result)


def _weights(sheet: PageBuilder, result: Result) -> None:
    """Add the table of weights, unless they are all equal or are those of the comparisons."""
    every = [(goal.name, goal.weight) for goal in result.objectives]
    every += [(row.name, row.weight) for row in result.constraints]
    used = [(name, weight) for name, weight in every if weight is not None]
    compared = dict(zip(result.ahp.criteria, result.ahp.weights, strict=True)) if result.ahp else {}
    differs = any(abs(compared.get(name, 0) - weight) > 1e-9 for name, weight in used)
    if differs and len({weight for _, weight in used}) > 1:
        names, weights = zip(*used, strict=True)
        sheet.table(
            "Weights", [PageColumn("Goal or limit", names), PageColumn("Weight", weights, "bar")]
        )


def _fuzzy_values(sheet: PageBuilder, result: Result) -> None:
    """Add the table of the objectives whose values are fuzzy numbers."""
    fuzzy = {goal.name: goal.fuzzy_value for goal in result.objectives if goal.fuzzy_value}
    headings = {0: "Lowest", 1: "Core from", 2: "Core to", 3: "Highest"}
    if all(corners[1] == corners[2] for corners in fuzzy.values()):
        headings = {0: "Lowest", 1: "Most likely", 3: "Highest"}
    columns = [
        PageColumn(name, [each[at] for each in fuzzy.values()]) for at, name in headings.items()
    ]
    sheet.table("Objectives as fuzzy numbers", [PageColumn("Objective", list(fuzzy)), *columns])


def _corners(sheet: PageBuilder, result: Result) -> None:
    """Add the table of the goals that each corner of a fuzzy objective became."""
    corners = result.corners
    columns = [
        PageColumn("Objective", [each.objective for each in corners]),
        PageColumn("Satisfaction", [each.satisfaction for each in corners], "bar"),
        PageColumn("Value", [each.value for each in corners]),
        PageColumn("Corner", [each.corner for each in corners]),
        PageColumn("Fully met at", [each.best for each in corners]),
        PageColumn("Not met at", [each.worst for each in corners]),
    ]
    sheet.table("Goals by corner", columns, "An objective is as satisfied as its weakest corner.")


def _bands(sheet: PageBuilder, result: Result) -> None:
    """Add the table of each objective's band in each round of the method bands."""
    bands = result.bands
    columns = [
        PageColumn("Objective", [band.objective for band in bands]),
        PageColumn("Round", [band.round for band in bands]),
        PageColumn("From", [band.low for band in bands]),
        PageColumn("To", [band.high for band in bands]),
    ]
    sheet.table("Bands", columns)


def _chosen_values(sheet: PageBuilder, result: Result) -> None:
    """Add the table of the value that the method yu-li chose for each fuzzy number."""
    numbers = result.numbers
    columns = [
        PageColumn("Row", [each.row for each in numbers]),
        PageColumn("Membership", [each.membership for each in numbers], "bar"),
        PageColumn("Chosen", [each.value for each in numbers]),
        PageColumn("Entry", [each.variable or "the limit" for each in numbers]),
        PageColumn("Fuzzy number", [theme.show_fuzzy(each.number) for each in numbers]),
    ]
    sheet.table("The value chosen for each fuzzy number", columns)


def _comparisons(sheet: PageBuilder, ahp: Ahp) -> None:
    """Add the tables of the AHP weights and of the merged pairwise comparisons."""
    names = PageColumn("Criterion", ahp.criteria)
    note = (
        f"The consistency ratio is {ahp.consistency_ratio:.3f}, and up to 0.1 is usual. "
        f"Random index: {ahp.random_index}."
    )
    sheet.table(
        "Weights from the comparisons", [names, PageColumn("Weight", ahp.weights, "bar")], note
    )
    cells = [
        PageColumn(
            name, [theme.show_fuzzy(round(c, 2) for c in row[place]) for row in ahp.matrix], "words"
        )
        for place, name in enumerate(ahp.criteria)
    ]
    note = "How much more important each row is than each column, over all decision makers."
    sheet.table("Merged comparisons", [names, *cells], note)
