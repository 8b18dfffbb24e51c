"""Warnings about inputs whose effect is not the one that the user may expect."""

from collections.abc import Iterator

import numpy as np

from xlfuzzy.analysis.unused import uses_confidence
from xlfuzzy.compromise import piecewise
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import ANY_PLAN, named
from xlfuzzy.reductions.measures import MEASURES, case_of
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.soft_limits import softened


def advice(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """The warnings for this model and these settings, before any solve."""
    source, name, rows = reduced.source, settings.method, reduced.source.constraint_names
    method, shapes = METHODS[name], reduced.shapes(settings)
    if method.adds_satisfactions and shapes.curved.any():
        yield (
            f"Curved shapes are followed in straight pieces, within {piecewise.ERROR:g}. The "
            "satisfactions shown are exact, but a plan that scores slightly more may exist."
        )
    if name == "sweep" and not reduced.soft.any():
        yield "No constraint is soft, so every level of the sweep has the same plan."
    if len(settings.vagueness) > 1 and name != "sweep" and "s-curve" in shapes.names:
        yield f"Only a sweep uses a list, so vagueness is {settings.vagueness[0]:g}."

    empty = (np.diff(source.matrix.starts()) == 0) & ~source.fuzzy_matrix.has_fuzzy_entry
    yield from named("There are no coefficients in the constraint {}.", rows, empty)
    flat = ~source.objectives.any(axis=1) & ~source.fuzzy_objectives.has_fuzzy_entry
    yield from named(
        "The objective {} depends on no variable, so it does not guide the plan.",
        source.objective_names,
        flat & (np.array(source.objective_names, dtype=str) != ANY_PLAN),
    )
    soft_limit = softened_limits(reduced, settings)
    twice = (source.fuzzy_limit if name == "yu-li" else soft_limit) & (source.tolerance > 0)
    yield from named("The tolerance is added to the spread of the limit in {}.", rows, twice)
    a, b, c, d = source.fuzzy_rhs.T
    yield from named(
        "An interval as the limit of {} counts as fully met right up to its most generous end, so "
        f"the plan may rely on that end. To plan for the other, {way_to_safety(settings)}.",
        rows,
        soft_limit & (a == b) & (c == d) & np.logical_xor(*source.sides()),
    )
    if name == "yu-li":
        yield from named(
            "Under yu-li the tolerance of {} is used only where a unit of it gains more than "
            f"rhs_penalty, which is {settings.rhs_penalty:g}. Lower that, or use max-min.",
            rows,
            source.tolerance > 0,
        )
    if not source.sense and not np.logical_and(*source.sides())[reduced.soft].any():
        yield (
            "There is no objective, so any plan that satisfies the limits as well would do. If "
            "one was meant, fill in its coefficients."
        )
    yield from named(
        "Under three-point the fuzzy equality {} must hold at every corner at once, which "
        "seldom leaves a plan. Setting coefficients to expected is gentler.",
        rows,
        split_equalities(reduced),
    )
    yield from named(
        f"Under {settings.coefficients} the fuzzy equality {{}} must hold for a whole range of its "
        "numbers at once, which seldom leaves a useful plan. Give it a tolerance, make it <= or "
        ">=, or set coefficients to expected.",
        rows,
        _worst_case_equalities(reduced, settings),
    )


def way_to_safety(settings: Settings) -> str:
    """How to have a vague limit treated as a risk, as an instruction."""
    if METHODS[settings.method].takes_confidence:
        return "set confidence to a share such as 90%"
    return "set coefficients to three-point"


def row_rule(reduced: Reduced, settings: Settings) -> str | None:
    """The value of `coefficients`, if that is what reads the constraints."""
    applies = METHODS[settings.method].reads_coefficients
    is_drawn = uses_confidence(reduced.source, settings)
    return settings.coefficients if applies and not is_drawn else None


def softened_limits(reduced: Reduced, settings: Settings) -> Bools:
    """The constraints whose fuzzy limit is read as a tolerance."""
    return softened(reduced.source) & (row_rule(reduced, settings) == "auto")


def split_equalities(reduced: Reduced) -> Bools:
    """Which equalities have become several, one for each corner."""
    rows = reduced.rows
    return np.bincount(rows.owner, rows.low == rows.high, len(reduced.soft)) > 1


def _worst_case_equalities(reduced: Reduced, settings: Settings) -> Bools:
    """Which hard equalities must hold at both ends of their fuzzy numbers."""
    source, rule = reduced.source, row_rule(reduced, settings)
    case = case_of(rule, settings) if rule in MEASURES else None
    is_worst = bool(case and not case.is_best and case.cut < 1 and case.budget)
    lower, upper = source.sides()
    return lower & upper & source.fuzzy_row & ~reduced.soft & is_worst
