"""The warnings about a linked model that has been read without a fault."""

from xlfuzzy.model.words import DO_NOT_RELY, listing
from xlfuzzy.sheet.names import VAGUE_DATA, ConstantName
from xlfuzzy.sheet.reading.linked.edges import EdgeFinder
from xlfuzzy.sheet.reading.linked.reader import LinkedReader


def link_warnings(link: LinkedReader) -> list[str]:
    """Those of lines that are left out, gaps in the data, idle spreads and stale values."""
    derivation, cells, forms = link.derivation, link.cells, link.forms
    found = derivation.text_warnings([(row.net, row.relation) for row in link.rows])
    limits = (row.right.cell for row in link.rows)
    found += derivation.blank_limit_warnings(c for c in limits if not isinstance(c, ConstantName))
    if unused := derivation.unused_data(forms):
        found.append(
            f"{listing(map(str, unused))}: this vague data feeds no objective or limit, so its "
            "spread has no effect."
        )
    for key, area in cells.areas.items() if derivation.data else ():
        is_bound = key.rpartition("_")[2] in ("min", "max", "goal") and not cells.is_constant(key)
        is_plain = is_bound or VAGUE_DATA.fullmatch(key)
        if is_plain and (fed := derivation.dependent_cells(area)):
            found.append(
                f"{fed[0]}: spreads are not followed into fz_{key}, so this takes the most "
                "likely value of the vague data behind it."
            )
    if stale := derivation.disagreement(link.forms_in_cells):
        found.append(
            f"{stale}: this shows another value than its formula seems to give. The formula "
            "was used. Open the workbook in Excel, press Ctrl+Alt+F9 and solve again; if this "
            f"warning stays, {DO_NOT_RELY}."
        )
    return [*EdgeFinder(link).warnings(), *found]
