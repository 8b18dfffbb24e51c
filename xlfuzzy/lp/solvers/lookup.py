"""Finds the solver that a user names."""

import warnings

from xlfuzzy.lp.solvers.highs import HighsSolver
from xlfuzzy.lp.solvers.problem import Solver
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import listing, quote, suggest

_SHORT_NAMES = {
    "cbc": ("PULP_CBC_CMD", "COIN_CMD"),
    "glpk": ("PYGLPK", "GLPK_CMD"),
    "scip": ("SCIP_PY", "SCIP_CMD"),
    "cplex": ("CPLEX_PY", "CPLEX_CMD"),
    "gurobi": ("GUROBI", "GUROBI_CMD"),
}


def find_solver(name: str, gap: float) -> Solver:
    """Return the solver with this name, short or as PuLP spells it, in any letter case."""
    if name.lower() == "highs":
        return HighsSolver(gap)
    # PuLP takes longer to load than a small model takes to solve.
    import pulp

    from xlfuzzy.lp.solvers.pulp_solver import PulpSolver

    with warnings.catch_warnings(action="ignore"):
        installed = {found.lower(): found for found in pulp.listSolvers(onlyAvailable=True)}
        known = {found.lower() for found in pulp.listSolvers()} | set(_SHORT_NAMES)
    for candidate in _SHORT_NAMES.get(name.lower(), (name,)):
        if candidate.lower() in installed:
            return PulpSolver(installed[candidate.lower()], gap)
    choices = listing(installed.values(), "or")
    if name.lower() in known:
        message = f"the solver {quote(name)} is not installed; install it, or use {choices}."
    else:
        message = f"{quote(name)} is not a solver; use {choices}.{suggest(name, known)}"
    raise InputError([Fault(message, field="solver")])
