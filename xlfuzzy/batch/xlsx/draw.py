"""Draws pages with openpyxl, as a workbook of their own."""

import io
from typing import Any

import openpyxl
from openpyxl.formatting.rule import DataBarRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.cell_style import StyleArray
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from xlfuzzy.batch.xlsx.data_bars import make_bars_solid
from xlfuzzy.batch.xlsx.draw_chart import draw_chart
from xlfuzzy.batch.xlsx.package import Package
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.writing import write_cells
from xlfuzzy.batch.xlsx.xml.markup import escape, unescape
from xlfuzzy.grid.area import Area, column_letters
from xlfuzzy.sheet.page import OutputValue, Page, Style

# Excel reads a cell that starts with one of these as a formula once the user edits it.
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


def draw(*pages: Page) -> Workbook:
    """A new workbook with a sheet for each page, and the pages' defined names."""
    workbook: Any = openpyxl.Workbook()
    workbook.properties.creator = "xlfuzzy"
    workbook.remove(workbook.active)
    shown = {page.title: _draw_sheet(workbook.create_sheet(page.title), page) for page in pages}
    for page in pages:
        for name, area in page.names.items():
            workbook.defined_names[name] = DefinedName(name, attr_text=area.absolute)
    buffer = io.BytesIO()
    workbook.save(buffer)
    # Each cell points back at its sheet, so a large one would linger in memory.
    for sheet in workbook:
        sheet._cells.clear()
    drawn = Workbook(Package(buffer.getvalue()))
    for page in pages:
        sheet = drawn.sheets[page.title]
        if page.data_bars:
            make_bars_solid(drawn.package.edit(sheet.part))
        if page.formulas:
            write_cells(sheet, {(c.top, c.left): text for c, text in shown[page.title].items()})
    return drawn


def _draw_sheet(sheet: Any, page: Page) -> dict[Area, OutputValue]:
    """Draw one page. Returns the value of each formula, which openpyxl cannot store."""
    _write_blocks(sheet, page)
    _add_validations(sheet, page)
    _set_layout(sheet, page)
    for area, colour in page.data_bars:
        rule = DataBarRule("num", 0, "num", 1, f"FF{colour}", minLength=0, maxLength=100)
        sheet.conditional_formatting.add(area.cells, rule)
    for chart in page.charts:
        draw_chart(sheet, chart)
    stored = {cell: sheet.cell(cell.top, cell.left).value for cell in page.formulas}
    shown = {
        cell: unescape(each) if isinstance(each, str) else each for cell, each in stored.items()
    }
    for cell, formula in page.formulas.items():
        sheet[cell.cells], sheet[cell.cells].quotePrefix = formula, False
    return shown


def _write_blocks(sheet: Any, page: Page) -> None:
    """Write the page's values and styles. Text stays text, whatever it looks like."""
    # Setting fonts and borders is slow, so each style is set once and then copied.
    drawn: dict[Style, Any] = {}
    for block in page.blocks:
        if block.merged:
            sheet.merge_cells(block.area.cells)
        values, style = iter(block.values), drawn.get(block.style)
        for row, column in block.area.positions():
            cell, value = sheet.cell(row, column), next(values, None)
            if style is None:
                _apply_style(cell, block.style)
                style = drawn[block.style] = cell._style
            cell._style = StyleArray(style)
            if isinstance(value, str):
                cell.value, cell.data_type = escape(value), "s"
                cell.quotePrefix = value.startswith(_FORMULA_STARTS)
            elif value is not None:
                cell.value = value


def _apply_style(cell: Any, style: Style) -> None:
    cell.font = Font("Calibri", style.size, style.bold, style.italic, color=f"FF{style.colour}")
    cell.fill = PatternFill("solid", f"FF{style.fill}") if style.fill else PatternFill()
    box, rule = (
        Side("thin", f"FF{colour}") if colour else Side() for colour in (style.box, style.rule)
    )
    cell.border = Border(box, box, box, rule if style.rule else box)
    cell.alignment = Alignment(style.align, "center", wrapText=style.wrap, indent=style.indent)
    cell.number_format = style.number_format


def _add_validations(sheet: Any, page: Page) -> None:
    """Add the page's drop-downs and number checks as data validations."""

    def add(area: Area, message: str, strict: bool = True, **rule: Any) -> None:
        check = DataValidation(allow_blank=True, showErrorMessage=strict, error=message, **rule)
        check.add(area.cells)
        sheet.add_data_validation(check)

    for drop in page.drop_downs:
        add(drop.area, drop.message, drop.strict, type="list", formula1=f'"{drop.listed}"')
    for check in page.number_checks:
        operator = "greaterThanOrEqual" if check.high is None else "between"
        limits: dict[str, Any] = {"formula1": check.low, "formula2": check.high}
        add(check.area, check.message, type="decimal", operator=operator, **limits)


def _set_layout(sheet: Any, page: Page) -> None:
    """Set the sizes of rows and columns, frozen panes, grouped rows and the print setup."""
    for column, width in page.widths.items():
        dimensions = sheet.column_dimensions[column_letters(column)]
        dimensions.width, dimensions.hidden = width or dimensions.width, not width
    for row, height in page.heights.items():
        sheet.row_dimensions[row].height = height
    if any(page.frozen):
        sheet.freeze_panes = page.area(page.frozen[0] + 1, page.frozen[1] + 1).cells
    sheet.sheet_view.showGridLines = False
    for area in page.folded:
        sheet.row_dimensions.group(area.top, area.bottom, hidden=True)
        sheet.row_dimensions[area.bottom + 1].collapsed = True
        sheet.sheet_format.outlineLevelRow = 1
    for row in page.breaks:
        sheet.row_breaks.append(Break(id=row - 1))
    sheet.page_setup.orientation = "portrait" if page.portrait else "landscape"
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
