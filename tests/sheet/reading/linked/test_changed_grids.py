"""Single edits of a linked workbook in LibreOffice: what is followed, and what is warned of."""

import shutil

import pytest

from tests.support.books import ROOT, define, load, named, rows_of
from tests.support.edited_transport import EditedTransport
from tests.support.live.office import Office
from xlfuzzy import solve_file

RELEASED = ROOT / "tests" / "released" / "0.2"


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    running = Office(tmp_path_factory.mktemp("office"))
    yield running
    running.close()


@pytest.fixture
def edited(office, tmp_path):
    """Edits a copy of an example, of today or of 0.2, and solves it."""

    def run(edit, folder=ROOT / "templates", example="transport_grid"):
        document = office.load(folder / f"{example}.xlsx", Hidden=True)
        edit(*(document.Sheets.getByName(title) for title in ("Plan", "Model")))
        path = tmp_path / "edited.xlsx"
        document.storeToURL(path.as_uri(), office.options(FilterName="Calc MS Excel 2007 XML"))
        document.close(True)
        (result,) = solve_file(path, in_place=True)
        return result

    return run


def put(sheet, **cells):
    for cell, value in cells.items():
        sheet.getCellRangeByName(cell).Formula = str(value)


def add_coast(plan, row=13):
    """Insert a cheap plant with room for 50 in both grids. Its shipments are then in `row` + 1."""
    for at in (row, row - 5):
        plan.Rows.insertByIndex(at - 1, 1)
    put(plan, **{f"{column}{row - 5}": 5 for column in "BCDE"}, **{f"A{row - 5}": "Coast"})
    row += 1
    put(plan, **{f"A{row}": "Coast", f"F{row}": f"=SUM(B{row}:E{row})", f"G{row}": 50})


def limit_of(result, name):
    (found,) = [each for each in result.constraints if name in each.name]
    return found


def test_an_inserted_plant_has_its_capacity_tolerance_and_name(edited):
    result = edited(lambda plan, _: add_coast(plan))
    coast = limit_of(result, "Coast capacity")
    assert (result.warnings, coast.soft) == ((), True)
    assert coast.value == pytest.approx(50 + 5 * (1 - coast.satisfaction))


@pytest.mark.parametrize(("limit", "tolerance", "most"), [("=Plan.G14", 0, 50), ("none", 0, 1230)])
def test_a_row_of_its_own_stands_in_for_the_neighbours_limit(edited, limit, tolerance, most):
    def edit(plan, model):
        add_coast(plan)
        put(model, B20="=Plan.F14", C20="<=", D20=limit, E20=tolerance)

    result = edited(edit)
    sent = sum(amount for name, amount in result.variables.items() if "Coast" in name)
    assert (result.warnings, sent) == ((), pytest.approx(most))
    assert sum("Coast" in each.name for each in result.constraints) == (limit != "none")


def test_a_second_limit_on_a_new_cell_leaves_its_capacity(edited):
    def edit(plan, model):
        add_coast(plan)
        put(model, A20="Contract", B20="=Plan.F14", C20="<=", D20=400)

    assert 50 <= limit_of(edited(edit), "Contract").value <= 55


def test_neighbours_with_limits_of_their_own_give_a_refusal(edited):
    def edit(plan, model):
        put(model, D13=520, D14=420, D15=300)
        add_coast(plan)

    (fault,) = edited(edit).errors
    assert (fault.cell, "does not follow" in fault.message) == ("Plan!F14", True)


def test_limits_on_another_sheet_that_has_not_grown_give_a_refusal(edited):
    def edit(plan, model):
        put(model, P1=520, Q1=420, R1=300, D13="=P1", D14="=Q1", D15="=R1")
        add_coast(plan)

    assert [fault.cell for fault in edited(edit).errors] == ["Plan!F14"]


def test_neighbours_with_tolerances_of_their_own_leave_it_hard_and_say_so(edited):
    def edit(plan, model):
        put(model, E13=50, E14=40, E15=30)
        add_coast(plan)

    result = edited(edit)
    (warning,) = result.warnings
    assert warning.startswith("Plan!F14: ") and "no tolerance" in warning
    assert (limit_of(result, "Coast").value, limit_of(result, "Coast").soft) == (50, False)


