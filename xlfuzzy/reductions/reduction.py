"""What a reduction declares about itself."""

from collections.abc import Callable
from dataclasses import dataclass

from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions.goals import Goals
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.rows import Rows


@dataclass(frozen=True, kw_only=True)
class Reduction:
    """One way to read fuzzy numbers: a value of the setting `coefficients`.

    It comes in two halves, since `objective_coefficients` may take the goals from another.

    Attributes
    ----------
    rows, goals
        Make the constraints and the objectives crisp. Either may add helpers, and use their
        columns. `Reduced.plan` is the way back.
    row_words, goal_words
        What they do, to follow "A constraint with fuzzy numbers" and "An objective with fuzzy
        numbers" in the report. A setting's name in braces stands for its value.
    row_settings, goal_settings
        The further settings that each half uses. Any other that is typed gets a warning.
    tolerance, tolerance_words
        Makes each fuzzy tolerance plain, given its corners; and what takes its place, in words.
    """

    rows: Callable[[Model, Settings, Helpers], Rows]
    goals: Callable[[Model, Settings, Helpers], Goals]
    row_words: str
    goal_words: str
    row_settings: tuple[str, ...] = ()
    goal_settings: tuple[str, ...] = ()
    tolerance: Callable[[Floats, Settings], Floats] = lambda corners, _: rank(corners, "centroid")
    tolerance_words: str = "its centre of area"
