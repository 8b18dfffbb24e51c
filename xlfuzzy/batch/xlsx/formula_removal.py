"""Removes formulas that refer to no cell, such as =5, so that values can take their place."""

from collections.abc import Collection

from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml.cell_order import position, put_in_order
from xlfuzzy.batch.xlsx.xml.markup import MAIN


def remove_formulas(sheet: Worksheet, positions: Collection[tuple[int, int]]) -> None:
    """Remove the formulas at these rows and columns. A cell that shares one gets its own copy."""
    data = next(sheet.package.edit(sheet.part).iterchildren(MAIN + "sheetData"))
    if not sheet.is_plain:
        put_in_order(data)
    shared: dict[str | None, str] = {}
    for cell in data.iter(MAIN + "c"):
        if (formula := cell.find(MAIN + "f")) is None:
            continue
        is_shared = formula.get("t") == "shared"
        if position(cell.attrib["r"]) in positions:
            if is_shared and formula.text:
                shared[formula.get("si")] = formula.text
            cell.remove(formula)
        elif is_shared and formula.get("si") in shared:
            formula.text = shared[formula.get("si")]
            for attribute in ("t", "si", "ref"):
                formula.attrib.pop(attribute, None)
