"""A linear program with goals and tolerances."""

import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlfuzzy.model.arguments import HUGE, Arguments, Words
from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.words import RELATIONS, SENSES, TYPES


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Model:
    """A linear program whose goals and limits may be soft.

    >>> Model(objectives=[3, 1], sense="max",
    ...       matrix=[[1.875, -1.5], [4.75, 2.125]], relation="<=", rhs=[4, 14.5],
    ...       tolerance=[5, 6])
    Model(2 variables, 1 objective, 2 constraints)

    Each argument is the workbook's named range without its ``fz_``. None stands for a blank
    cell, and a single number or word stands for the whole vector.

    Parameters
    ----------
    objectives, matrix
        Coefficients, k × n and m × n: nested lists, arrays or SciPy sparse matrices.
    sense
        ``max`` or ``min`` for each objective.
    relation, rhs
        ``<=``, ``>=`` or ``=``, and the limit, for each constraint.
    tolerance
        The overrun at which a constraint's satisfaction is 0. With none, it is hard.
    goal, goal_tolerance
        The value that fully satisfies, and the shortfall at which satisfaction is 0. A missing
        goal is computed. A goal with no tolerance is a hard limit.
    type, min, max
        ``continuous``, ``integer`` or ``binary``, and the bounds (0 and none by default).
    weight, goal_weight
        Weights of the soft constraints and of the objectives.
    variables, objective_names, constraint_names
        Names; x1, z1, c1 and so on by default.

    Raises
    ------
    InputError
        With every fault that was found.
    """

    variables: tuple[str, ...]
    type: tuple[str, ...]
    min: Floats
    max: Floats
    objective_names: tuple[str, ...]
    objectives: Floats
    sense: tuple[str, ...]
    goal: Floats
    goal_tolerance: Floats
    goal_weight: Floats
    constraint_names: tuple[str, ...]
    matrix: Sparse
    relation: tuple[str, ...]
    rhs: Floats
    tolerance: Floats
    weight: Floats

    def __init__(
        self,
        objectives: Any,
        sense: Words,
        matrix: Any,
        relation: Words,
        rhs: Any,
        *,
        tolerance: Any = None,
        goal: Any = None,
        goal_tolerance: Any = None,
        type: Words = None,
        min: Any = None,
        max: Any = None,
        weight: Any = None,
        goal_weight: Any = None,
        variables: Words = None,
        objective_names: Words = None,
        constraint_names: Words = None,
    ) -> None:
        check = Arguments()
        gains = check.coefficients("objectives", objectives)
        k, n = gains.shape
        if not k or not n:
            check.fault("objectives", "the model needs an objective and a variable; add them.")
            check.raise_faults()
        rows = check.coefficients("matrix", matrix, n)
        m = rows.shape[0]
        types = check.words("type", type, n, TYPES, "continuous")
        lower, upper = _bounds(check, types, min, max)
        self._set(
            variables=check.names("variables", variables, n, "x"),
            type=types,
            min=lower,
            max=upper,
            objective_names=check.names("objective_names", objective_names, k, "z"),
            objectives=gains.to_dense(),
            sense=check.words("sense", sense, k, SENSES, None),
            goal=check.finite("goal", goal, k),
            goal_tolerance=_tolerances(check, "goal_tolerance", goal_tolerance, k),
            goal_weight=check.finite("goal_weight", goal_weight, k),
            constraint_names=check.names("constraint_names", constraint_names, m, "c"),
            matrix=rows,
            relation=check.words("relation", relation, m, RELATIONS, None),
            rhs=check.finite("rhs", rhs, m),
            tolerance=_tolerances(check, "tolerance", tolerance, m),
            weight=check.finite("weight", weight, m),
        )
        if all(fault.field != "rhs" or fault.index for fault in check.faults):
            check.refuse("rhs", np.isnan(self.rhs), "the limit is missing; give a number, or 0.")
        _check_weights(check, self)
        check.raise_faults()

    def _set(self, **values: object) -> None:
        for name, value in values.items():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        return f"Model({self.size})"

    @property
    def size(self) -> str:
        """The model's dimensions in words."""
        counts = {
            "variable": len(self.variables),
            "objective": len(self.sense),
            "constraint": len(self.rhs),
        }
        return ", ".join(f"{count} {noun}{'s' * (count != 1)}" for noun, count in counts.items())

    @property
    def integer(self) -> Bools:
        return np.array([kind != "continuous" for kind in self.type])

    @property
    def sign(self) -> Floats:
        """+1 for each objective to maximise, −1 for each to minimise."""
        return np.where(np.array(self.sense) == "max", 1.0, -1.0)

    @property
    def soft(self) -> Bools:
        return self.tolerance > 0

    @property
    def soft_goal(self) -> Bools:
        return ~np.isnan(self.goal) & (self.goal_tolerance > 0)

    @property
    def hard_goal(self) -> Bools:
        return ~np.isnan(self.goal) & ~self.soft_goal

    @property
    def is_fuzzy(self) -> bool:
        return bool(self.soft.any() or self.goal_tolerance.any())

    @property
    def given_weights(self) -> Floats:
        """The weights of the objectives and then the soft rows, NaN where none is given."""
        return np.concatenate([self.goal_weight, self.weight[self.soft]])

    def limits(self) -> tuple[Floats, Floats]:
        """The lowest and highest value at which each constraint is fully met."""
        relation = np.array(self.relation, dtype=str)
        return (
            np.where(relation == "<=", -np.inf, self.rhs),
            np.where(relation == ">=", np.inf, self.rhs),
        )

    def without_tolerances(self) -> "Model":
        """The crisp model: every limit is hard, and soft goals are set aside."""
        crisp = copy.copy(self)
        crisp._set(
            tolerance=np.zeros_like(self.tolerance),
            goal=np.where(self.hard_goal, self.goal, np.nan),
            goal_tolerance=np.zeros_like(self.goal_tolerance),
        )
        return crisp


