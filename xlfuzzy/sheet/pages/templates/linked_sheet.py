"""The layout of a linked model's sheet: a row for each objective, limit and range of cells."""

from dataclasses import replace

from xlfuzzy.grid.area import Area
from xlfuzzy.model.words import TYPES
from xlfuzzy.sheet.names import AUTO_NAME_KEYS, NAME_KEYS, ROW_RANGES, VAGUE_ROWS, VARIABLE_ROWS
from xlfuzzy.sheet.page import DropDown, OutputValue, Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.templates.builder import (
    GOAL_NOTE,
    HEADING,
    LIMIT_NOTE,
    NUMBER,
    OPTIONS_NOTE,
    WORD,
    RangeField,
    TemplateBuilder,
    address_formula,
)
from xlfuzzy.sheet.pages.templates.template import (
    FormulaWithValue,
    LinkedRanges,
    Template,
    VagueRange,
    VariableRange,
)
from xlfuzzy.sheet.reading.linked.limits import row_ranges

ABOUT = "Each solve reads your own formulas afresh, and puts the plan in your own cells."
_VALUE = replace(NUMBER, number_format="#,##0.0##")
_ADDRESS = Style(size=10, colour=theme.GREY, box=theme.LINE, align="left")
_SPREAD = replace(NUMBER, number_format='"± "0.0%')
_VARIABLE_COLUMNS = (("Cells", _ADDRESS), ("Type", WORD), ("Minimum", NUMBER), ("Maximum", NUMBER))
_VAGUE_COLUMNS = (("Cells", _ADDRESS), ("Spread", _SPREAD))
_LIMIT_NOTES = (
    "Value is with your data as typed. Satisfaction may be lower, as it allows for vague data.",
    "To add one, click Add Limit; or in a spare row's Value, type = and click your cell. To "
    "switch one off, type none as its Limit.",
    "A row or column that you insert inside your own grid gets the limits of its neighbours, and "
    "shows on the results sheet.",
    OPTIONS_NOTE,
)
HIDDEN_COLUMNS = (
    *((dimension, key, 0) for dimension, key in AUTO_NAME_KEYS.items()),
    ("constraint", ROW_RANGES, 1),
)
"""Each hidden column's dimension, its key, and its distance from the first of them."""

RangeRow = tuple[list[OutputValue | FormulaWithValue], dict[str, Area]]
"""The values of one row of the table Variables or Vague data, and the names that it defines."""


class _LinkedBuilder(TemplateBuilder):
    """Builds a linked model's sheet, whose tables point at the user's cells."""

    def fields(self, dimension: str) -> list[RangeField]:
        """The usual ranges, with the user's own formula in place of the result Value."""
        others = (
            each
            for each in super().fields(dimension)
            if each[0] not in ("usage", "objective_value")
        )
        return [(f"{dimension}_cells", "Value", _VALUE), *others]


def linked_sheet(template: Template, link: LinkedRanges, sheet: str) -> Page:
    """Lay out the sheet of a linked model."""
    builder = _LinkedBuilder(template, sheet, 10)
    page, row = builder.page, builder.status(4)
    page.widths[2], page.portrait = 19, True
    row = builder.table(row, "Objectives", "objective", template.objectives, 2, GOAL_NOTE)
    row = builder.table(row, "Limits", "constraint", template.constraints, 2, LIMIT_NOTE)
    _add_tolerances(page, template, link)
    _add_hidden_columns(builder)
    for line, note in enumerate(_LIMIT_NOTES, start=row - 1):
        builder.note(line, 1, note)
    row += 2

    rows = [
        range_row(each, number, page.area(row + 2 + number, 1))
        for number, each in enumerate(link.variables, start=1)
    ]
    page.names[VARIABLE_ROWS] = _table(page, row + 2, "Variables", _VARIABLE_COLUMNS, rows)
    types = replace(page.names[VARIABLE_ROWS], left=3, right=3)
    page.drop_downs.append(DropDown(types, tuple(dict.fromkeys(TYPES.values())), strict=False))
    row = types.bottom + 1
    builder.note(
        row, 1, "The plan goes to these cells. A blank minimum means 0; type free for none."
    )

    rows = [
        range_row(each, number, page.area(row + 2 + number, 1))
        for number, each in enumerate(link.vague, start=1)
    ]
    page.names[VAGUE_ROWS] = _table(page, row + 2, "Vague data", _VAGUE_COLUMNS, rows)
    row = page.names[VAGUE_ROWS].bottom + 1
    builder.note(
        row,
        1,
        "Your own numbers that may be off by this much either way. Add Vague Data adds more.",
    )
    builder.settings(row + 2)
    return page


