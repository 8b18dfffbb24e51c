import shutil
import tomllib
from pathlib import Path

import pytest

from tests.support.books import ROOT, load, named, named_cells, parts
from tests.support.models import CONCRETE_ALPHA, CONCRETE_PLAN, SHOP, SHOP_ALPHA
from xlfuzzy import solve_file
from xlfuzzy.batch.new_file import build
from xlfuzzy.model.settings import RULES
from xlfuzzy.sheet.pages.examples import EXAMPLES


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_file_is_what_the_code_builds_and_ships_in_the_wheel(name, tmp_path):
    built = tmp_path / "built.xlsx"
    built.write_bytes(build(EXAMPLES[name], built))
    file = f"templates/{name}.xlsx"
    assert parts(ROOT / file) == parts(built), "run: python -m xlfuzzy.batch.new_file templates"
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    assert file in project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]


def test_the_blank_template_asks_to_be_filled_in_and_then_solves(tmp_path):
    path = Path(shutil.copy(ROOT / "templates" / "blank.xlsx", tmp_path))
    assert "needs an objective and a variable" in solve_file(path)[0].errors[0].message
    workbook, width = load(path), len(named(path, "fz_variables"))
    for key, rows in SHOP.items():
        cells = named_cells(workbook, f"fz_{key}")
        for down, row in enumerate(rows if isinstance(rows[0], list) else [rows]):
            for across, value in enumerate(row):
                cells[down * width + across].value = value
    workbook.save(path)
    (result,) = solve_file(path)
    assert (result.alpha, result.warnings) == (pytest.approx(SHOP_ALPHA), ())


def test_libreoffice_shows_the_solved_template(concrete, libreoffice):
    shown = libreoffice.shown(Path(solve_file(concrete)[0].output))
    for sheet in ("Model", "Fuzzy Results"):
        assert all(figure in shown[sheet] for figure in ("0.852", "783.5", "747.1", "892.3"))


def test_a_solved_workbook_saved_by_libreoffice_solves_again(concrete, libreoffice):
    path = libreoffice.resave(Path(solve_file(concrete)[0].output))
    solve_file(path, in_place=True)
    assert load(path).sheetnames == ["Model", "Fuzzy Results"]
    assert named(path, "fz_alpha") == pytest.approx([CONCRETE_ALPHA], abs=1e-6)
    assert named(path, "fz_solution")[:3] == pytest.approx(CONCRETE_PLAN, abs=1e-3)


@pytest.mark.parametrize("name", EXAMPLES)
def test_few_settings_are_visible_and_each_is_explained(name):
    cells = named_cells(load(ROOT / "templates" / f"{name}.xlsx"), "fz_settings")[::2]
    sheet, listed = cells[0].parent, [cell for cell in cells if cell.value]
    shown = [cell.value for cell in listed if not sheet.row_dimensions[cell.row].hidden]
    assert {"method", *EXAMPLES[name].settings} <= set(shown)
    assert len(shown) <= 7
    assert {cell.value for cell in listed} == RULES.keys() - {"send_plan"}
    assert all(cell.offset(0, 2).value == RULES[cell.value].note for cell in listed)


@pytest.mark.parametrize("name", ["blank", "fuzzy_coefficients", "transport_grid"])
def test_a_sheet_for_vague_data_starts_its_settings_with_the_confidence(name):
    key, cell = named_cells(load(ROOT / "templates" / f"{name}.xlsx"), "fz_settings")[:2]
    sheet = cell.parent
    (check,) = (v for v in sheet.data_validations.dataValidation if cell.coordinate in v.sqref)
    assert (key.value, sheet.row_dimensions[key.row].hidden) == ("confidence", False)
    assert (cell.number_format, check.formula1, check.formula2) == ("0.0%", "0.5", "0.999")
