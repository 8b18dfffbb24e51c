"""A made-up transport sheet that is edited in LibreOffice, and a record of what it then means."""

import numpy as np
import openpyxl
from openpyxl.utils import get_column_letter as letter
from scipy.optimize import linprog

from tests.support.solver_books import add_solver_model

PLANTS = ["Harbour", "Hill", "Valley", "Coast", "Forest", "Moor", "Lake", "Ridge", "Delta", "Cape"]
REGIONS = ["North", "East", "South", "West", "Centre", "Isles", "Border", "Uplands", "Fens"]
GOAL, GOAL_TOLERANCE, SHARE, ROUTE_SHARE = 2000, 40000, 0.1, 0.6


class EditedTransport:
    """Each plant has a row: its name, rates, shipments, their sum and its capacity.

    No route may carry over 60% of its plant's capacity, which Solver holds as a formula.
    """

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self._plant_names, self._region_names = iter(PLANTS), iter(REGIONS)
        self.regions = [self._new_region() for _ in range(3)]
        self.plants = [self._new_plant() for _ in range(4)]
        self.title, self.top, self.left = "Plan", 4, 1
        # What stays with a row when its contents are sorted: a number if it was there at the link.
        self.slots = list(range(len(self.plants)))
        self.exempt, self.own_tolerance = set(), {}

    def _new_region(self):
        return {"name": next(self._region_names), "demand": int(self.random.integers(150, 260))}

    def _new_plant(self):
        rates = {region: int(self.random.integers(5, 40)) for region in REGIONS}
        name = next(self._plant_names)
        return {"name": name, "rates": rates, "capacity": int(self.random.integers(300, 480))}

    def save(self, path):
        sheet, names = openpyxl.Workbook().active, [each["name"] for each in self.regions]
        sheet.title = self.title
        sheet.append(["Cost", "=SUMPRODUCT(B4:D7,F4:H7)"])
        sheet.append([])
        sheet.append(["Rate", *names, None, *names, "Sent", "Capacity"])
        for row, plant in enumerate(self.plants, start=4):
            rates, total = [plant["rates"][name] for name in names], f"=SUM(F{row}:H{row})"
            sheet.append([plant["name"], *rates, None, 0, 0, 0, total, plant["capacity"]])
        sheet.append(["Received", *[None] * 4, *(f"=SUM({c}4:{c}7)" for c in "FGH")])
        sheet.append(["Ordered", *[None] * 4, *(each["demand"] for each in self.regions)])
        limits = [("I4:I7", "<=", "J4:J7"), ("F8:H8", ">=", "F9:H9")]
        limits.append(("F4:H7", "<=", f"={ROUTE_SHARE}*Plan!$J$4:$J$7"))
        add_solver_model(sheet, "F4:H7", "B1", limits, kind=2)
        sheet.parent.save(path)
        return path

    def alpha(self):
        """The greatest least satisfaction, from SciPy. None if there is no plan."""
        m, n = len(self.plants), len(self.regions)
        rows = []

        def at_most(terms, limit, tolerance):
            rows.append([*np.ravel(terms), tolerance, limit + tolerance])

        rates = [[p["rates"][r["name"]] for r in self.regions] for p in self.plants]
        at_most(rates, GOAL, GOAL_TOLERANCE)
        for i, plant in enumerate(self.plants):
            capacity = plant["capacity"]
            if self.slots[i] not in self.exempt:
                tolerance = self.own_tolerance.get(self.slots[i], SHARE * capacity)
                at_most(np.outer(np.eye(m)[i], np.ones(n)), capacity, tolerance)
            for j in range(n):
                most = ROUTE_SHARE * capacity
                at_most(np.outer(np.eye(m)[i], np.eye(n)[j]), most, SHARE * most)
        for j, region in enumerate(self.regions):
            demand = region["demand"]
            at_most(-np.outer(np.ones(m), np.eye(n)[j]), -demand, SHARE * demand)
        table = np.array(rows, float)
        bounds = [(0, None)] * (m * n) + [(0, 1)]
        found = linprog([0] * (m * n) + [-1], table[:, :-1], table[:, -1], bounds=bounds)
        return -found.fun if found.success else None

    # The edits. Rows and columns are counted from 0, as LibreOffice does.

    def open(self, office, path):
        self.office, self.document = office, office.load(path, Hidden=True)
        model = self.document.Sheets.getByName("Fuzzy Model")
        model.getCellRangeByName("D8:E8").setDataArray([[GOAL, GOAL_TOLERANCE]])

    def close(self, path):
        options = self.office.options(FilterName="Calc MS Excel 2007 XML")
        self.document.storeToURL(path.as_uri(), options)
        self.document.close(True)
        return path

    @property
    def sheet(self):
        return self.document.Sheets.getByName(self.title)

    def _block(self, row, column, height=1, width=1):
        """A range, counted from the first plant's name."""
        row, column = self.top - 1 + row, self.left - 1 + column
        return self.sheet.getCellRangeByPosition(column, row, column + width - 1, row + height - 1)

    def _copy(self, source, row, column):
        start = self._block(row, column).getCellByPosition(0, 0)
        self.sheet.copyRange(start.CellAddress, source.RangeAddress)

    def _pick(self, low, high):
        return int(self.random.integers(low, high))

    def insert_plant(self):
        n, at, plant = len(self.regions), self._pick(1, len(self.plants)), self._new_plant()
        self.sheet.Rows.insertByIndex(self.top - 1 + at, 1)
        self._copy(self._block(at - 1, 0, 1, 2 * n + 4), at, 0)
        rates = [plant["rates"][each["name"]] for each in self.regions]
        self._block(at, 0, 1, n + 1).setDataArray([[plant["name"], *rates]])
        self._block(at, 2 * n + 3).setDataArray([[plant["capacity"]]])
        self.plants.insert(at, plant)
        self.slots.insert(at, plant["name"])

    def insert_region(self):
        m, n = len(self.plants), len(self.regions)
        at, region = self._pick(1, n), self._new_region()
        for column in (n + 2 + at, 1 + at):
            self.sheet.Columns.insertByIndex(self.left - 1 + column, 1)
        self._copy(self._block(-1, n + 2 + at, m + 3), -1, n + 3 + at)
        rates = [[plant["rates"][region["name"]]] for plant in self.plants]
        self._block(-1, 1 + at, m + 1).setDataArray([[region["name"]], *rates])
        self._block(-1, n + 3 + at).setDataArray([[region["name"]]])
        self._block(m + 1, n + 3 + at).setDataArray([[region["demand"]]])
        self.regions.insert(at, region)

    def delete_plant(self):
        linked = [slot for slot in self.slots if isinstance(slot, int) and slot not in self.exempt]
        if len(linked) > 2 + len(self.own_tolerance):
            at = self._pick(0, len(self.plants))
            self.sheet.Rows.removeByIndex(self.top - 1 + at, 1)
            del self.plants[at], self.slots[at]

    def delete_region(self):
        if sum(each["name"] in REGIONS[:3] for each in self.regions) > 2:
            n = len(self.regions)
            at = self._pick(1, n)
            for column in (n + 2 + at, 1 + at):
                self.sheet.Columns.removeByIndex(self.left - 1 + column, 1)
            del self.regions[at]

    def sort(self):
        """Sort the plants by name, up or down."""
        block = self._block(0, 0, len(self.plants), 2 * len(self.regions) + 4)
        controller, ascending = self.document.CurrentController, bool(self.random.integers(2))
        controller.select(block)
        options = self.office.options(
            ByRows=True, HasHeader=False, Col1=self.left, Ascending1=ascending
        )
        self.office.dispatcher.executeDispatch(controller.Frame, ".uno:DataSort", "", 0, options)
        self.plants.sort(key=lambda plant: plant["name"], reverse=not ascending)

    def move(self):
        down, across = self._pick(1, 4), self._pick(0, 3)
        whole = self._block(-3, 0, len(self.plants) + 5, 2 * len(self.regions) + 4)
        start = self._block(down - 3, across).getCellByPosition(0, 0)
        self.sheet.moveRange(start.CellAddress, whole.RangeAddress)
        self.top, self.left = self.top + down, self.left + across

    def copy_sheet(self):
        sheets = self.document.Sheets
        sheets.copyByName(self.title, f"Copy {sheets.Count}", 0)

    def rename_sheet(self):
        self.sheet.Name = self.title = f"Bob's plan {self._pick(0, 99)}"

    def rename_plant(self):
        plant = self.plants[at := self._pick(0, len(self.plants))]
        plant["name"] = f"New {plant['name']}"
        self._block(at, 0).setDataArray([[plant["name"]]])

    def _limit_rows(self):
        """The rows of the table of limits, each with the formula of its Value."""
        column = self.document.NamedRanges.getByName("fz_constraint_cells").ReferredCells
        first = column.RangeAddress.StartRow
        return column, dict(enumerate((text for (text,) in column.getFormulaArray()), start=first))

    def _capacity_row(self):
        """A plant that was linked and that has the usual limit, and the row of that limit."""
        if self.exempt or self.own_tolerance:
            return None, None
        places = [at for at, slot in enumerate(self.slots) if isinstance(slot, int)]
        if len(places) < 4:
            return None, None
        at = places[self._pick(0, len(places))]
        address = f".{letter(self.left + 2 * len(self.regions) + 2)}{self.top + at}"
        (row,) = [row for row, text in self._limit_rows()[1].items() if text.endswith(address)]
        return self.slots[at], row

    def remove_a_limit(self):
        slot, row = self._capacity_row()
        if row:
            self.document.Sheets.getByName("Fuzzy Model").Rows.removeByIndex(row, 1)
            self.exempt.add(slot)

    def give_own_tolerance(self):
        slot, row = self._capacity_row()
        if row:
            self.document.Sheets.getByName("Fuzzy Model").getCellByPosition(4, row).Value = 7
            self.own_tolerance[slot] = 7

    def tidy(self):
        """Delete the rows of limits whose cells are gone."""
        for row, text in reversed(self._limit_rows()[1].items()):
            if "#REF!" in text:
                self.document.Sheets.getByName("Fuzzy Model").Rows.removeByIndex(row, 1)

    def edit(self):
        """Make one edit at random, and return its name."""
        edits = [self.insert_plant, self.insert_region, self.delete_plant, self.sort] * 2
        edits += [self.delete_region, self.move, self.copy_sheet, self.rename_sheet, self.tidy]
        edits += [self.rename_plant, self.remove_a_limit, self.give_own_tolerance]
        (chosen := edits[self._pick(0, len(edits))])()
        return chosen.__name__
