"""The reductions by their names in the setting `coefficients`, and `reduce`, which applies them."""

from xlfuzzy.fuzzy.ranking import RANKINGS
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import with_fields
from xlfuzzy.reductions import expected, lai_hwang, measures, ranking, soft_limits, three_point
from xlfuzzy.reductions.helpers import Helpers
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.reduction import Reduction

REDUCTIONS = {
    "auto": soft_limits.REDUCTION,
    "three-point": three_point.REDUCTION,
    "expected": expected.REDUCTION,
    "lai-hwang": lai_hwang.REDUCTION,
    **{name: measures.by(name) for name in measures.MEASURES},
    **{name: ranking.by(name) for name in RANKINGS},
}


def goal_reduction(settings: Settings) -> Reduction:
    """The reduction for the objectives. cautious has none, as it belongs to `confidence`."""
    return REDUCTIONS.get(settings.objective_rule, REDUCTIONS[settings.coefficients])


def reduce(model: Model, settings: Settings) -> Reduced:
    """The crisp goals and rows, by the reductions that the settings name."""
    for_rows, for_goals = REDUCTIONS[settings.coefficients], goal_reduction(settings)
    model = with_fields(model, tolerance=for_rows.tolerance(model.fuzzy_tolerance, settings))
    helpers = Helpers(model)
    rows = for_rows.rows(model, settings, helpers)
    return Reduced.of(model, for_goals.goals(model, settings, helpers), rows, helpers)
