"""Seeded made-up models, against SciPy and against enumeration."""

import numpy as np
import pytest

from tests.support.oracle import Oracle, random_model
from xlfuzzy import Model, solve

METHODS = ["max-min", "augmented", "weighted", "weighted-max-min", "torabi-hassini"]
SEEDS = range(120)


def settings_for(seed):
    return {
        "method": METHODS[seed % 5],
        "bounds": ["range", "payoff"][seed % 2],
        "alpha_min": 0.3 if seed % 7 == 0 else 0,
    }


def plan_of(result):
    return np.array(list(result.variables.values()))


def check_against_oracle(seed, whole, **extra):
    model, settings = random_model(seed, whole), settings_for(seed)
    result, oracle = solve(Model(**model), **settings, **extra), Oracle(model)
    if any("within the tolerance of every typed goal" in note for note in result.warnings):
        assert oracle.score(settings["method"], *oracle.ends(settings["bounds"]), 0) is None
        typed = np.flatnonzero(~np.isnan(oracle.goal))
        oracle.firm = [
            (-oracle.gains[i], model["goal_tolerance"][i] - oracle.goal[i]) for i in typed
        ]
    ends = oracle.ends(settings["bounds"])
    expected = ends and oracle.score(settings["method"], *ends, settings["alpha_min"])
    if expected is None:
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    near = 2e-4 if extra else 1e-6
    assert result.score == pytest.approx(expected, abs=near)
    for found, best, worst, sign in zip(result.objectives, *ends, oracle.sign, strict=True):
        assert (found.best, found.worst) == pytest.approx(
            (sign * best, sign * worst), abs=10 * near
        )
    assert result.alpha == pytest.approx(oracle.degrees(plan_of(result), *ends).min(), abs=near)
    if not extra:
        assert oracle.improvement(plan_of(result)) < 1e-6


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_score_and_end_points_agree_and_no_plan_is_better(seed, whole):
    check_against_oracle(seed, whole)


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_another_solver_agrees(seed, whole, other_solver):
    check_against_oracle(seed, whole, solver=other_solver)


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_units_and_row_order_change_nothing(seed, whole):
    model, rng = random_model(seed, whole), np.random.default_rng(seed)
    (m, n), k = model["matrix"].shape, len(model["sense"])
    rows, goals = 10.0 ** rng.integers(-9, 10, m), 10.0 ** rng.integers(-9, 10, k)
    columns = np.ones(n) if whole else 10.0 ** rng.integers(-3, 4, n) * 10.0 ** rng.integers(-6, 7)
    order = rng.permutation(m)
    twin = model | {
        "objectives": model["objectives"] * goals[:, None] / columns,
        "goal": model["goal"] * goals,
        "goal_tolerance": model["goal_tolerance"] * goals,
        "matrix": (model["matrix"] * rows[:, None] / columns)[order],
        "relation": [model["relation"][i] for i in order],
        "rhs": (model["rhs"] * rows)[order],
        "tolerance": (model["tolerance"] * rows)[order],
        "weight": model["weight"][order],
        "min": model["min"] * columns,
        "max": model["max"] * columns,
    }
    plain, scaled = (solve(Model(**each), **settings_for(seed)) for each in (model, twin))
    assert scaled.status == plain.status
    assert scaled.score == pytest.approx(plain.score, abs=1e-6)
