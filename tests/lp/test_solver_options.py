"""Each solver gets its time limit and gap, and nothing that HiGHS refuses is ignored."""

from types import SimpleNamespace

import highspy
import numpy as np
import pulp
import pytest

from xlfuzzy import Model, solve
from xlfuzzy.lp.solvers.highs import HighsSolver
from xlfuzzy.lp.solvers.highs_arrays import load_highs
from xlfuzzy.lp.solvers.problem import Problem, SolverError
from xlfuzzy.lp.solvers.pulp_options import gap_options, time_options
from xlfuzzy.model.arrays import Sparse

# The first and the last fit in 9, and gain 10.
KNAPSACK = Model([6, 5, 4], "max", [[5, 5, 4]], "<=", 9, type="binary")
MIX = Model([3, 2], "max", [[1, 1]], "<=", 10, tolerance=2)
needs_pulp_4 = pytest.mark.skipif(pulp.__version__.startswith("3."), reason="needs PuLP 4")


def one_variable(limit):
    one, matrix = np.ones(1), Sparse.from_dense(np.ones((1, 1)))
    return Problem(one, 0 * one, np.inf * one, one < 0, matrix, -np.inf * one, limit * one)


@needs_pulp_4
def test_glpk_itself_is_given_the_time_limit_and_the_gap(monkeypatch):
    glpk, seen = pytest.importorskip("swiglpk"), []
    search = glpk.glp_intopt

    def spy(problem, parameters):
        seen.append((parameters.tm_lim, parameters.mip_gap))
        return search(problem, parameters)

    monkeypatch.setattr(glpk, "glp_intopt", spy)
    assert solve(KNAPSACK, solver="glpk", time_limit=3600, mip_gap=0.01).score == 10
    assert seen
    assert all(0 < milliseconds <= 3_600_000 and gap == 0.01 for milliseconds, gap in seen)


def test_another_solver_stops_a_search_that_would_take_days(other_solver):
    # Made up after Cornuéjols and Dawande. However fast the machine, no plan is found.
    matrix = np.random.default_rng(1).integers(0, 100, (7, 70))
    model = Model([1] * 70, "max", matrix, "=", matrix.sum(axis=1) // 2, type="binary")
    assert solve(model, solver=other_solver, time_limit=0.3).status == "timeout"


def test_a_time_limit_too_long_to_count_is_none(other_solver):
    assert solve(KNAPSACK, solver=other_solver, time_limit=1e9).status == "optimal"


@pytest.mark.parametrize("name", ["GLPK_CMD", "XPRESS_PY"])
def test_a_solver_that_counts_whole_seconds_is_never_given_none(name):
    assert time_options(name, 0.2) == {"timeLimit": 1}


@pytest.mark.parametrize("name", ["COIN_CMD", "GLPK_CMD", "SCIP_CMD", "CPLEX_CMD", "GUROBI_CMD"])
def test_pulp_takes_the_options(name):
    assert pulp.getSolver(name, **time_options(name, 7), **gap_options(name, 0.1)).timeLimit == 7


@needs_pulp_4
@pytest.mark.parametrize(
    ("reported", "gap", "status"),
    [("GapLimit", 0, "optimal"), ("GapLimit", 0.1, "feasible"), ("TimeLimit", 0, "feasible")],
)
def test_a_gap_of_zero_that_is_met_is_a_proof(reported, gap, status, other_solver, monkeypatch):
    # CBC ends most searches with "Optimal (within gap tolerance)", which PuLP 4 calls GapLimit.
    honest = pulp.LpProblem.solve

    def as_cbc(*arguments):
        found = honest(*arguments).has_solution
        return SimpleNamespace(status=pulp.LpSolveStatus[reported], has_solution=found)

    monkeypatch.setattr(pulp.LpProblem, "solve", as_cbc)
    assert solve(KNAPSACK, solver=other_solver, mip_gap=gap).status == status


def test_an_error_in_a_solvers_library_is_a_result(other_solver, monkeypatch):
    def unlicensed(*arguments):
        raise OSError("the licence has expired")

    monkeypatch.setattr(pulp.LpProblem, "solve", unlicensed)
    result = solve(KNAPSACK, solver=other_solver)
    assert (result.status, "the licence has expired" in result.errors[0].message) == ("error", True)


@pytest.mark.parametrize(("option", "value"), [("no_such_option", 1), ("time_limit", -1.0)])
def test_highs_refuses_an_option_aloud(option, value):
    with pytest.raises(SolverError, match=f"{option} = {value}"):
        load_highs(one_variable(1)).setOptionValue(option, value)


@pytest.mark.parametrize("call", ["setOptionValue", "passModel", "addRows", "changeColsCost"])
def test_a_refused_call_gives_no_plan(call, monkeypatch):
    monkeypatch.setattr(highspy.Highs, call, lambda *arguments: highspy.HighsStatus.kError)
    result = solve(MIX)
    assert (result.status, "HiGHS refused" in result.errors[0].message) == ("error", True)


def test_a_refused_call_in_the_pricing_costs_only_the_prices(monkeypatch):
    honest = highspy.Highs.setOptionValue

    def refuse(highs, name, value):
        return honest(highs, name.replace("dual_feasibility", "unknown"), value)

    monkeypatch.setattr(highspy.Highs, "setOptionValue", refuse)
    result = solve(MIX)
    assert (result.status, result.alpha, result.prices) == ("optimal", 0.5, {})


def test_a_refused_change_is_not_taken_as_made(monkeypatch):
    solver = HighsSolver(0.0)
    solver.solve(one_variable(1), np.inf)
    with monkeypatch.context() as patch:
        patch.setattr(highspy.Highs, "changeRowsBounds", lambda *_: highspy.HighsStatus.kError)
        with pytest.raises(SolverError):
            solver.solve(one_variable(2), np.inf)
    assert solver.solve(one_variable(2), np.inf).values.tolist() == [2]


def test_a_failed_run_does_not_give_the_last_runs_answer(monkeypatch):
    solver = HighsSolver(0.0)
    solver.solve(one_variable(1), np.inf)
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: highspy.HighsStatus.kError)
    assert solver.solve(one_variable(1), np.inf).status == "failed"
