"""Earlier optima answer or narrow later problems. Made-up models, against SciPy."""

import numpy as np
import pytest
from scipy.optimize import linprog

from xlfuzzy import Model, solve
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.highs import HighsSolver
from xlfuzzy.lp.solvers.status import Deadline
from xlfuzzy.model.arrays import Sparse
from xlfuzzy.model.settings import Settings
from xlfuzzy.solving import SolveJob


def tied(seed):
    """Few distinct numbers, so that each objective has many best plans."""
    random = np.random.default_rng(seed)
    matrix = random.integers(0, 3, (6, 12)) * 1.0
    return random.integers(0, 3, (3, 12)) * 1.0, matrix, random.integers(4, 9, 6) * 1.0


def program_of(gains, matrix, limits):
    program = Program(HighsSolver(0.0), Deadline(None))
    x = program.add_columns(12, 0.0, 3.0)
    program.add_rows(-np.inf, limits, matrix=Sparse.from_dense(matrix))
    return program, x, program.add_rows(-np.inf, np.inf, matrix=Sparse.from_dense(gains))


@pytest.mark.parametrize("short", [0.0, 1e-4, 0.5])
@pytest.mark.parametrize("seed", range(15))
def test_objectives_in_turn_each_held_at_or_below_its_best(seed, short):
    gains, matrix, limits = tied(seed)
    program, x, goals = program_of(gains, matrix, limits)
    for turn, gain in enumerate(gains):
        expected = -linprog(-gain, matrix, limits, bounds=(0, 3)).fun
        reached = gain @ program.maximise(x, gain).values
        assert reached == pytest.approx(expected, abs=1e-6)
        program.rows.hold(goals[[turn]], reached - short)
        matrix, limits = np.vstack([matrix, -gain]), np.append(limits, short - expected + 1e-10)


@pytest.mark.parametrize("seed", range(15))
def test_a_hold_that_was_let_go_narrows_nothing(seed):
    gains, matrix, limits = tied(seed)
    program, x, goals = program_of(gains, matrix, limits)
    for first, second in ((0, 1), (1, 2), (0, 2)):
        with program.temporary_changes():
            plan = program.maximise(x, gains[first]).values
            program.rows.hold(goals[[first]], gains[first] @ plan)
            program.maximise(x, -gains[second])
        expected = -linprog(-gains[second], matrix, limits, bounds=(0, 3)).fun
        assert gains[second] @ program.maximise(x, gains[second]).values == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(15))
def test_the_mean_with_alpha_held(seed):
    gains, matrix, limits = tied(seed)
    result = solve(Model(gains[:2], "max", matrix, "<=", limits, tolerance=2, max=3))
    best, worst = np.array([[goal.best, goal.worst] for goal in result.objectives]).T
    rows = np.hstack([np.vstack([-gains[:2], matrix]), np.diag([*best - worst, *[2] * 6])])
    bounds = [(0, 3)] * 12 + [(result.alpha - 1e-10, 1)] * 8
    found = linprog([0] * 12 + [-1] * 8, rows, [*-worst, *limits + 2], bounds=bounds)
    assert result.mean_satisfaction == pytest.approx(-found.fun / 8, abs=1e-6)


@pytest.mark.parametrize("kind", ["continuous", "integer"])
def test_a_sweep_solves_each_level_once(kind, monkeypatch):
    solved, honest = [], HighsSolver.solve
    monkeypatch.setattr(
        HighsSolver, "solve", lambda *a, **k: solved.append(a[1]) or honest(*a, **k)
    )
    model = Model([3, 2], "max", [[1, 1]], "<=", 10, tolerance=8, type=kind)
    # Without prices there is no search for breakpoints either.
    points = SolveJob(model, Settings(method="sweep", levels=5)).result(with_prices=False).sweep
    assert [point.objectives[0] for point in points] == pytest.approx([54, 48, 42, 36, 30])
    aimed = [each for each in solved if each.cost[0]]
    assert len(aimed) == len({each.lower[2] for each in aimed})
