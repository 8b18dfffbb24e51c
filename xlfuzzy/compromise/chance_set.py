"""The plans that hold with some confidence, as a feasible set that every method can search."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.chance.candidates import Candidate
from xlfuzzy.chance.cuts import Margins
from xlfuzzy.chance.search import ChanceSearch
from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.sensitivity import ShadowPrices
from xlfuzzy.model.arrays import Floats, Ints
from xlfuzzy.reductions.reduced import Reduced

# Two searches for the same optimum agree to about this.
_PRECISION = 5e-5


def feasible_set(reduced: Reduced, program: Program) -> FeasibleSet:
    """The kind of set that a reduced model needs."""
    return ChanceSet(reduced, program) if reduced.risks else FeasibleSet(reduced, program)


class UnreachedError(NoPlanError):
    """No plan was found that holds often enough.

    `safest` is the one that holds most often. `priced` is the program that found it, if that has
    the prices of the rows.
    """

    def __init__(self, safest: Candidate, priced: Program | None) -> None:
        super().__init__("infeasible")
        self.safest, self.priced = safest, priced


class ChanceSet(FeasibleSet):
    """A feasible set whose margins must also satisfy the reduction's chance constraint.

    The program has only the linear rows, so methods add theirs as usual. Each solve is a search on
    copies of it. How the risk is shared among the rows is part of the answer, so the margins in a
    solution are the search's, and do not follow from the plan.
    """

    def __init__(self, reduced: Reduced, program: Program) -> None:
        super().__init__(reduced, program)
        assert reduced.risks is not None
        self._risks = risks = reduced.risks
        self.precision = _PRECISION
        point = np.append(self.x[: len(reduced.source.variables)], self.row_met)
        is_goal = risks.owner >= len(reduced.soft)
        if is_goal.any():
            limits, room = Margins.of(risks.room.take_rows(is_goal), point, len(program.columns))
            margins = risks.margins[: len(is_goal)][is_goal]
            less_room = replace(room, values=-room.values)
            added = program.add_rows(-np.inf, limits, (margins, 1.0), matrix=less_room)
            program.estimated_rows += added.tolist()
        program.estimated_rows += self.rows[np.isin(self.row_owner, risks.owner)].tolist()
        # A gap is relative to the variable part of a goal, of which a fixed cost may leave little.
        fineness = 5.0 if reduced.goals.constant.any() else 1.0
        self._search = ChanceSearch(risks, program, point, fineness)
        self._priced: Program | None = None

    def solve(self, columns: Ints, gains: ArrayLike, share: float = 1.0) -> Floats:
        cost = np.zeros(len(self.program.columns))
        cost[columns] = gains
        found = self._search.maximise(cost, share)
        self._priced = found.priced
        # A cautious goal can be out of reach even of the plans whose limits hold.
        safest = found.last if found.outcome.status == "infeasible" else None
        if safest and safest.centre.hazard > self._risks.budget:
            raise UnreachedError(safest, found.priced)
        return self._values_of(found.outcome, columns, gains)

    def solution_in(self, values: Floats) -> Floats:
        # The margins are the first helpers.
        return self.reduced.helpers.extend(values[: self._risks.margins[-1] + 1])

    def shadow_prices(self) -> ShadowPrices | None:
        """The prices in the last round. Its pieces stand for curves, so none has a range."""
        found = self._priced and self._priced.sensitivity(
            self.rows, self.row_owner, len(self.reduced.soft)
        )
        return found._replace(reach=np.zeros_like(found.reach)) if found else None
