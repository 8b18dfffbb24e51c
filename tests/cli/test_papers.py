"""The papers' models, from their templates through the command line.

The figures are the papers' own, or were worked out apart where a paper misprints: docs/papers.md.
"""

import shutil

import pytest

from tests.support.books import ROOT, load, named_cells
from tests.support.models import VIGNETTE

HOTEL_WEIGHTS = {
    "geometric trapezoidal": [0.226795, 0.235684, 0.14925, 0.141778, 0.103714, 0.14278],
    "extent trapezoidal": [0.183839, 0.183839, 0.183839, 0.177156, 0.10247, 0.168856],
    "extent triangular": [0.2338, 0.241497, 0.15278, 0.14723, 0.08497, 0.139722],
}


@pytest.fixture
def template(cli, tmp_path):
    def solve(name, cells=(), **settings):
        path = shutil.copy(ROOT / "templates" / f"{name}.xlsx", tmp_path)
        if cells:
            workbook = load(path)
            for (key, place), value in cells.items():
                named_cells(workbook, f"fz_{key}")[place].value = value
            workbook.save(path)
        flags = [word for item in settings.items() for word in ("--set", "{}={}".format(*item))]
        (line,) = cli("solve", path, "--json", *flags).lines
        return line

    return solve


def figures(line):
    return [line["alpha"], line["score"], *line["variables"].values()]


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("equipment_purchase", {}, [1, 126, 1, 0, 0, 1, 0, 1]),
        ("project_assignment", {}, [1, 26, 0, 1, 0, 0, 0, 1, 1, 0, 0]),
        ("investment_selection", {}, [1, 95, 1, 1, 1, 1, 0]),
        ("investment_selection", {"alpha_min": 0}, [0, 98, 1, 1, 0, 1, 1]),
        ("fuzzy_coefficients", {}, [0.553308, 0.553308, 18.2322, 0, 64.1427]),
    ],
)
def test_template(name, settings, expected, template):
    assert figures(template(name, **settings)) == pytest.approx(expected, abs=1e-4)


def test_yu_and_lis_printed_plan_needs_the_wider_spreads_of_their_text(template):
    wider = {("matrix", 12): "(6.5, 8, 10)", ("matrix", 14): "(2.5, 3, 4)"}
    line = template("investment_selection", wider, alpha_min=0)
    assert figures(line) == [0, 102, 1, 1, 1, 0, 1]
    assert any("α" in warning for warning in line["warnings"])
    moved = {(n["row"], n["variable"]): n["value"] for n in line["numbers"] if n["membership"] < 1}
    assert (moved["Year 3", None], moved["Year 3", "Project 1"]) == (27, 6.5)


@pytest.mark.parametrize(
    ("way", "score"),
    [
        ("geometric trapezoidal", 0.628819),
        ("extent trapezoidal", 0.651765),
        ("extent triangular", 0.626502),
    ],
)
def test_hotels(way, score, template):
    line = template("congress_hotels", **dict(zip(("ahp", "ahp_scale"), way.split(), strict=True)))
    weights = [each["weight"] for each in line["objectives"] + line["constraints"]]
    assert [line["score"], *weights] == pytest.approx([score, *HOTEL_WEIGHTS[way]], abs=1e-5)


def test_hotels_by_max_min(template):
    assert template("congress_hotels", method="max-min")["alpha"] == pytest.approx(
        0.481014, abs=1e-6
    )


def test_vasants_table_6(template):
    points = template("supply_planning")["sweep"]
    assert [point["alpha"] for point in points[::5]] == [0.001, 0.5, 0.999]
    revenue = [point["objectives"][0] for point in points[:6]]
    assert revenue == pytest.approx(
        [194.707, 178.599, 175.846, 174.011, 172.505, 171.123], abs=0.01
    )


def test_vasants_bands_in_tables_3_and_4(book, cli):
    ranges = {
        "objectives": [[5, 10, 12], [1, 2, 2]],
        "sense": ["max", "min"],
        "goal": [None, 0],
        "goal_tolerance": [None, 30],
        "matrix": [[2, 8, 4], [3, 1, 4], [4, 0, 2]],
        "relation": ["<="] * 3,
        "rhs": [100, 50, 50],
    }
    (line,) = cli("solve", book(ranges), "--json", "--set", "method=bands").lines
    expected = [173.33, 33.17, 188.15, 34.59, 194.73, 35.21]
    assert [band["high"] for band in line["bands"]] == pytest.approx(expected, abs=0.01)


def test_verdegays_sweep_in_the_vignette_of_fuzzylp(book, cli):
    (line,) = cli(
        "solve", book(VIGNETTE | {"settings": {"method": "sweep", "levels": 5}}), "--json"
    ).lines
    found = [*(point["objectives"][0] for point in line["sweep"]), *line["variables"].values()]
    expected = [12.947368, 12, 10.992968, 9.949367, 8.905767, 3.606188, 0.1744023]
    assert found == pytest.approx(expected, abs=1e-6)


def test_equation_9_as_printed_is_refused(template):
    line = template("fuzzy_coefficients", {("matrix", 2): "(-3.5, 1, 0.5)"})
    assert (line["status"], "out of order" in line["errors"][0]["message"]) == ("error", True)


def test_equation_9_in_twin_ranges(book, cli):
    ranges = {
        "objectives": [[10, 8, -1], [-8, -1, 10]],
        "objectives_low": [[9.5, 7.3, -2], [-9, None, 9]],
        "objectives_high": [[11, 8.2, 0], [-7, None, 11.5]],
        "matrix": [[1, 4, -1], [2.5, 1, 2.4]],
        "matrix_low": [[-2, -2, -3.5], [-0.5, -4.3, 2]],
        "matrix_high": [[4, 8, 0.5], [5.5, 3.7, 2.5]],
        "rhs": [100, 250],
        "rhs_low": [95, 240],
        "rhs_high": [105, 265],
    }
    (line,) = cli(
        "solve", book(ranges | {"sense": ["max"] * 2, "relation": ["<="] * 2}), "--json"
    ).lines
    assert figures(line) == pytest.approx([0.553308, 0.553308, 18.2322, 0, 64.1427], abs=1e-4)
    x1, _, x3 = line["variables"].values()
    expected = [9.5 * x1 - 2 * x3, 10 * x1 - x3, 10 * x1 - x3, 11 * x1]
    assert line["objectives"][0]["fuzzy_value"] == pytest.approx(expected)
