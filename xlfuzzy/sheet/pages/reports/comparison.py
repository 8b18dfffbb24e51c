"""The sheet that shows every method's answer side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlfuzzy.methods.table import describe_score
from xlfuzzy.model.result import Result
from xlfuzzy.model.stress import Stress
from xlfuzzy.sheet.page import OutputValue, Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, number_format
from xlfuzzy.sheet.pages.reports import crisp_plan, findings, stress
from xlfuzzy.sheet.solving.compare import Compared

_WIDTH = 14
# Unlike a share, a cost may be negative or over 100%, and so gets no data bar.
_SIGNED_PERCENT = "0.00%"
_CELL = Style(rule=theme.LINE, align="right")
_GROUP = Style(bold=True, colour=theme.NAVY, fill=theme.PALE_GREY, rule=theme.LINE, align="left")
_FAINT = replace(_CELL, size=9, colour=theme.GREY, wrap=True)


def comparison_report(title: str, compared: Sequence[Compared]) -> Page:
    """Lay out the comparison sheet, with a table for each model.

    Methods run across, because there are few of them and there may be many variables.
    """
    most = max(sum(result.has_plan for result in each.results) for each in compared)
    sheet = PageBuilder(title, widths=(28, *[_WIDTH] * max(most, 6)))
    sheet.page.portrait = most <= 6
    sheet.heading("The methods compared", "comparison")
    sheet.paragraph(
        findings.NOT_COMPARABLE, Style(bold=True, colour=theme.NAVY, fill=theme.PALE_GREY), pad=12
    )
    for each in compared:
        results, scope = each.results, each.reading.ranges.scope
        about = f" ({scope})" if scope else ""
        if any(result.has_plan for result in results):
            sheet.section(f"Each method's plan{about}")
            _table(sheet, results)
        faults = [str(fault) for result in results for fault in result.errors]
        sheet.paragraphs(f"To mend{about}", list(dict.fromkeys(faults)), theme.RED)
        failed = [f"{r.method}: {r.message}" for r in results if r.method and not r.has_plan]
        sheet.paragraphs(f"No plan{about}", failed, theme.RED)
        verdicts = [f"{r.method}: {r.message}" for r in results if r.has_plan]
        sheet.paragraphs(f"Each method's verdict{about}", verdicts, theme.GREY)
        sheet.paragraphs(f"Warnings{about}", findings.comparison_warnings(results), theme.AMBER)
    return sheet.finish()


def _table(sheet: PageBuilder, results: list[Result]) -> None:
    """Add the table with a column for each method that found a plan, and the notes below it."""
    page, plans = sheet.page, [result for result in results if result.has_plan]
    count = len(plans)

    def rows(labels: Sequence[str], columns: Sequence[Sequence[OutputValue]], style: Style) -> None:
        values = [value for row in zip(*columns, strict=True) for value in row]
        sheet.put_labels(page.area(sheet.row, 1, len(labels)), labels)
        area = page.put(page.area(sheet.row, 2, len(labels), count), values, style)
        if style.number_format == theme.PERCENT_FORMAT:
            page.data_bars.append((area, theme.PALE_BLUE))
        sheet.row += len(labels)

    def group(name: str) -> None:
        page.put(page.area(sheet.row, 1, width=count + 1), [name], _GROUP)
        sheet.row += 1

    def numbers(labels: Sequence[str], columns: list[list[float]]) -> None:
        places = max(theme.decimals(value) for column in columns for value in column)
        code = number_format(places) if places <= 4 else "General"
        for place, column in enumerate(columns, start=2):
            sheet.fit_width(
                place, [f"{value:,.{min(places, 4)}f}" for value in (min(column), max(column))]
            )
        rows(labels, columns, replace(_CELL, number_format=code))

    page.put(page.area(sheet.row, 1), ["Method"], theme.HEADING)
    methods = [plan.method for plan in plans]
    page.put(page.area(sheet.row, 2, width=count), methods, replace(theme.HEADING, align="right"))
    sheet.raise_height(sheet.row, 31 if any(len(name or "") > _WIDTH for name in methods) else 15)
    sheet.row += 1
    rows(["Status"], [[plan.status] for plan in plans], _CELL)
    degrees = [[plan.alpha, plan.mean_satisfaction] for plan in plans]
    labels = ["Least satisfaction α", "Mean satisfaction"]
    rows(labels, degrees, replace(_CELL, number_format=theme.PERCENT_FORMAT))
    percents = replace(_CELL, number_format=theme.PERCENT_FORMAT)
    if asked := next((plan.confidence for plan in plans if plan.confidence), None):
        reached = [[plan.confidence.reached if plan.confidence else "not used"] for plan in plans]
        rows([f"Confidence reached, of {asked.as_asked}"], reached, percents)
    if plans[0].objectives:
        group("Objectives")
        values = [[goal.value for goal in plan.objectives] for plan in plans]
        numbers([goal.name for goal in plans[0].objectives], values)
    if asked and asked.crisp and asked.crisp.costs:
        group("Worse than the crisp plan by")
        crisps = [plan.confidence and plan.confidence.crisp for plan in plans]
        names = [each.name for each in asked.crisp.costs]
        costs = [[each.share for each in c.costs] if c else [None] * len(names) for c in crisps]
        rows(names, costs, replace(_CELL, number_format=_SIGNED_PERCENT))
    if tests := [plan.stress for plan in plans if plan.stress]:
        group(f"Stress test, {tests[0].trials:,} trials")
        for label, shares in _stress_shares(tests):
            rows([label], [[share] for share in shares], percents)
        for goals in zip(*(test.objectives for test in tests), strict=True):
            if any(goal.p5 < goal.p95 for goal in goals):
                figures = [*(f"{each}th percentile" for each in (5, 50, 95)), "mean"]
                labels = [f"{goals[0].name}, {each}" for each in figures]
                numbers(labels, [[goal.p5, goal.p50, goal.p95, goal.mean] for goal in goals])
    group("Plan")
    numbers(list(plans[0].variables), [list(plan.variables.values()) for plan in plans])
    group("Not comparable across methods")
    rows(["Score"], [[plan.score] for plan in plans], replace(_FAINT, number_format="#,##0.000"))
    page.heights[sheet.row] = 40
    rows(["The score is"], [[describe_score(plan)] for plan in plans], replace(_FAINT, indent=1))
    notes = {
        "crisp": "The crisp plan uses no tolerance, and is measured on the scales of max-min.",
        "sweep": 'The sweep plan is the one at the level given by the setting "level".',
        "jimenez": "For jimenez, a row's satisfaction is the degree to which it holds.",
        "cuts": "The plan of cuts is the crisp one; its verdict has the range of the optimum.",
        "yu-li": "For yu-li, satisfaction is the membership of the values chosen.",
    }
    sentences = [crisp_plan.comparison_note(results)]
    sentences += [notes[method] for method in notes if method in methods]
    if tests:
        sentences.append("The stress test keeps each plan and draws the numbers.")
        sentences += stress.comparison_notes(tests)
    sheet.paragraph(" ".join(sentences).strip(), theme.NOTE)


def _stress_shares(tests: Sequence[Stress]) -> Iterator[tuple[str, list[float]]]:
    """Rows on how often each plan's limits and goals hold, each as a label and its shares."""
    if all(test.tests_limits for test in tests):
        label = stress.all_limits_label(max(tests, key=lambda test: len(test.equalities)))
        within = [test.others_hold for test in tests]
        if any(test.needs_tolerances for test in tests):
            yield f"{label} hold as stated in", [test.others_hold_as_stated for test in tests]
            yield f"{label} hold within tolerance in", within
        else:
            yield f"{label} hold in", within
    for goals in zip(*(test.goals for test in tests), strict=True):
        name, is_hard = goals[0].name, goals[0].hard
        yield f"{name} meets its{' hard' * is_hard} goal in", [g.holds_as_stated for g in goals]
        if not is_hard:
            yield f"{name} is within tolerance in", [goal.holds for goal in goals]
