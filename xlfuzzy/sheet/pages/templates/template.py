"""The description of a new model sheet, from which its pages are laid out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.page import OutputValue, Page

_MOST_CELLS = 2_000_000
_MOST_DECISION_MAKERS = 50


class FormulaWithValue(NamedTuple):
    """A formula, and the value that it has now if that is known."""

    formula: str
    value: OutputValue = None


class VariableRange(NamedTuple):
    """A range of a linked model's variable cells, with their type and bounds."""

    name: str
    cells: Area
    type: str = "continuous"
    min: OutputValue = None
    max: OutputValue = None


class VagueRange(NamedTuple):
    """A range of a linked model's vague data, with their spread as a share of each number."""

    name: str
    cells: Area
    spread: float


class LinkedRanges(NamedTuple):
    """The user's ranges in a linked model. `shares` has each tolerance as a share of its limit."""

    variables: Sequence[VariableRange] = ()
    vague: Sequence[VagueRange] = ()
    shares: Sequence[float] = ()


@dataclass(frozen=True)
class Template:
    """A new model sheet: how much room it has, and what is already typed in it.

    `contents` holds values by range key. With ``terms`` among them the sheet is in long form.
    `about` is printed under the title, and `source` at the foot.

    With a `link` the sheet has no coefficients, and points at the user's own cells instead.
    A linked example has only `build_planner_sheet`, which takes a title and returns the
    planner's sheet and the template that is linked to it.
    """

    variables: int = 6
    objectives: int = 4
    constraints: int = 12
    decision_makers: int = 0
    title: str = "Fuzzy model"
    about: str = "Name the variables, then fill in the objectives and the constraints."
    source: str = ""
    contents: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    settings: Mapping[str, OutputValue] = field(default_factory=dict)
    link: LinkedRanges | None = None
    build_planner_sheet: Callable[[str], tuple[Page, "Template"]] | None = None

    @property
    def second_title(self) -> str:
        """The title of the template's other sheet, if it has one."""
        return "Plan" if self.build_planner_sheet else "Comparisons"

    def __post_init__(self) -> None:
        rows = self.objectives + self.constraints
        if min(self.variables, self.objectives, self.constraints) < 1:
            raise InputError("a template needs at least 1 variable, objective and constraint.")
        if self.decision_makers > _MOST_DECISION_MAKERS:
            raise InputError(f"a template has at most {_MOST_DECISION_MAKERS} decision makers.")
        if "terms" in self.contents or self.link:
            if rows + self.variables + len(self.contents.get("terms", ())) > LAST_ROW - 100:
                raise InputError("this model has more coefficients than a sheet has rows.")
            return
        too_wide, too_long = self.variables > LAST_COLUMN - 10, rows > LAST_ROW - 50
        if too_wide or too_long or (rows + 5) * (self.variables + 8) > _MOST_CELLS:
            raise InputError(
                f"a template has at most {_MOST_CELLS:,} cells and must fit on a sheet; "
                "ask for a smaller one, or list the coefficients in long form (fz_terms)."
            )
