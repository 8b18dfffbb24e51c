"""Made-up workbooks with linked models, which point at formulas on other sheets."""

import re

import numpy as np
import openpyxl
from openpyxl.utils import absolute_coordinate, get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table
from scipy.optimize import Bounds, LinearConstraint, milp

from tests.support.books import define, place

BAKERY = [
    [None, "Loaves", "Buns", "Used", "Have"],
    ["Trays", 3, 1],
    ["Price", 9, 7],
    ["Cost", 4, 3],
    ["Margin", "=B3-B4", "=C3-C4", "=SUMPRODUCT(B5:C5,B2:C2)"],
    ["Oven hours", 2, 1, "=SUMPRODUCT(B6:C6,B$2:C$2)", 20],
    ["Flour", 1, 1, "=B7*B2+C7*C2", 12],
]
"""Worked by hand: both limits meet at 8 loaves and 4 buns, for 5·8 + 4·4 = 56."""
_ROWS = {
    "objective_cells": "=Plan!D5",
    "sense": "max",
    "constraint_cells": ["=Plan!D6", "=Plan!D7"],
    "relation": "<=",
    "rhs": ["=Plan!E6", "=Plan!E7"],
}


def bakery(path, cells=(), names=(), edit=None, **ranges):
    """Save the `BAKERY` sheet with a linked model, and return the path.

    `names` point at cells of the sheet Plan, and `ranges` are typed on the sheet Model.
    """
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title = "Plan"
    for row in BAKERY:
        sheet.append(row)
    for address, value in dict(cells).items():
        sheet[address] = value
    typed = {key: value for key, value in (_ROWS | ranges).items() if value is not None}
    place(workbook.create_sheet("Model"), typed)
    for key, address in ({"cells": "B2:C2"} | dict(names)).items():
        if address:
            define(workbook, f"fz_{key}", f"Plan!{absolute_coordinate(address)}")
    if edit:
        edit(sheet)
    workbook.save(path)
    return path


def bakery_by_names(path, cells=(), edit=None, /, **names):
    """Save the `BAKERY` sheet alone, with a model made only of names, and return the path.

    A name is given as an address on that sheet, or else as its formula.
    """
    usual = {"cells": "B2:C2", "objective_cells": "D5", "sense": '"max"', "limit_1": "D6:D7"}
    usual |= {"limit_1_relation": '"<="', "limit_1_rhs": "E6:E7"}

    def name_only(sheet):
        del sheet.parent["Model"]
        sheet.parent.defined_names.clear()
        for key, text in (usual | names).items():
            if text:
                is_address = re.fullmatch(r"[A-Z]\d+(:[A-Z]\d+)?", text)
                formula = f"Plan!{absolute_coordinate(text)}" if is_address else text
                define(sheet.parent, f"fz_{key}", formula)
        if edit:
            edit(sheet)

    return bakery(path, cells, edit=name_only)


