"""A linear program with goals and tolerances."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlfuzzy.fuzzy.number import has_spread, most_likely
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.algebra import Algebra, matrix_algebra
from xlfuzzy.model.arguments import ArgumentChecker, Words
from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.bounds import read_bounds
from xlfuzzy.model.coefficients import (
    NEGATIVE_TOLERANCE,
    TWINS,
    FuzzyMatrix,
    read_block,
    read_limits,
    read_tolerances,
)
from xlfuzzy.model.linked import LinkedForms
from xlfuzzy.model.pairwise import Judgements, read_criteria, read_judgements
from xlfuzzy.model.preferences import (
    check_complete,
    check_not_all_zero,
    read_floors,
    read_priorities,
    read_weights,
)
from xlfuzzy.model.stated import StatedRows
from xlfuzzy.model.trials import Trials, draw_trials
from xlfuzzy.model.words import RELATIONS, SENSES, SHAPE_WORDS, TYPES

_TWINS = {f"{block}_{twin}" for block in ("objectives", "matrix", "rhs") for twin in TWINS}


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Model:
    """A linear program whose goals, limits and coefficients may be only roughly known.

    >>> Model(objectives=[3, 1], sense="max",
    ...       matrix=[[1.875, -1.5], [4.75, 2.125]], relation="<=", rhs=[4, 14.5],
    ...       tolerance=[5, 6])
    Model(2 variables, 1 objective, 2 constraints)

    Each argument is the workbook's named range without its ``fz_``. None stands for a blank
    cell, and a single number or word stands for the whole vector.

    Parameters
    ----------
    objectives, matrix
        Coefficients, k × n and m × n: nested lists, arrays or SciPy sparse matrices. Any entry
        here, in `rhs` or in `tolerance` may be a `FuzzyNumber`, or text such as ``"55 ± 8"``.
        If some constraint is soft, `objectives` and `sense` may be left out.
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
        ``continuous``, ``integer``, ``binary`` or ``fuzzy``, and the bounds (0 and none by
        default).
    weight, goal_weight
        Weights of the soft constraints and of the objectives.
    floor, goal_floor
        The least satisfaction of each soft constraint and of each objective.
    priority, goal_priority
        1 for those to satisfy first, 2 for the next, and so on. With none, they come last.
    pairwise, criteria
        In place of weights: a matrix of comparisons, or a list of them, and what they compare.
    shape, goal_shape
        How each satisfaction falls across its tolerance, where that differs from the setting.
    objective_constant, constraint_constant
        A number added to each objective, and to the left side of each constraint.
    variables, objective_names, constraint_names
        Names; x1, z1, c1 and so on by default.
    twins
        ``matrix_low``, ``matrix_core_end`` and ``matrix_high``, and the same for ``objectives``
        and ``rhs``: the other corners of their entries.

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
    """Like `matrix` and `rhs`, this holds the most likely numbers."""
    fuzzy_objectives: FuzzyMatrix
    objective_constant: Floats
    goal_shape: tuple[str, ...]
    sense: tuple[str, ...]
    goal: Floats
    goal_tolerance: Floats
    goal_weight: Floats
    goal_floor: Floats
    goal_priority: Floats
    constraint_names: tuple[str, ...]
    matrix: Sparse
    relation: tuple[str, ...]
    rhs: Floats
    tolerance: Floats
    """Of a fuzzy tolerance, its centroid."""
    fuzzy_tolerance: Floats
    tolerance_is_share: Bools
    """Which tolerances are a share of their limit in the workbook, and so move with it."""
    weight: Floats
    floor: Floats
    priority: Floats
    shape: tuple[str, ...]
    fuzzy_matrix: FuzzyMatrix
    fuzzy_rhs: Floats
    stated: StatedRows
    """`rhs` is each limit less its row's most likely constant. This keeps the two apart."""
    pairwise: Judgements | None
    criteria: tuple[int, ...]
    algebra: Algebra
    """Which datum feeds which coefficient. The `fuzzy_` fields hold only each one's corners."""

    def __init__(
        self,
        objectives: Any = None,
        sense: Words = None,
        matrix: Any = None,
        relation: Words = None,
        rhs: Any = None,
        *,
        tolerance: Any = None,
        goal: Any = None,
        goal_tolerance: Any = None,
        type: Words = None,
        min: Any = None,
        max: Any = None,
        weight: Any = None,
        goal_weight: Any = None,
        floor: Any = None,
        goal_floor: Any = None,
        priority: Any = None,
        goal_priority: Any = None,
        pairwise: Any = None,
        criteria: Words = None,
        shape: Words = None,
        goal_shape: Words = None,
        objective_constant: Any = None,
        constraint_constant: Any = None,
        variables: Words = None,
        objective_names: Words = None,
        constraint_names: Words = None,
        _linked: LinkedForms | None = None,
        **twins: Any,
    ) -> None:
        for name in twins.keys() - _TWINS:
            raise TypeError(f"Model() got an unexpected keyword argument {name!r}")

        def twins_of(block: str) -> dict[str, Any]:
            return {twin: twins.get(f"{block}_{twin}") for twin in TWINS}

        check = ArgumentChecker()
        if _linked:
            objectives, matrix, rhs = _linked.as_typed(rhs)
        objectives, matrix = ([] if each is None else each for each in (objectives, matrix))
        gains = read_block(check, "objectives", objectives, twins_of("objectives"))
        k, n = gains.crisp.shape
        rows = read_block(check, "matrix", matrix, twins_of("matrix"), n if k and n else None)
        m = rows.crisp.shape[0]
        if not k:
            n = rows.crisp.shape[1]
            gains = FuzzyMatrix.of(Sparse.zeros((0, n)), {})
        if not n or not k + m:
            check.fault("objectives", "the model needs an objective and a variable; add them.")
            check.raise_faults()
        tolerances = read_tolerances(check, tolerance, m)
        typed = StatedRows(
            read_limits(check, rhs, twins_of("rhs"), m),
            np.nan_to_num(check.finite("constraint_constant", constraint_constant, m)),
            Sparse.zeros((m, n)),
            np.zeros(m, dtype=bool),
        )
        stated, limits = _linked.rows(typed) if _linked else (typed, typed.net_limits)
        types = check.words("type", type, n, TYPES, "continuous")
        lower, upper = read_bounds(check, types, min, max)
        added = np.nan_to_num(check.finite("objective_constant", objective_constant, k))
        self._set(
            variables=check.names("variables", variables, n, "x"),
            type=types,
            min=lower,
            max=upper,
            objective_names=check.names("objective_names", objective_names, k, "z"),
            objectives=gains.likely().to_dense(),
            fuzzy_objectives=gains,
            objective_constant=_linked.objective_constants() + added if _linked else added,
            sense=check.words("sense", sense, k, SENSES, None),
            goal=check.finite("goal", goal, k),
            goal_tolerance=np.nan_to_num(check.finite("goal_tolerance", goal_tolerance, k)),
            goal_weight=read_weights(check, "goal_weight", goal_weight, k),
            goal_floor=read_floors(check, "goal_floor", goal_floor, k),
            goal_priority=read_priorities(check, "goal_priority", goal_priority, k),
            goal_shape=check.words("goal_shape", goal_shape, k, SHAPE_WORDS, ""),
            constraint_names=check.names("constraint_names", constraint_names, m, "c"),
            matrix=rows.likely(),
            fuzzy_matrix=rows,
            relation=check.words("relation", relation, m, RELATIONS, None),
            rhs=most_likely(limits),
            fuzzy_rhs=limits,
            stated=stated,
            tolerance=rank(tolerances, "centroid"),
            fuzzy_tolerance=tolerances,
            tolerance_is_share=np.zeros(m, dtype=bool),
            weight=read_weights(check, "weight", weight, m),
            floor=read_floors(check, "floor", floor, m),
            priority=read_priorities(check, "priority", priority, m),
            shape=check.words("shape", shape, m, SHAPE_WORDS, ""),
            pairwise=read_judgements(check, pairwise),
            criteria=(),
        )
        check.refuse("goal_tolerance", self.goal_tolerance < 0, NEGATIVE_TOLERANCE)
        if not k and not self.may_bend.any() and not check.faults:
            message = "the model needs an objective, or a constraint with a tolerance; add one."
            check.fault("objectives", message)
        check_complete(check, self.goal_weight, self.weight, self.tolerance > 0)
        check_not_all_zero(check, self.goal_weight, self.weight, self.may_bend)
        if self.pairwise is not None:
            names, count = (
                (self.objective_names, self.constraint_names),
                self.pairwise.typed.shape[1],
            )
            self._set(criteria=read_criteria(check, criteria, count, *names))
            message = "the comparisons give the weights; clear either this or all the comparisons."
            check.refuse("goal_weight", ~np.isnan(self.goal_weight), message)
            check.refuse("weight", ~np.isnan(self.weight), message)
        check.raise_faults()
        beside = typed.limits, (added, typed.constant)
        self._set(
            algebra=_linked.algebra(*beside) if _linked else matrix_algebra(gains, rows, *beside)
        )

    def _set(self, **values: object) -> None:
        """Set fields of this frozen class, and make their arrays read-only."""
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
        return np.array([kind in ("integer", "binary") for kind in self.type])

    @property
    def fuzzy_variable(self) -> Bools:
        return np.array([kind == "fuzzy" for kind in self.type])

    @property
    def sign(self) -> Floats:
        """+1 for each objective to maximise, −1 for each to minimise."""
        return np.where(np.array(self.sense, dtype=str) == "max", 1.0, -1.0)

    @property
    def has_fuzzy_numbers(self) -> bool:
        """Whether any coefficient, constant or limit is fuzzy."""
        return bool(self.fuzzy_objectives or self.fuzzy_matrix or self.fuzzy_limit.any())

    @property
    def fuzzy_limit(self) -> Bools:
        """Which constraints have a fuzzy limit."""
        return has_spread(self.fuzzy_rhs)

    @property
    def fuzzy_row(self) -> Bools:
        """Which constraints have a fuzzy coefficient, constant or limit."""
        return self.fuzzy_matrix.fuzzy_rows | self.fuzzy_limit

    @property
    def vague_tolerance(self) -> Bools:
        """Which constraints have a fuzzy tolerance."""
        return has_spread(self.fuzzy_tolerance)

    @property
    def may_bend(self) -> Bools:
        """Which constraints are soft under some setting."""
        return (self.tolerance > 0) | self.fuzzy_limit

    @property
    def can_be_drawn(self) -> bool:
        """Whether a stress test has anything to vary."""
        return bool(self.has_fuzzy_numbers or self.vague_tolerance.any() or self.algebra.names)

    @property
    def is_fuzzy(self) -> bool:
        """Whether it has any fuzzy number, tolerance or fuzzy variable."""
        has_tolerances = self.tolerance.any() or self.goal_tolerance.any()
        return bool(self.has_fuzzy_numbers or has_tolerances or "fuzzy" in self.type)

    @property
    def has_priorities(self) -> bool:
        return bool(np.isfinite(np.append(self.goal_priority, self.priority[self.may_bend])).any())

    @property
    def has_weights(self) -> bool:
        typed = np.append(self.goal_weight, self.weight[self.may_bend])
        return self.pairwise is not None or not np.isnan(typed).all()

    def trials(self, plan: Floats, random: "np.random.Generator", count: int) -> Iterator[Trials]:
        """What a plan comes to in `count` trials, in each of which the vague numbers are drawn."""
        return draw_trials(self.algebra, plan, random, count)

    def sides(self) -> tuple[Bools, Bools]:
        """Which constraints have a lower limit, and which an upper."""
        relation = np.array(self.relation, dtype=str)
        return relation != "<=", relation != ">="
