"""Gives a problem to xlfuzzy: typed as a `Model`, or as a workbook linked through formulas."""

import tempfile
from pathlib import Path

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_range_abs

import xlfuzzy
from benchmarks.confidence.data import Datum, formula, value
from benchmarks.confidence.problem import ONE, Problem, Terms


def solved(problem: Problem, **settings: object) -> xlfuzzy.Result:
    settings = {"confidence": problem.confidence} | problem.settings | settings
    if not problem.linked:
        return xlfuzzy.solve(typed(problem), **settings)
    with tempfile.TemporaryDirectory() as folder:
        path = save(problem, Path(folder, "linked.xlsx"))
        (result,) = xlfuzzy.solve_file(path, write=False, **settings)
    return result


def typed(problem: Problem) -> xlfuzzy.Model:
    """For a problem in which each datum is one coefficient or one limit."""

    def number(each: Datum | float) -> xlfuzzy.FuzzyNumber | float:
        return xlfuzzy.FuzzyNumber(*each.corners) if isinstance(each, Datum) else each

    def line(terms: Terms) -> list:
        return [number(terms.get(at, 0.0)) for at in range(problem.width)]

    return xlfuzzy.Model(
        objectives=[line(each.terms) for each in problem.objectives],
        matrix=[line(row.terms) for row in problem.rows],
        rhs=[number(row.limit) for row in problem.rows],
        **_plain_ranges(problem),
    )


def save(problem: Problem, path: Path) -> Path:
    """As a linked model. The plan is 0, and each formula has its value for that."""
    addresses = {datum: f"Data!B{line}" for line, datum in enumerate(problem.data, start=1)}
    likely, rates = {datum: datum.corners[1] for datum in problem.data}, []

    def cell(terms: Terms) -> tuple[str, float]:
        if (count := len(terms)) > 30 and list(terms) == list(range(count)):
            rates.extend(cell({ONE: number}) for number in terms.values())
            column = f"Rates!A{len(rates) - count + 1}:A{len(rates)}"
            return f"=SUMPRODUCT({column},Plan!A1:A{count})", 0.0
        parts = (
            formula(number, addresses) + ("" if at == ONE else f"*Plan!A{at + 1}")
            for at, number in terms.items()
        )
        return "=" + "+".join(parts), value(terms.get(ONE, 0.0), likely)

    ranges = _plain_ranges(problem) | {
        "objective_cells": [cell(each.terms) for each in problem.objectives],
        "constraint_cells": [cell(row.terms) for row in problem.rows],
        "rhs": [cell({ONE: row.limit}) for row in problem.rows],
        "alpha": [None],
    }
    corners = np.array([datum.corners for datum in problem.data]).T.tolist()
    twins = ("data_1_low", "data_1", "data_1_core_end", "data_1_high")
    sheets = {
        "Plan": {"cells": [0] * problem.width},
        "Data": dict(zip(twins, corners, strict=True)),
        "Rates": {"": rates},
        "Model": ranges,
    }
    with xlsxwriter.Workbook(path) as workbook:
        for title, columns in sheets.items():
            sheet = workbook.add_worksheet(title)
            for column, (key, cells) in enumerate(columns.items()):
                for line, each in enumerate(cells):
                    if isinstance(each, tuple):
                        sheet.write_formula(line, column, each[0], None, each[1])
                    elif isinstance(each, str):
                        sheet.write_string(line, column, each)
                    else:
                        sheet.write(line, column, each)
                if key:
                    area = xl_range_abs(0, column, len(cells) - 1, column)
                    workbook.define_name(f"fz_{key}", f"={title}!{area}")
    return path


def _plain_ranges(problem: Problem) -> dict[str, list]:
    """The ranges that both forms share, without those that are blank."""
    upper, whole = (np.full(problem.width, each) for each in (problem.upper, problem.whole))
    ranges = {
        "sense": [each.sense for each in problem.objectives],
        "goal": [each.goal for each in problem.objectives],
        "goal_tolerance": [each.tolerance for each in problem.objectives],
        "relation": [row.relation for row in problem.rows],
        "tolerance": [row.tolerance or None for row in problem.rows],
        "max": [each if each < np.inf else None for each in upper.tolist()],
        "type": ["integer" if each else None for each in whole],
    }
    return {key: cells for key, cells in ranges.items() if any(c is not None for c in cells)}
