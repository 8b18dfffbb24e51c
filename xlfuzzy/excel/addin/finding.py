"""One line of the doctor's report."""

from typing import NamedTuple


class Finding(NamedTuple):
    """The result of one check: the part checked, what was found, and the fix if it failed."""

    part: str
    found: str
    fix: str | None = None
