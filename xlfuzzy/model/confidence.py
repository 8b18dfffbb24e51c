"""What a Result says of a plan that was asked to hold with some confidence."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Confidence:
    """The share of draws in which all limits and hard goals were to hold, and the share reached.

    A limit with satisfaction μ may use 1 − μ of its tolerance. `reached` comes from draws that the
    search never saw. Where there is no plan, it is the share of the safest plan that was found.
    """

    wanted: float
    reached: float