def _bounds(check: Arguments, types: tuple[str, ...], low: Any, high: Any) -> tuple[Floats, Floats]:
    lower, upper = check.numbers("min", low, len(types)), check.numbers("max", high, len(types))
    no_min = np.isnan(lower)
    lower = np.where(no_min, 0.0, np.where(lower <= -HUGE, -np.inf, lower))
    upper = np.where(np.isnan(upper) | (upper >= HUGE), np.inf, upper)
    check.refuse("min", lower >= HUGE, "no value can reach this minimum; lower it.")
    check.refuse("max", upper <= -HUGE, "no value can stay under this maximum; raise it.")
    crossed = (lower > upper) & (upper > -HUGE)
    check.refuse("max", crossed & ~no_min, "the maximum is below the minimum; change one.")
    message = "the maximum is below 0, the default minimum; give a minimum, or -inf for none."
    check.refuse("max", crossed & no_min, message)

    binary, whole = np.array(types) == "binary", np.array(types) != "continuous"
    lower = np.where(whole, np.ceil(lower - 1e-9), lower) + 0.0
    upper = np.where(whole, np.floor(upper + 1e-9), upper)
    lower = np.where(binary, np.maximum(lower, 0), lower)
    upper = np.where(binary, np.minimum(upper, 1), upper)
    message = "no value of this type lies between the minimum and the maximum; widen them."
    check.refuse("type", whole & ~crossed & (lower > upper), message)
    return lower, upper


def _tolerances(check: Arguments, field: str, given: Any, count: int) -> Floats:
    tolerance = check.finite(field, given, count)
    check.refuse(field, tolerance < 0, "a tolerance cannot be negative; leave out the minus sign.")
    return np.where(np.isnan(tolerance), 0.0, tolerance)


def _check_weights(check: Arguments, model: Model) -> None:
    groups = (
        ("goal_weight", model.goal_weight, np.ones(len(model.sense), bool), "objective"),
        ("weight", model.weight, model.soft, "constraint with a tolerance"),
    )
    for field, weights, counted, noun in groups:
        check.refuse(field, weights < 0, "a weight cannot be negative; give 0 or more.")
        if not np.isnan(weights).all():
            message = f"this weight is missing; give one to every {noun}, or to none."
            check.refuse(field, counted & np.isnan(weights), message)
    given = model.given_weights
    if np.nansum(np.abs(given)) == 0 and not np.isnan(given).all():
        field, weights, counted, _ = groups[int(np.isnan(model.goal_weight).all())]
        message = "all the weights are 0; raise one, or clear them all."
        check.fault(field, message, int(np.argmax(counted)))
