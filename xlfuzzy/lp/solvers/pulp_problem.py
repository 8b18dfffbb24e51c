"""Builds a PuLP program from a problem, with PuLP 3.3 or 4."""

from typing import Any

import numpy as np
import pulp

from xlfuzzy.lp.solvers.problem import Problem

# PuLP 4 moved this constructor.
_expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)


def build(problem: Problem) -> tuple[Any, list[Any]]:
    """Return the PuLP program and its variables.

    PuLP has no row with two limits or with none. Such rows become two constraints or none.
    """
    program = pulp.LpProblem("xlfuzzy", pulp.LpMinimize)
    # PuLP mangles or rejects many names, so it never sees the user's. Version 3.3 orders
    # columns by name, hence the padding.
    variables = [
        program.add_variable(
            f"x{column:07d}",
            low if low > -np.inf else None,
            high if high < np.inf else None,
            pulp.LpInteger if is_integer else pulp.LpContinuous,
        )
        for column, (low, high, is_integer) in enumerate(
            zip(problem.lower.tolist(), problem.upper.tolist(), problem.integer, strict=True)
        )
    ]
    # Zero costs stay in, or version 3.3 would drop the columns that no row mentions.
    program.setObjective(_expression(list(zip(variables, (-problem.cost).tolist(), strict=True))))

    starts = problem.matrix.starts().tolist()
    columns, values = problem.matrix.columns, problem.matrix.values
    limits = zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)
    for row, (low, high) in enumerate(limits):
        span = slice(starts[row], starts[row + 1])
        used = [variables[column] for column in columns[span].tolist()]
        expression = _expression(list(zip(used, values[span].tolist(), strict=True)))
        if low == high:
            program.addConstraint(expression == low)
        else:
            if low > -np.inf:
                program.addConstraint(expression >= low)
            if high < np.inf:
                program.addConstraint(expression <= high)
    return program, variables