def range_row(each: VariableRange | VagueRange, number: int, start: Area) -> RangeRow:
    """The row, from the cell `start`, that lists a range as fz_cells_N or fz_data_N."""
    stem, parts = (
        ("data", ["spread"]) if isinstance(each, VagueRange) else ("cells", each._fields[2:])
    )
    name = f"fz_{stem}_{number}"
    own = {f"{name}_{key}": start.cell(0, at) for at, key in enumerate(parts, start=2)}
    return [each.name or None, _address(each.cells), *each[2:]], {name: each.cells} | own


def tolerance_formula(share: float, limit: Area, value: OutputValue) -> FormulaWithValue:
    """A formula for a tolerance that is a share of the cell `limit`, whose value is now `value`."""
    is_number = isinstance(value, float | int)
    cell = f"ABS({limit.cells})"
    return FormulaWithValue(
        f"={100 * share:.10g}%*{cell}", share * abs(float(value or 0)) if is_number else None
    )


def _address(cells: Area) -> FormulaWithValue:
    return FormulaWithValue(address_formula(cells), str(cells))


def _add_tolerances(page: Page, template: Template, link: LinkedRanges) -> None:
    """Put a formula in the tolerance of each limit that has a share in `link`."""
    limits, tolerances = page.names["fz_rhs"], page.names["fz_tolerance"]
    for place, (share, limit) in enumerate(
        zip(link.shares, template.contents.get("rhs", ()), strict=False)
    ):
        if share:
            value = limit.value if isinstance(limit, FormulaWithValue) else limit
            _put_row(
                page,
                tolerances.item(place),
                [tolerance_formula(share, limits.item(place), value)],
                [NUMBER],
            )


def _add_hidden_columns(builder: TemplateBuilder) -> None:
    """Add the record of the names that were derived, and of the range that each limit is in."""
    page = builder.page
    first = max(area.right for area in page.names.values()) + 1
    hidden = {first + distance: 0.0 for *_, distance in HIDDEN_COLUMNS}
    page.widths |= hidden
    for dimension, key, distance in HIDDEN_COLUMNS:
        names, column = page.names[f"fz_{NAME_KEYS[dimension]}"], first + distance
        builder.named_range(key, replace(names, left=column, right=column), Style())
    page.widths |= hidden  # A range's text widens its column.


def range_formulas(area: Area, number: int) -> list[FormulaWithValue | None]:
    """The hidden formula for the row of each cell of a limited range, the `number`th one."""
    texts = row_ranges.range_formulas(area, number)
    return [FormulaWithValue(text, float(number)) if text else None for text in texts]


def _put_row(
    page: Page, start: Area, values: list[OutputValue | FormulaWithValue], styles: list[Style]
) -> None:
    """Put values and formulas across from the cell `start`, each in its own style."""
    for across, (value, style) in enumerate(zip(values, styles, strict=True)):
        cell = start.cell(0, across)
        if isinstance(value, FormulaWithValue):
            page.formulas[cell], value = value
        page.put(cell, [value], style)


def _table(
    page: Page, row: int, title: str, columns: tuple[tuple[str, Style], ...], rows: list[RangeRow]
) -> Area:
    """Add a table of ranges, and return the area of its rows.

    Its last row stays empty, so that a row which is inserted above that lies within it.
    """
    page.put(page.area(row, 1), [title], theme.HEADING)
    page.put(page.area(row, 2, width=len(columns)), [label for label, _ in columns], HEADING)
    styles = [theme.TEXT_INPUT, *(style for _, style in columns)]
    spare: RangeRow = [None] * len(styles), {}
    rows = [*(rows or [spare]), spare]
    for at, (values, names) in enumerate(rows, start=row + 1):
        _put_row(page, page.area(at, 1), values, styles)
        page.names |= names
    return page.area(row + 1, 1, len(rows), len(styles))
