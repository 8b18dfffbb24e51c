"""The constraints as stated, with a constant on the left or variables on the right."""

from dataclasses import dataclass

from xlfuzzy.model.arrays import Bools, Floats, Sparse


@dataclass(frozen=True, eq=False)
class StatedRows:
    """The constraints as the user stated them, for all that is shown.

    Each row is (matrix + limit_terms)·x + constant against limits + limit_terms·x.

    A solve needs only the model's `matrix` and `rhs`. Where `subtracted` is true, the vague numbers
    of the limit count among those of the left side, with their signs turned.
    """

    limits: Floats
    constant: Floats
    limit_terms: Sparse
    subtracted: Bools

    @property
    def net_limits(self) -> Floats:
        """The corners of each limit less its row's constant."""
        return self.limits - self.constant[:, None]

    def offset(self, plan: Floats) -> Floats:
        """What each row's value has beyond matrix·x."""
        return self.constant + self.limit_terms.dot(plan)

    def limits_at(self, plan: Floats) -> Floats:
        """The four corners of each limit."""
        return self.limits + self.limit_terms.dot(plan)[:, None]
