"""FUZZY_STRESS, in a file."""

import pytest
from openpyxl.worksheet.formula import ArrayFormula

from tests.support.books import load
from xlfuzzy.sheet.formulas import cache

# The plan is 105, which is within (90, 100, 110) in an eighth of all trials.
ONE = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<="}
ONE |= {"rhs": "(90, 100, 110)"}


def entered(solved, ranges, formula, cells="N1:R4"):
    def edit(sheet, _):
        sheet["N1"] = ArrayFormula(cells, f"={formula}")

    result = solved(ranges, edit)
    rows = load(result.output, data_only=True)["Model"][cells]
    return [[cell.value for cell in row if cell.value] for row in rows], result


@pytest.mark.parametrize("arguments", ["", '1,"max",1,"<=","(90, 100, 110)"'])
def test_the_table(arguments, solved):
    table, _ = entered(solved, ONE, f"FUZZY_STRESS({arguments})")
    assert table == [
        ["Stress test", "Holds", "5%", "50%", "95%"],
        ["All limits", 0.125],
        ["z1", 105, 105, 105],
        ["c1", 0.125],
    ]


def test_shares_as_stated_and_of_a_goal_take_spare_cells(solved):
    # The crisp plan is 100, and its objective, 100 ± 10, is at least 95 in 7 trials of 8.
    ranges = ONE | {"objectives": [["1 ± 0.1"]], "goal": 95, "goal_tolerance": 3, "tolerance": 5}
    table, _ = entered(solved, ranges | {"settings": {"method": "crisp"}}, "FUZZY_STRESS()")
    assert table[1::2] == [[name, 0.875, "As stated:", 0.5] for name in ("All limits", "c1")]
    assert table[2][:2] == ["z1", 0.98]


def test_percentiles_are_those_of_the_triangle(solved):
    ranges = ONE | {"objectives": [["(0, 1, 2)"]], "rhs": 100}
    table, _ = entered(solved, ranges, "FUZZY_STRESS()")
    tail = 100 * 0.1**0.5
    assert table[2][1:] == pytest.approx([tail, 100, 200 - tail], abs=0.3)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"rhs": 100}, "no fuzzy number"),
        ({"settings": {"trials": 0}}, "trials is 0"),
        ({"rhs": -1}, "No plan"),
    ],
)
def test_with_nothing_to_test_it_says_why(change, why, solved):
    table, result = entered(solved, ONE | change, "FUZZY_STRESS()")
    assert (table[0][0], why in result.warnings[-1]) == ("#N/A", True)


@pytest.mark.parametrize(
    "arguments", ["", '"(0, 1, 5)","max",1,"<=","(90, 100, 110)",,,,,{"confidence","87.5%"}']
)
def test_a_confidence_adds_the_means_and_the_share_reached(arguments, solved):
    # 95 is within the limit in 7 trials of 8, and the mean of (0, 1, 5) is 2.
    ranges = ONE | {"objectives": [["(0, 1, 5)"]]}
    ranges |= {} if arguments else {"settings": {"confidence": 0.875}}
    table, _ = entered(solved, ranges, f"FUZZY_STRESS({arguments})", "N1:S5")
    assert (table[0][-1], table[2][-1]) == ("Mean", pytest.approx(190, rel=0.01))
    assert table[-1] == ["Confidence", pytest.approx(0.875, abs=0.01), "Wanted:", 0.875]


def test_the_trials_are_run_once_for_the_same_model(solved, monkeypatch):
    stress_of, runs = cache.stress_of, []
    monkeypatch.setattr(cache, "stress_of", lambda each: runs.append(each) or stress_of(each))

    def edit(sheet, _):
        for row in (2, 4):
            sheet[f"N{row}"] = f'=INDEX(FUZZY_STRESS(1,"max",1,"<=","(90, 100, 110)"),{row},2)'

    sheet = load(solved(ONE, edit).output, data_only=True)["Model"]
    assert (sheet["N2"].value, sheet["N4"].value, len(runs)) == (0.125, 0.125, 1)