class RandomLayout:
    """A seeded program max c·x, A·x <= b, 0 <= x <= 9, written as a different planner might.

    The variables lie in a table's column, in a grid on another sheet, and in a named row.
    """

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.sizes = [int(random.integers(2, 5)), 4, int(random.integers(2, 4))]
        count, rows = sum(self.sizes), int(random.integers(3, 7))
        self.gains = random.integers(-2, 12, count) * 1.25
        self.matrix = random.integers(-1, 8, (rows, count)) * 0.5
        self.limits = random.integers(20, 60, rows) * 1.0
        self.whole = np.repeat(random.random(3) < 0.3, self.sizes)

    def optimum(self):
        """The optimal objective value, from SciPy."""
        found = milp(
            -self.gains,
            constraints=LinearConstraint(self.matrix, ub=self.limits),
            integrality=self.whole,
            bounds=Bounds(0, 9),
            options={"mip_rel_gap": 0},
        )
        return -found.fun

    def save(self, path):
        random, (first, _, last) = self.random, self.sizes
        workbook = openpyxl.Workbook()
        items = workbook.active
        items.title = "Items"
        self.grid, self.work = workbook.create_sheet("Ann's grid"), workbook.create_sheet("Work")
        lines = [self.gains, *self.matrix]
        items.append(["Item", "Units made", *(f"Use {row}" for row in range(len(lines)))])
        for at in range(first):
            items.append([f"Item {at}", random.normal(0, 50), *(line[at] for line in lines)])
        span = f"A1:{get_column_letter(2 + len(lines))}{first + 1}"
        items.add_table(Table(displayName="Stock", ref=span))
        for cell in ("B2", "C2", "B3", "C3"):
            self.grid[cell] = random.choice([None, 1e6, -3.5])
        self.named = f"Work!$B$1:${get_column_letter(last + 1)}$1"
        define(workbook, "extra.lots", self.named)
        define(workbook, "twice", "2")

        sums = [self._sum(row, line) for row, line in enumerate(lines)]
        lefts, rights = [], []
        for parts, limit in zip(sums[1:], self.limits, strict=True):
            stock = int(random.integers(0, 3)) * 1000
            moved = f"-({parts.pop()})" if random.random() < 0.3 else ""
            lefts.append(f"={stock}+" + "+".join(parts))
            rights.append(f"={limit + stock}{moved}")
        ranges = {
            "objective_cells": "=" + "+".join(sums[0]),
            "sense": "max",
            "constraint_cells": lefts,
            "relation": "<=",
            "rhs": rights,
            "max": 9,
            "type": ["integer" if whole else None for whole in self.whole],
        }
        place(workbook.create_sheet("Model"), ranges)
        blocks = "Stock[Units made]", "'Ann''s grid'!$B$2:$C$3", self.named
        for number, block in zip((1, 2, 10), blocks, strict=True):
            define(workbook, f"fz_cells_{number}", block)
        workbook.save(path)
        return path

    def _sum(self, row, line):
        """One row's sum as formula text, with a term for each of the three blocks of variables."""
        first = self.sizes[0]
        return [
            self._in_table(row),
            self._in_grid(row, line[first : first + 4]),
            self._in_row(row, line[first + 4 :]),
        ]

    def _in_table(self, row):
        size, column = self.sizes[0], f"Stock[Use {row}]"
        looked_up = (
            f'VLOOKUP("Item {at}",Items!$A:$L,{row + 3},FALSE)'
            f'*SUMIF(Stock[Item],"item {at}",Stock[Units made])'
            for at in range(size)
        )
        indexed = (f"INDEX({column},{at + 1})*Items!B{at + 2}" for at in range(size))
        return self._one_of(
            f"SUMPRODUCT({column},Stock[Units made])",
            f"SUMPRODUCT({column}*Stock[Units made]/twice)*twice",
            "+".join(looked_up),
            "+".join(indexed),
        )

    def _in_grid(self, row, uses):
        top = 6 + 3 * row
        for at, use in enumerate(uses):
            self.grid.cell(top + at // 2, 2 + at % 2, use)
            self.grid.cell(top + at // 2, 5 + at % 2, f"={'BC'[at % 2]}{top + at // 2}*100%")
        block = self._one_of(
            f"B{top}:C{top + 1}", f"E{top}:F{top + 1}", f"OFFSET(B2,{top - 2},0,2,2)"
        )
        formula = self._one_of(f"=SUMPRODUCT({block},$B$2:$C$3)", f"=SUM({block}*B2:C3)")
        is_array = formula.startswith("=SUM(")
        self.grid[f"H{top}"] = ArrayFormula(f"H{top}", formula) if is_array else formula
        return f"'Ann''s grid'!H{top}"

    def _in_row(self, row, uses):
        """The term for the named row, by way of a running total such as a stock balance."""
        top = 3 + 2 * row
        for at, use in enumerate(uses):
            here, before = get_column_letter(at + 2), get_column_letter(at + 1)
            self.work[f"{here}{top}"] = use
            self.work[f"{here}{top + 1}"] = (
                f"={before}{top + 1}+IF({here}{top}=0,0,{here}$1*MAX({here}{top},-5))"
            )
        return self._one_of(
            f"Work!{here}{top + 1}", f"SUMPRODUCT(extra.lots,Work!B{top}:{here}{top})"
        )

    def _one_of(self, *ways):
        return ways[self.random.integers(len(ways))]
