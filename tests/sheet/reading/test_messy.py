"""An ordinary workbook gives the same answer as a clean one."""

import shutil

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.worksheet.table import Table

from tests.support.books import define, make_book, named
from tests.support.models import SHOP, SHOP_ALPHA, SHOP_PLAN, SHOP_RESULTS
from xlfuzzy import FuzzyNumber, solve_file
from xlfuzzy.sheet.reading.cells import cell_values

seeded = settings(
    derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)


def assert_shop(result):
    assert (result.errors, result.warnings) == ((), ())
    assert result.alpha == pytest.approx(SHOP_ALPHA)
    assert list(result.variables.values()) == pytest.approx(SHOP_PLAN)


@pytest.mark.parametrize("word", ["≤", " =<", "<", "< =", "\u00a0<=\u200b"])
def test_at_most(word, solved):
    assert_shop(solved(SHOP | {"relation": [word, word]}))


@pytest.mark.parametrize("word", ["≥", " =>", ">"])
def test_at_least(word, solved):
    turned = {"matrix": [[-1, "−1"], ["–1", "-"]], "rhs": ["−10", -4], "relation": [word, word]}
    assert_shop(solved(SHOP | turned))


@pytest.mark.parametrize("word", ["Maximise", "MAX", " maximize\u00a0"])
def test_maximise(word, solved):
    assert_shop(solved(SHOP | {"sense": [word]}))


def test_minimize(solved):
    assert_shop(solved(SHOP | {"sense": ["minimize"], "objectives": [[-3, -2]], "goal": [-32]}))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("\u00a012 ", 12),
        ("−3.5", -3.5),
        ("$1,234.50", 1234.5),
        ("-$4", -4),
        ("1.234,5 €", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1,234,567", 1234567),
        ("2,5", 2.5),
        ("0,125", 0.125),
        ("12%", 0.12),
        ("1E3", 1000),
        ("１２", 12),
        ("—", None),
    ],
)
def test_a_number_stored_as_text(text, value):
    assert cell_values.number(text) == value


@pytest.mark.parametrize(
    "text", ["1,234", "10²", "1½", "12 kg", "1/3", "nan", "inf", "1,23,4", "(5)"]
)
def test_text_that_is_not_guessed_at(text):
    with pytest.raises(ValueError, match=r"type|write"):
        cell_values.number(text)


@pytest.mark.parametrize(("clue", "limit"), [("0,5", 1.234), ("0.5", 1234)])
def test_other_text_tells_what_a_comma_means(clue, limit, solved):
    ranges = {"objectives": [clue], "sense": "max", "matrix": 1, "relation": "<=", "rhs": ["1,234"]}
    assert solved(ranges).variables == {"x1": limit}


@pytest.mark.parametrize(
    ("text", "corners"),
    [
        ("(8.5, 10, 11)", (8.5, 10, 11)),
        ("(8,5; 10; 11)", (8.5, 10, 11)),
        ("(1,1.6,2.4,3)", (1, 1.6, 2.4, 3)),
        ("[3, 5]", (3, 5)),
        ("55 ± 8", (47, 55, 63)),
        ("55 +- 8", (47, 55, 63)),
        ("−50 ± 10%", (-55, -50, -45)),
    ],
)
def test_a_fuzzy_number(text, corners):
    assert cell_values.coefficient(text) == FuzzyNumber(*corners)


def test_corners_out_of_order(solved):
    (fault,) = solved(SHOP | {"objectives": [["(-3.5, 1, 0.5)", 2]]}).errors
    assert str(fault).startswith("Model!B6: (-3.5, 1, 0.5) is out of order")


def test_names_in_any_script(solved):
    result = solved(SHOP | {"variables": [["椅子", "طاولات"]], "constraint_names": ["Ξύλο", "🪑"]})
    assert_shop(result)
    assert [*result.variables, result.constraints[1].name] == ["椅子", "طاولات", "🪑"]


def test_merged_headings_and_hidden_rows(solved):
    def edit(sheet, places):
        sheet["B1"] = "Products"
        sheet.merge_cells("B1:C1")
        row = int(places["relation"][1:])
        sheet.merge_cells(f"B{row}:B{row + 1}")
        sheet.row_dimensions[int(places["matrix"][1:])].hidden = True
        sheet.column_dimensions["C"].hidden = True

    assert_shop(solved(SHOP, edit))


def test_a_number_merged_over_two_limits_is_refused(solved):
    (fault,) = solved(SHOP, lambda sheet, _: sheet.merge_cells("B26:B27")).errors
    assert (fault.cell, "unmerge" in fault.message) == ("Model!B26:B27", True)


LIMITS = {"constraint_names": "A", "matrix": "B:C", "relation": "D", "rhs": "E", "tolerance": "F"}
LINES = [["Wood", 1, 1, "<=", 10, 4], ["Seats", 1, 0, "<=", 4, None]]
HEADINGS = dict(zip("ABCDEF", ["Name", "Chairs", "Tables", "Sign", "Limit", "Slack"], strict=True))


