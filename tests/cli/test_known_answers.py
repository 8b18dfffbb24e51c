"""Published and hand-worked figures, from a workbook through the command line."""

import pytest

from tests.support import models

VIGNETTE = models.VIGNETTE
CONCRETE_ANSWER = {"alpha": models.CONCRETE_ALPHA, "plan": models.CONCRETE_PLAN}
CASES = {
    "concrete plant": (models.CONCRETE | {"settings": {"alpha_min": 0.8}}, CONCRETE_ANSWER),
    "concrete, augmented": (
        models.CONCRETE | {"settings": {"method": "augmented"}},
        CONCRETE_ANSWER,
    ),
    "concrete, no tolerances": (
        models.CONCRETE_CRISP,
        {
            "alpha": 0.941437,
            "plan": [635.9455, 863.4319, 903],
            "best": [26301.284, 21224, 19291.189],
            "worst": [24549, 19624.5, 18123],
            "attainment": [0.9961, 0.9956, 0.9983],
        },
    ),
    "Zimmermann": (
        models.ZIMMERMANN | {"settings": {"bounds": "payoff"}},
        {"alpha": 23 / 31, "plan": [156 / 31, 227 / 31], "best": [14, 21], "worst": [-3, 7]},
    ),
    "Werners": (VIGNETTE, {"alpha": 0.5080818, "plan": [3.591912, 0.1834957]}),
    "Tanaka": (
        VIGNETTE | {"settings": {"bounds": "zero"}},
        {"alpha": 0.7639495, "plan": [3.139915, 0.4713919]},
    ),
    "hard goal": (VIGNETTE | {"goal": [11]}, {"alpha": 0.4983154, "plan": [3.609164, 0.1725067]}),
    "soft equality": (
        {"objectives": [[2, 3]], "sense": "min", "matrix": [[1, 1]], "relation": "="}
        | {"rhs": 100, "tolerance": 10},
        {"alpha": 0.5, "plan": [95, 0]},
    ),
    "met goals still improve": (
        {"objectives": [[1, 0], [0, 1]], "sense": ["max"] * 2, "goal": [2, 2]}
        | {"goal_tolerance": [1, 1], "matrix": [[1, 0], [0, 1]], "relation": ["<="] * 2}
        | {"rhs": [5, 5]},
        {"alpha": 1, "plan": [5, 5]},
    ),
    "shop": (models.SHOP, {"alpha": models.SHOP_ALPHA, "plan": models.SHOP_PLAN}),
}


@pytest.mark.parametrize("name", CASES)
def test_answer(name, book, cli):
    ranges, expected = CASES[name]
    run = cli("solve", book(ranges), "--json")
    (line,) = run.lines
    assert (run.status, line["status"]) == (0, "optimal")
    found = {"alpha": line["alpha"], "plan": list(line["variables"].values())}
    for key, value in expected.items():
        figure = found[key] if key in found else [goal[key] for goal in line["objectives"]]
        assert figure == pytest.approx(value, rel=1e-4, abs=1e-4)


def test_a_floor_that_is_too_high_gives_the_best_alpha(book, cli):
    run = cli("solve", book(models.CONCRETE), "--json", "--set", "alpha_min=0.9")
    assert (run.status, run.lines[0]["status"]) == (1, "infeasible")
    assert "0.8517" in run.lines[0]["message"]


def test_an_unbounded_integer_model_is_not_called_infeasible(book, cli):
    ranges = {"objectives": [[1, 1]], "sense": "max", "type": [["continuous", "integer"]]}
    run = cli("solve", book(ranges | {"matrix": [[0, 1]], "relation": "<=", "rhs": 1}), "--json")
    assert (run.status, run.lines[0]["status"]) == (1, "unbounded")
    assert '"x1"' in run.lines[0]["message"]
