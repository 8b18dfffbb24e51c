"""Makes a workbook from a template. Run as a module, it rebuilds a folder of all the examples."""

import os
import sys
from pathlib import Path

from xlfuzzy.batch import destination, saving
from xlfuzzy.batch.fuzzy_formulas import FuzzyFormulas
from xlfuzzy.batch.recalc.calculation import Calculation
from xlfuzzy.batch.xlsx.draw import draw
from xlfuzzy.batch.xlsx.package import ROOT
from xlfuzzy.batch.xlsx.values import CellValues
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.writing import write_cells
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.pages.examples import EXAMPLES
from xlfuzzy.sheet.pages.templates.model_sheet import lay_out
from xlfuzzy.sheet.pages.templates.template import Template


def new_file(path: Path, template: Template) -> None:
    """Save a template as a new workbook. An existing file is never replaced."""
    if os.path.lexists(path):
        raise InputError(f"{path} already exists; choose another name, or delete it first.")
    saving.save(path, build(template, path))


def build(template: Template, path: Path) -> bytes:
    """The bytes of a template's workbook, of the file type that `path` ends in."""
    pages = lay_out(template)
    workbook = draw(*pages)
    if template.build_planner_sheet:
        _store_values(workbook, [cell for page in pages for cell in page.formulas])
    destination.set_file_type(workbook, path)
    # The properties hold the time and the library's version, which would differ in every build.
    workbook.package.remove_relationships(ROOT, "core-properties")
    workbook.package.remove_relationships(ROOT, "extended-properties")
    return workbook.package.to_bytes()


def _store_values(workbook: Workbook, formulas: list[Area]) -> None:
    """Calculate and store the formulas' values, so that a preview or Protected View has numbers."""
    calculation = Calculation(
        workbook, ReferenceResolver(workbook), CellValues(workbook), FuzzyFormulas()
    )
    calculation.prepare(formulas)
    for cell, ((value,),) in [(cell, calculation.read(cell)) for cell in formulas]:
        assert isinstance(value, float | str)
        value = float(f"{value:.14g}") if isinstance(value, float) else value
        write_cells(workbook.sheets[cell.sheet], {(cell.top, cell.left): value})


if __name__ == "__main__":
    for name, example in EXAMPLES.items():
        file = Path(sys.argv[1], f"{name}.xlsx")
        saving.save(file, build(example, file))
