"""Statuses tell the truth, and a plan that does not hold is never shown."""

import numpy as np
import pytest

from tests.support.models import CONCRETE, CONCRETE_ALPHA
from xlfuzzy import InputError, Model, solve
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers import highs
from xlfuzzy.model.settings import Settings
from xlfuzzy.solving import SolveJob


@pytest.fixture(params=["highs", "other"])
def solver(request, other_solver):
    return other_solver if request.param == "other" else "highs"


def market_split(rows=5, columns=60):
    """Made up after Cornuéjols and Dawande: plans are easy to find, and proofs take days."""
    matrix = np.random.default_rng(1).integers(0, 100, (rows, columns))
    return matrix, matrix.sum(axis=1) // 2


@pytest.mark.parametrize("kind", ["continuous", "integer"])
def test_infeasible_and_unbounded_are_told_apart(kind, solver):
    def status(rhs):
        model = Model([1, 1], "max", [[0, 1], [0, 1]], ["<=", ">="], rhs, type=kind)
        return solve(model, solver=solver).status

    assert (status([2, 1]), status([1, 2])) == ("unbounded", "infeasible")


def test_an_integer_gap_is_infeasible_though_its_relaxation_is_unbounded():
    model = Model([1, 1], "max", [[0, 2]], "=", 1, type=["continuous", "integer"])
    assert solve(model).status == "infeasible"


def test_a_time_limit_is_never_called_optimal():
    matrix, half = market_split()
    slack = np.eye(len(half))
    model = Model(
        [0] * 60 + [1] * 10,
        "min",
        np.hstack([matrix, slack, -slack]),
        "=",
        half,
        type=["binary"] * 60 + ["continuous"] * 10,
    )
    result = solve(model, time_limit=0.5)
    assert result.status == "feasible"
    assert model.matrix.dot(np.array(list(result.variables.values()))) == pytest.approx(half)


def test_no_plan_in_time_is_a_timeout():
    matrix, half = market_split()
    result = solve(Model([1] * 60, "max", matrix, "=", half, type="binary"), time_limit=0.3)
    assert (result.status, result.variables, result.alpha) == ("timeout", {}, None)


def test_a_plan_that_breaks_the_users_rows_is_not_shown(monkeypatch):
    honest = Program.maximise

    def dishonest(*arguments):
        outcome = honest(*arguments)
        if outcome.values is not None:
            outcome.values[:2] *= 1.01
        return outcome

    monkeypatch.setattr(Program, "maximise", dishonest)
    result = solve(Model([3, 2], "max", [[1, 1]], "<=", 10, constraint_names="Wood"))
    assert (result.status, result.variables) == ("error", {})
    assert '"Wood"' in result.errors[0].message


@pytest.mark.parametrize("big", [1e4, 1e7, 1e9])
def test_a_switch_that_is_off_lets_nothing_through(big):
    # Making 5 earns 5 and costs 100 to set up, so it is best to make nothing.
    model = Model(
        [1, -100], "max", [[1, -big]], "<=", 0, max=[5, None], type=["continuous", "binary"]
    )
    assert solve(model).variables == {"x1": 0, "x2": 0}


def test_highs_is_loaded_once_and_later_solves_start_from_the_last_basis(monkeypatch):
    builds, steps = [], []
    build, answer = highs.load_highs, highs.HighsSolver._read_outcome
    monkeypatch.setattr(highs, "load_highs", lambda *a, **k: builds.append(1) or build(*a, **k))

    def counted(self, *arguments):
        steps.append(self._highs.getInfo().simplex_iteration_count)
        return answer(self, *arguments)

    monkeypatch.setattr(highs.HighsSolver, "_read_outcome", counted)
    rng = np.random.default_rng(0)
    matrix = rng.random((60, 120)) * (rng.random((60, 120)) < 0.2)
    model = Model(rng.random(120), "max", matrix, "<=", 10, tolerance=0.01, max=50)
    # With prices, each piece of advice is tried on a model of its own.
    result = SolveJob(model, Settings()).result(with_prices=False)
    assert result.alpha == pytest.approx(0.5, abs=0.01)
    assert len(builds) == 1
    assert steps[1] < steps[0] / 5


def test_another_solver_gives_the_papers_answer(other_solver):
    model = Model(**CONCRETE | {"variables": None})
    assert solve(model, solver=other_solver).alpha == pytest.approx(CONCRETE_ALPHA, abs=1e-5)


def test_an_unknown_solver_is_refused_with_a_hint():
    with pytest.raises(InputError, match="Did you mean highs"):
        solve(Model([1], "max", [[1]], "<=", 1), solver="higs")


def test_another_solver_with_a_tolerance_that_eight_digits_would_miss(other_solver):
    # With one objective and one soft limit, the two satisfactions meet at a half.
    model = Model([1, 0], "max", [[1, -1], [0, 3]], "<=", [0.5, 1e7], tolerance=[0.05, 0])
    result = solve(model, solver=other_solver)
    assert (result.status, result.alpha) == ("optimal", pytest.approx(0.5, abs=1e-5))