@pytest.mark.parametrize(
    ("form", "headed"),
    [
        ("'Bob''s'!${a}:${b}", False),
        ("Limits[[{first}]:[{last}]]", True),
        ("OFFSET('Bob''s'!${a}$1,1,0,COUNTA('Bob''s'!$A:$A)-1,{width})", True),
        ("'Bob''s'!${a}$2:INDEX('Bob''s'!${b}:${b},COUNTA('Bob''s'!$A:$A))", True),
        ("OFFSET(corner,1,{shift},2,{width})", True),
    ],
)
def test_whole_columns_tables_and_names_that_grow(form, headed, solved):
    def edit(sheet, _):
        other = sheet.parent.create_sheet("Bob's")
        for line in [list(HEADINGS.values())] * headed + LINES:
            other.append(line)
        if headed:
            other.add_table(Table(displayName="Limits", ref="A1:F3"))
        define(sheet.parent, "corner", "'Bob''s'!$A$1")
        for key, columns in LIMITS.items():
            a, b = columns[0], columns[-1]
            sizes = {"width": ord(b) - ord(a) + 1, "shift": ord(a) - ord("A")}
            formula = form.format(a=a, b=b, first=HEADINGS[a], last=HEADINGS[b], **sizes)
            define(sheet.parent, f"fz_{key}", formula)

    assert_shop(solved({key: SHOP[key] for key in SHOP if key not in LIMITS}, edit))


@pytest.mark.parametrize(
    "formula", ["OFFSET(Model!$B$26,0,0,0,1)", "OFFSET(Model!$B$26,0,0,2,1)*2", "{4;0}"]
)
def test_a_name_that_is_no_block_of_cells_is_refused(formula, solved):
    result = solved(SHOP, lambda sheet, _: define(sheet.parent, "fz_tolerance", formula))
    assert "not one block of cells" in result.errors[0].message


@pytest.mark.parametrize("ending", [".xlsm", ".xltx", ".XLSX"])
def test_other_endings(ending, book):
    path = book(SHOP | SHOP_RESULTS)
    (result,) = solve_file(shutil.copy(path, path.with_name(f"copy{ending}")))
    assert named(result.output, "fz_alpha") == pytest.approx([SHOP_ALPHA])


def test_a_number_just_outside_a_range_is_pointed_out(solved):
    (warning,) = solved(SHOP, lambda sheet, _: sheet.cell(17, 4, 7)).warnings
    assert warning.startswith("Model!D17: this number lies just outside fz_matrix")


def test_a_tolerance_in_percent_is_pointed_out(solved):
    def edit(sheet, places):
        sheet[places["tolerance"]].number_format = "0%"

    (warning,) = solved(SHOP | {"tolerance": [0.1, None]}, edit).warnings
    assert warning.startswith("Model!B26: a tolerance is an amount")


TYPED = st.text("0123456789.,;()[]+-−±%$€e/ ½²'\u00a0", max_size=14) | st.text(max_size=8)


@settings(seeded, max_examples=2000)
@given(TYPED)
def test_any_text_is_read_or_refused_in_words(text):
    try:
        value = cell_values.coefficient(text)
    except ValueError as error:
        assert str(error).endswith(".")
    else:
        assert value is None or isinstance(value, FuzzyNumber) or value == value


@seeded
@given(
    st.integers(-(10**12), 10**12),
    st.sampled_from([",.", ".,", " ,", "'."]),
    st.sampled_from("$€£ "),
)
def test_any_amount_with_its_marks_is_read_back(cents, marks, currency):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert cell_values.number(f"{text} {currency}") == cents / 100


CELLS = st.one_of(
    TYPED.map(lambda text: ILLEGAL_CHARACTERS_RE.sub("", text)),
    st.floats(allow_nan=False, allow_infinity=False, width=32),
    st.sampled_from([None, True, "#N/A", "min", ">=", "int", "free", "(1, 2, 3)", "s-curve", 0]),
)
FULL = SHOP | SHOP_RESULTS | {"type": [[None] * 2], "min": [[None] * 2], "shape": [None] * 2}
METHODS = ["auto", "weighted", "sweep", "yu-li", "bands", "crisp"]


@settings(seeded, max_examples=120)
@given(
    st.dictionaries(st.tuples(st.integers(1, 50), st.integers(2, 3)), CELLS, max_size=4),
    st.sampled_from(METHODS),
)
def test_any_cells_give_a_result_or_a_message(tmp_path, changes, method):
    def edit(sheet, _):
        for (row, column), value in changes.items():
            sheet.cell(row, column).value = value

    (result,) = solve_file(make_book(tmp_path / "any.xlsx", FULL, edit), method=method)
    assert result.has_plan == (result.alpha is not None)
    assert (result.status == "error") == bool(result.errors)
    assert not result.has_plan or 0 <= result.alpha <= 1
