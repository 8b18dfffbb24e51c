"""Finds rows and columns that were added to the user's grids, but that the model leaves out.

A spreadsheet stretches a range only for what is inserted inside it, and not at its edge. A sheet of
0.2 does not know the ranges of its limits at all.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from xlfuzzy.calc.references.formula_reads import reads_of
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.words import DO_NOT_RELY, listing
from xlfuzzy.sheet.reading.linked.limits.filling import entry_of, is_copy
from xlfuzzy.sheet.reading.linked.limits.inserted import ADD_A_ROW
from xlfuzzy.sheet.reading.linked.limits.pointers import formulas_by_cell, origins
from xlfuzzy.sheet.reading.linked.reader import LinkedReader

Step = tuple[int, int]
"""One cell up, down, left or right, as rows and columns."""
_STEPS = ((1, 0), (-1, 0), (0, 1), (0, -1))
_MOST_INSERTED = 100
_MOST_WARNINGS = 3


class EdgeFinder:
    """Looks at the lines, rows or columns, just outside the variable cells and the limited ones."""

    def __init__(self, link: LinkedReader) -> None:
        self._link, self._sheets = link, link.derivation.sheets
        self._variables, self._limited = set(link.variables.cells), link.limited
        self._by_block: dict[Area, set[int]] = {}

    def warnings(self) -> list[str]:
        """A warning for each of the first few lines of variables, and one for all the limits."""
        found = [
            f"{line}: this {'row' if step[0] else 'column'} looks like more of the variable cells "
            f"{block}, but lies outside them, so the plan leaves it as it is. To have it planned, "
            "insert it inside the grid instead, so that its limits and spreads come with it. If "
            "its numbers are meant to stay, type one of them as a formula, such as =0."
            for block in blocks(self._variables)
            for step, edge, line in _sides(block)
            if self._continues_variables(block, edge, line, step)
        ][:_MOST_WARNINGS]
        if cells := set(self._unlimited()):
            found.append(
                f"{listing(map(str, blocks(cells)))}: this looks like the cells next to it, but "
                f"they have a limit and it has none, so {DO_NOT_RELY}. {ADD_A_ROW}"
            )
        return found

    def _continues_variables(self, block: Area, edge: Area, line: Area, step: Step) -> bool:
        """Whether a line is summed with the variables, or has a sum or data as theirs have."""
        sheets = self._sheets
        values = [value for row in sheets.raw_values(line) for value in row]
        if not self._variables.isdisjoint(line.items()) or sheets.formulas_in(line):
            return False
        if not all(isinstance(value, float | None) for value in values):
            return False
        reading = [area for area in self._areas_read if area.overlap(line)]
        is_summed = any(_runs_through(area, block, step) for area in reading)
        if is_summed and any(value is not None for value in values):
            return True
        is_data = bool(reading) and not is_summed
        if is_data or block == edge:
            return False
        # Numbers before a grid are often its labels.
        has_data = max(step) > 0 and self._has_unused_data(block, step)
        return has_data or self._has_copied_sum(edge, line, step)

    def _has_unused_data(self, block: Area, step: Step) -> bool:
        """Whether all the typed data alongside the variables go on into a line that none reads."""
        lines = [
            line
            for area in set(self._areas_read)
            if _span(area, step) == _span(block, step)
            and not area.overlap(block)
            and not self._sheets.formulas_in(area)
            for side, _, line in _sides(area)
            if side == step
        ]
        return bool(lines) and all(
            all(isinstance(value, float) for row in self._sheets.raw_values(line) for value in row)
            and not self._sheets.formulas_in(line)
            and not any(map(line.overlap, self._areas_read))
            for line in lines
        )

    def _has_copied_sum(self, edge: Area, line: Area, step: Step) -> bool:
        """Whether the model uses a formula on the edge, which has a copy for the line."""
        sheets, extent = self._sheets, self._sheets.extent(line.sheet)
        whole = replace(extent, top=line.top, bottom=line.top)
        whole = whole if step[0] else replace(extent, left=line.left, right=line.left)
        for cell, formula in formulas_by_cell(sheets, whole).items():
            source = cell.cell(-step[0], -step[1])
            reads = reads_of(formula, sheets.resolver).areas
            is_used = source in self._limited or any(map(source.overlap, self._areas_read))
            if (
                is_used
                and any(map(line.overlap, reads))
                and not any(map(edge.overlap, reads))
                and self._is_copy(source, cell)
            ):
                return True
        return False

    def _unlimited(self) -> Iterator[Area]:
        """The cells with no limit that continue a range of limited ones."""
        link, limited = self._link, self._limited
        objectives = link.cells.areas.get("objective_cells")
        skipped = {*limited, *limited.values()}
        skipped.update(origins(self._sheets, objectives) if objectives else ())
        skipped.update(cell for each in link.table.ranges for cell in each.area.items())
        for block in blocks(limited):
            for step, edge, line in _sides(block):
                if not self._sheets.formulas_in(line) and self._variables.isdisjoint(line.items()):
                    continue
                for inner, cell in zip(edge.items(), line.items(), strict=True):
                    if cell not in skipped:
                        yield from self._run_from(block, inner, step, skipped)

    def _run_from(
        self, block: Area, inner: Area, step: Step, skipped: set[Area | None]
    ) -> list[Area]:
        """The cells beyond the limited cell `inner`, in one direction, that lack a limit."""
        run, end = list[Area](), inner.cell(*step)
        while end not in skipped and len(run) < _MOST_INSERTED and self._is_calculated(end):
            run.append(end)
            end = end.cell(*step)
        is_enclosed = end in self._limited and self._is_alike(inner, end)
        limit = self._limited[inner]
        if limit and (moves := self._limit_step(inner, end if is_enclosed else None, step)):
            found = []
            for count, cell in enumerate(run, start=1):
                own = limit.cell(moves[0] * count, moves[1] * count)
                is_like = is_enclosed or self._is_alike(inner, cell)
                if not (is_like and own not in skipped and self._is_limit_like(limit, own)):
                    break
                found.append(cell)
            return found
        # With one limit for all, only new variables tell a new line from a total or a remainder.
        is_long = (block.height if step[0] else block.width) > 1
        if not is_enclosed:
            is_last = len(run) == 1 and is_long and inner not in self._variables
            run = run if is_last and self._is_copy(inner, run[0]) else []
        return [cell for cell in run if not self._unknowns(cell) <= self._limited_unknowns(block)]

    def _limit_step(self, inner: Area, beyond: Area | None, step: Step) -> Step | None:
        """How the limit's cell moves from one limited cell to the next, if it does."""
        limit, behind = self._limited[inner], inner.cell(-step[0], -step[1])
        assert limit
        for other, sign in ((behind, -1), (beyond, 1)):
            if other and (its := self._limited.get(other)) and its.sheet == limit.sheet:
                down, across = (sign * d for d in (its.top - limit.top, its.left - limit.left))
                distance = abs(other.top - inner.top) + abs(other.left - inner.left)
                is_in_step = sorted((down, across)) == sorted(distance * d for d in step)
                return (down // distance, across // distance) if is_in_step else None
        is_beside = limit.top == inner.top if step[0] else limit.left == inner.left
        return step if is_beside and limit.sheet == inner.sheet else None

    def _is_limit_like(self, limit: Area, other: Area) -> bool:
        """Whether a cell holds a limit like `limit`: a typed number, or a copy of its formula."""
        if not other.is_on_sheet:
            return False
        if self._formula(other):
            return self._is_copy(limit, other)
        return isinstance(self._sheets.raw_values(other)[0][0], float)

    def _is_alike(self, cell: Area, other: Area) -> bool:
        return {cell, other} <= self._variables or self._is_copy(cell, other)

    def _is_calculated(self, cell: Area) -> bool:
        """Whether a cell is a variable, or depends on some."""
        return cell.is_on_sheet and (
            cell in self._variables or bool(self._link.derivation.dependent_cells(cell))
        )

    def _is_copy(self, source: Area, cell: Area) -> bool:
        if not ((old := self._formula(source)) and (new := self._formula(cell))):
            return False
        first, second = (entry_of(each, self._sheets.resolver) for each in (old, new))
        return is_copy(first, second, cell.top - source.top, cell.left - source.left)

    def _formula(self, cell: Area) -> Formula | None:
        return formulas_by_cell(self._sheets, cell).get(cell)

    def _unknowns(self, area: Area) -> set[int]:
        """The variables that the cells of an area depend on."""
        values = self._link.derivation.values(area)
        return {at for each in values if isinstance(each, Linear) for at in each.coefficients()}

    def _limited_unknowns(self, block: Area) -> set[int]:
        if block not in self._by_block:
            self._by_block[block] = self._unknowns(block)
        return self._by_block[block]

    @cached_property
    def _areas_read(self) -> list[Area]:
        """The cells and ranges that the model's formulas read, and the cells of its limits."""
        return [*self._link.derivation.areas_read, *filter(None, self._limited.values())]


def _sides(block: Area) -> Iterator[tuple[Step, Area, Area]]:
    """For each side of a block: the step out of it, its last line, and the line beyond."""
    for down, across in _STEPS:
        top, left = (
            block.bottom if down > 0 else block.top,
            block.right if across > 0 else block.left,
        )
        size = (1, block.width) if down else (block.height, 1)
        line = Area.sized(block.sheet, top + down, left + across, *size)
        if line.is_on_sheet:
            yield (down, across), Area.sized(block.sheet, top, left, *size), line


def _span(area: Area, step: Step) -> tuple[str, int, int]:
    """Where an area starts and ends in the step's direction."""
    return area.sheet, *((area.top, area.bottom) if step[0] else (area.left, area.right))


def _runs_through(area: Area, block: Area, step: Step) -> bool:
    """Whether an area crosses the whole of a block in the step's direction, and is no wider."""
    shared = area.overlap(block)
    size = (block.height, area.width) if step[0] else (area.height, block.width)
    return shared is not None and (shared.height, shared.width) == size
