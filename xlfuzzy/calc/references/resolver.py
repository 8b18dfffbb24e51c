"""Finds the cells that a reference, a defined name or a part of a table stands for."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Protocol

from xlfuzzy.grid.area import Area, split_sheet
from xlfuzzy.grid.formula import DefinedName, Table

_TABLE_PART = re.compile(r"([^\[\]]+)(?:\[(.*)\])?", re.DOTALL)
_BRACKETED = re.compile(r"(?<!')\[((?:'.|[^\[\]'])*)\]", re.DOTALL)
# Excel shows [@Price]. XlsxWriter stores that as [[#This Row],Price].
_THIS_ROW = re.compile(r"(?:@|\[#This Row\], *)(.*)", re.DOTALL | re.IGNORECASE)
_MOST_KEPT = 2**17


class _HasTables(Protocol):
    @property
    def tables(self) -> list[Table]: ...


class WorkbookOutline(Protocol):
    """A workbook's sheets, with their tables, and its defined names."""

    @property
    def sheets(self) -> Mapping[str, _HasTables]: ...

    def names(self) -> list[DefinedName]: ...


class ReferenceResolver:
    """Looks up a workbook's sheets, defined names and tables, in any letter case."""

    def __init__(self, workbook: WorkbookOutline) -> None:
        self._titles = list(workbook.sheets)
        self._sheets = {title.casefold(): title for title in workbook.sheets}
        self._names = {(name.scope, name.name.casefold()): name for name in workbook.names()}
        self._found: dict[tuple[str, str | None, int, int], list[Area]] = {}
        self._tables = {
            table.name.casefold(): table
            for sheet in workbook.sheets.values()
            for table in sheet.tables
        }

    def name(self, reference: str, sheet: str | None) -> DefinedName | None:
        """The defined name that this text means in a formula on `sheet`, if any."""
        owner, text = split_sheet(reference)
        if owner is not None:
            sheet = None if owner == "[0]" else self._sheets.get(owner.casefold())
        return self._names.get((sheet, text.casefold())) or self._names.get((None, text.casefold()))

    def areas(
        self, reference: str, sheet: str | None, down: int = 0, across: int = 0
    ) -> list[Area]:
        """The cells of an address or of a part of a table; none for anything else."""
        if (key := (reference, sheet, down, across)) not in self._found:
            if len(self._found) == _MOST_KEPT:
                self._found.clear()
            self._found[key] = self._areas(*key)
        return list(self._found[key])

    def _areas(self, reference: str, sheet: str | None, down: int, across: int) -> list[Area]:
        if (part := _TABLE_PART.fullmatch(reference)) and part[1].casefold() in self._tables:
            area = _table_part(self._tables[part[1].casefold()], part[2] or "")
            return [area] if area else []
        owner, text = split_sheet(reference)
        if owner is not None:
            text = text.replace(f":{reference.removesuffix(text)}", ":")
        found = (Area.parse(each, text, down, across) for each in self._sheet_range(owner or sheet))
        return [area for area in found if area]

    def table_at(self, area: Area) -> str:
        """The name of the table in which an area lies. Empty if it lies in none."""
        return next((each.name for each in self._tables.values() if each.area.overlap(area)), "")

    def is_table_part(self, reference: str) -> bool:
        return reference.partition("[")[0].casefold() in self._tables

    def fixed_area(self, name: DefinedName) -> Area | None:
        """The one rectangle that a name stands for, through any other names."""
        seen = [name]
        while (target := self.name(name.formula, name.scope)) and target not in seen:
            seen.append(name := target)
        areas = self.areas(name.formula, name.scope)
        return areas[0] if len(areas) == 1 else None

    def _sheet_range(self, sheets: str | None) -> list[str]:
        """The titles of one sheet, or of all from First:Last. Empty if one is unknown."""
        ends = [self._sheets.get(end.casefold()) for end in (sheets or "").split(":")]
        places = [self._titles.index(end) for end in ends if end]
        return self._titles[min(places) : max(places) + 1] if len(places) == len(ends) else []


def _table_part(table: Table, selector: str) -> Area | None:
    """The cells of Table[selector]. [#This Row] gives all rows, for the caller to narrow."""
    if in_row := _THIS_ROW.fullmatch(selector):
        selector = in_row[1]
    items = _BRACKETED.findall(selector) or ([selector] if selector else [])
    rows = {item.casefold() for item in items if item.startswith("#")}
    whole, area = table.area, table.body
    if rows & {"#all", "#headers"}:
        area = replace(
            area, top=whole.top, bottom=whole.top if rows == {"#headers"} else area.bottom
        )
    if rows & {"#all", "#totals"}:
        area = replace(
            area, bottom=whole.bottom, top=whole.bottom if rows == {"#totals"} else area.top
        )

    headings = [heading.casefold() for heading in table.columns]
    wanted = [re.sub(r"'(.)", r"\1", item).casefold() for item in items if not item.startswith("#")]
    if not set(wanted) <= set(headings) or area.height < 1:
        return None
    places = [whole.left + headings.index(heading) for heading in wanted]
    return replace(area, left=min(places), right=max(places)) if places else area
