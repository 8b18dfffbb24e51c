import re

import pytest

from tests.support.books import ROOT, define
from tests.support.linked_books import bakery
from xlfuzzy import Model, solve_file
from xlfuzzy.model.words import listing, quote


def test_long_names_that_differ_at_the_end_stay_apart():
    stem = "Cold-store capacity in cubic metres at the regional distribution centre"
    assert quote(f"{stem} 8") == '"Cold-store capacity in cubic metres at…centre 8"'


def test_names_with_commas_are_parted_by_semicolons_unless_quoted():
    names = ["Harbour, North", "Inland"]
    assert listing(names) == "Harbour, North; and Inland"
    assert listing(map(quote, names)) == '"Harbour, North" and "Inland"'


def test_the_ribbons_words_are_accepted_for_what_their_buttons_do():
    ribbon = (ROOT / "xlfuzzy" / "excel" / "addin" / "ribbon.xml").read_text("utf-8")
    label = {tag: text for text, tag in re.findall(r'label="([^"]*)"[^>]*tag="add_(\w+)"', ribbon)}
    model = Model(
        [[1, 1, 1]] * 2,
        [label["max"], label["min"]],
        [[1, 1, 1]] * 3,
        [label["at_most"], label["at_least"], label["exactly"]],
        1,
        type=[label["continuous"], label["integer"], label["binary"]],
    )
    assert (model.sense, model.relation) == (("max", "min"), ("<=", ">=", "="))
    assert model.type == ("continuous", "integer", "binary")


@pytest.mark.parametrize(("kind", "plan"), [("Whole numbers", [8, 4]), ("yes  or NO", [1, 1])])
def test_a_linked_model_in_the_ribbons_words(kind, plan, tmp_path):
    # Worked by hand: the half hour is of no use to whole trays.
    words = {"sense": "Maximise", "relation": ["at most", "At Most"], "type": kind}
    (result,) = solve_file(bakery(tmp_path / "b.xlsx", {"E6": 20.5}, **words), write=False)
    assert list(result.variables.values()) == plan


def test_a_row_in_words_below_the_ranges_is_noticed(solved):
    def edit(sheet, _):
        for row in ([1, 1, "at most", 10], [1, 0, "at most", 4], [0, 1, "at most", 3]):
            sheet.append(row)
        for key, cells in (
            ("matrix", "$A$5:$B$6"),
            ("relation", "$C$5:$C$6"),
            ("rhs", "$D$5:$D$6"),
        ):
            define(sheet.parent, f"fz_{key}", f"Model!{cells}")

    result = solved({"objectives": [[3, 2]], "sense": "max"}, edit)
    assert any(
        re.match(r"Model!\w*7", each) for each in (*result.warnings, *map(str, result.errors))
    )
