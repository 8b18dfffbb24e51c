"""The rankings, such as centroid: one plain number takes the place of each fuzzy one."""

from functools import partial

from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions.goals import Goals, goals_of
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.reduction import Reduction
from xlfuzzy.reductions.rows import Rows, rows_of

REPLACEMENTS = {
    "most-likely": "its most likely value",
    "centroid": "its centre of area",
    "yager": "the mean of its four corners",
    "lai-hwang": "a mean of its most likely value, four times, and the ends of its cut at level",
    "adamo": "its highest value whose membership is at least the setting level",
    "average": "a mean of its values, tilted by the settings optimism and exponent",
}
"""What each ranking puts in the place of a number, in words."""
_SETTINGS = {"lai-hwang": ("level",), "adamo": ("level",), "average": ("optimism", "exponent")}


def ranked(ranking: str, corners: Floats, settings: Settings) -> Floats:
    """The plain number for each fuzzy one."""
    return rank(corners, ranking, settings.level, settings.optimism, settings.exponent)


def rows(ranking: str, model: Model, settings: Settings, helpers: Helpers) -> Rows:
    block = model.fuzzy_matrix
    matrix = block.with_values(ranked(ranking, block.corners, settings))
    limit, offset = (ranked(ranking, x, settings) for x in (model.fuzzy_rhs, block.constant_spread))
    return rows_of(model, matrix, limit - offset, *model.sides())


def goals(ranking: str, model: Model, settings: Settings, helpers: Helpers) -> Goals:
    block = model.fuzzy_objectives
    objectives = block.with_values(ranked(ranking, block.corners, settings)).to_dense()
    return goals_of(model, objectives, ranked(ranking, block.constant_spread, settings))


def by(ranking: str) -> Reduction:
    """The reduction that uses this ranking throughout."""
    words = f"is made plain: each number is replaced by {REPLACEMENTS[ranking]}."
    return Reduction(
        rows=partial(rows, ranking),
        goals=partial(goals, ranking),
        row_words=words,
        goal_words=words,
        row_settings=_SETTINGS.get(ranking, ()),
        goal_settings=_SETTINGS.get(ranking, ()),
        tolerance=partial(ranked, ranking),
        tolerance_words=REPLACEMENTS[ranking],
    )