def test_a_new_row_with_no_formula_is_warned_of(edited):
    def edit(plan, _):
        add_coast(plan)
        put(plan, F14="")

    assert any(each.startswith("Plan!F14: this is new") for each in edited(edit).warnings)


def test_a_plant_next_to_a_deleted_one_has_its_limit(edited):
    def edit(plan, model):
        add_coast(plan)
        for row in (13, 7):
            plan.Rows.removeByIndex(row - 1, 1)
        model.Rows.removeByIndex(13, 1)
        put(plan, G12=450)

    result = edited(edit)
    assert (result.warnings, 450 <= limit_of(result, "Coast").value <= 495) == ((), True)


def test_a_limited_range_that_is_deleted_whole_is_refused(edited):
    result = edited(lambda plan, _: plan.Columns.removeByIndex(5, 1))
    assert [fault.cell for fault in result.errors] == ["Model!B13", "Model!B14", "Model!B15"]


def test_rows_that_were_deleted_on_purpose_stay_out_and_are_named(edited):
    result = edited(lambda _, model: model.Rows.removeByIndex(16, 2))
    (warning,) = result.warnings
    assert warning.startswith("Plan!C14:D14: this has no limit, unlike the rest of Plan!B14:E14")
    assert [each.name.split()[0] for each in result.constraints[3:]] == ["North", "West"]


def test_a_limit_of_none_takes_a_cell_out_with_no_warning(edited):
    result = edited(lambda _, model: put(model, D17="none"))
    assert (result.warnings, len(result.constraints)) == ((), 6)


@pytest.mark.parametrize("folder", [ROOT / "templates", RELEASED], ids=["now", "0.2"])
@pytest.mark.parametrize("is_summed", [False, True])
def test_a_plant_at_the_edge_is_warned_of(edited, folder, is_summed):
    def edit(plan, _):
        add_coast(plan, 14)
        if is_summed:
            put(plan, B15=0, F15="", B16="=SUM(B12:B15)")

    assert edited(edit, folder).warnings[0].startswith("Plan!B15:E15: this row looks like more")


def test_data_that_are_typed_under_the_last_ingredient_are_warned_of(edited):
    def edit(plan, _):
        put(plan, A11="Oats", B11=100, C11=0.12, D11=0.1, E11=0.05, F11=2)

    (warning,) = edited(edit, example="feed_blend").warnings
    assert warning.startswith("Plan!G11: this row looks like more")


def test_a_blank_line_in_the_grid_is_not_relied_on(edited):
    result = edited(lambda plan, _: [plan.Rows.insertByIndex(row, 1) for row in (12, 7)])
    assert any(each.startswith("Plan!F14: ") and "not rely" in each for each in result.warnings)


def test_fixed_amounts_beside_the_variables_can_be_marked_as_meant(edited):
    def edit(plan, _):
        add_coast(plan, 14)
        put(plan, B15="=40", F15="", B16="=SUM(B12:B15)")

    assert edited(edit).warnings == ()


def test_a_workbook_of_0_2_names_the_cell_with_no_limit(edited):
    result = edited(lambda plan, _: add_coast(plan), RELEASED)
    (warning,) = result.warnings
    assert warning.startswith("Plan!F14: this looks like the cells next to it")
    assert any("But see the warnings" in str(row[0]) for row in rows_of(result.output))


def test_a_sheet_of_0_2_can_be_deleted_and_linked_again(office, cli, tmp_path):
    (before,) = solve_file(RELEASED / "linked_solver.xlsx", write=False, method="crisp")
    document, path = office.load(RELEASED / "linked_solver.xlsx", Hidden=True), tmp_path / "a.xlsx"
    document.Sheets.removeByName("Fuzzy Model")
    document.storeToURL(path.as_uri(), office.options(FilterName="Calc MS Excel 2007 XML"))
    document.close(True)
    assert cli("link", path, "-o", tmp_path / "b.xlsx").status == 0
    (result,) = solve_file(tmp_path / "b.xlsx")
    assert (result.warnings, result.variables) == ((), pytest.approx(before.variables))


def test_a_typed_name_that_has_lost_its_label_stays_and_is_warned_of(edited):
    result = edited(lambda plan, _: put(plan, A11="Hill", A12="Harbour"), RELEASED)
    assert result.constraints[0].name == "Harbour capacity"
    assert [each[:60] for each in result.warnings] == [
        'Model!A13: this row is named "Harbour capacity", but its cel',
        'Model!A14: this row is named "Hill capacity", but its cell P',
    ]


