"""What a Result says of a plan that was asked to hold with some confidence."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class SafetyCost:
    """One objective under this plan and under the crisp plan: its means, if there were trials.

    `cost` is how much worse it is under this plan, so negative where it is better. `share` is
    that over the crisp plan's figure, or None where that is 0.
    """

    name: str
    value: float
    crisp_value: float
    cost: float
    share: float | None


@dataclass(frozen=True, kw_only=True)
class CrispPlan:
    """The crisp plan beside a plan that holds. It has no figures unless its `status` gives a plan.

    `holds` and `holds_as_stated` are those of its stress test, and None with no trials.
    `cautious_costs` compare the means of the worst trials, where objectives are judged by those.
    """

    status: str
    costs: tuple[SafetyCost, ...] = ()
    holds: float | None = None
    holds_as_stated: float | None = None
    cautious_costs: tuple[SafetyCost, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Confidence:
    """The share of draws in which all limits and hard goals were to hold, and the share reached.

    A limit may use the tolerance that its satisfaction stands for. `reached` is from draws that the
    search never saw. Where there is no plan, it is the share of the safest plan that was found.

    Attributes
    ----------
    trials
        How many draws measured a plan's `reached`.
    judged_by
        How a vague objective was judged: ``mean``, ``cautious``, or another value of the setting
        `objective_coefficients`.
    crisp
        What safety costs against the crisp plan.
    """

    wanted: float
    reached: float
    trials: int | None = None
    judged_by: str = "mean"
    crisp: CrispPlan | None = None

    @property
    def falls_short(self) -> bool:
        """Whether `reached` is under `wanted` by more than sampling error, and by enough to matter.

        That is a point, or at a very high confidence as many failures again as were allowed.
        """
        error = 3 * math.sqrt(self.wanted * (1 - self.wanted) / (self.trials or math.inf))
        return self.wanted - self.reached > max(error, min(0.01, 1 - self.wanted))

    @property
    def as_asked(self) -> str:
        """`wanted` as a percentage, with all its digits."""
        return f"{100 * self.wanted:.6g}%"

    @property
    def worst_trials(self) -> str:
        """The trials that a cautious objective is judged by, such as "worst 5% of trials"."""
        return f"worst {100 * (1 - self.wanted):.6g}% of trials"