def test_names_that_were_derived_follow_the_labels_and_typed_ones_stay(cli, tmp_path):
    path = tmp_path / "linked.xlsx"
    cli("link", EditedTransport(0).save(tmp_path / "plan.xlsx"), "-o", path)
    workbook = load(path)
    plan, model = workbook["Plan"], workbook["Fuzzy Model"]
    plan["A1"], plan["A4"], plan["A5"], model["A15"] = "Freight", "Quay", "Summit", "Old works"
    workbook.save(path)
    for _ in range(2):
        (result,) = solve_file(path, in_place=True)
        names = [each.name.removeprefix("Sent, ") for each in result.constraints]
        assert (result.objectives[0].name, *names[:3]) == ("Freight", "Quay", "Old works", "Valley")
        assert named(path, "fz_constraint_names")[0] == result.constraints[0].name


def test_a_tolerance_that_a_sort_leaves_with_another_plant_is_warned_of(cli, tmp_path):
    path = tmp_path / "linked.xlsx"
    cli("link", EditedTransport(0).save(tmp_path / "plan.xlsx"), "--tolerance=10%", "-o", path)
    workbook = load(path)
    plan = workbook["Plan"]
    plan["A4"], plan["A5"], workbook["Fuzzy Model"]["E15"] = "Hill", "Harbour", 7
    workbook.save(path)
    ((warning,),) = (result.warnings for result in solve_file(path))
    assert '"Harbour" has what was typed for "Hill"' in warning


def test_names_that_0_2_derived_follow_a_sort(cli, tmp_path):
    path = tmp_path / "linked.xlsx"
    cli("link", EditedTransport(0).save(tmp_path / "plan.xlsx"), "-o", path)
    workbook = load(path)
    plan, model = workbook["Plan"], workbook["Fuzzy Model"]
    for name in ("fz_objective_auto_names", "fz_constraint_auto_names", "fz_constraint_ranges"):
        del workbook.defined_names[name]
    for row, name in enumerate(["Harbour", "Hill (I5)", "Valley", "My own"], start=14):
        model[f"A{row}"] = name
    plan["A4"], plan["A5"] = "Hill", "Harbour"
    workbook.save(path)
    (result,) = solve_file(path)
    names = [each.name.removeprefix("Sent, ") for each in result.constraints[:4]]
    assert names == ["Hill", "Harbour", "Valley", "My own"]


def copy_sheet(workbook, title, new, pointing_at=()):
    """Copy a sheet as Excel does: with a name of its own for each that refers to it."""
    copy = workbook.copy_worksheet(workbook[title])
    copy.title = new
    for name, each in workbook.defined_names.items():
        if each.attr_text.replace("'", "").startswith(f"{title}!"):
            define(copy, name, f"{new}!{each.attr_text.partition('!')[2]}")
    for cell in (cell for row in copy.iter_rows() for cell in row if cell.data_type == "f"):
        for old, other in dict(pointing_at).items():
            cell.value = cell.value.replace(f"'{old}'!", f"{old}!").replace(f"{old}!", f"{other}!")
    return copy


def test_a_copied_plan_sheet_is_left_alone(tmp_path):
    workbook = load(path := shutil.copy(RELEASED / "transport_grid.xlsx", tmp_path))
    copy_sheet(workbook, "Plan", "Backup")["B11"] = 77
    workbook.save(path)
    (result,) = solve_file(path, in_place=True)
    (warning,) = result.warnings
    assert warning.startswith("The sheet Backup is a copy of Plan")
    assert (result.has_plan, load(path)["Backup"]["B11"].value) == (True, 77)


def test_a_plan_that_is_copied_with_its_model_is_a_second_model(tmp_path):
    workbook = load(path := shutil.copy(RELEASED / "transport_grid.xlsx", tmp_path))
    copy_sheet(workbook, "Plan", "Rich")["B18"] = 50000
    copy_sheet(workbook, "Model", "RichModel", {"Plan": "Rich"})
    workbook.save(path)
    first, second = solve_file(path, in_place=True)
    assert (first.warnings, second.warnings, second.model) == ((), (), "RichModel")
    assert (first.alpha < 1, second.alpha) == (True, 1)
    sheet = load(path, data_only=True)["Rich"]
    assert sheet["B17"].value == pytest.approx(second.objectives[0].value)
