"""Warnings about what was typed but has no effect."""

from collections.abc import Iterator

import numpy as np

from xlfuzzy.compromise.method import Uses
from xlfuzzy.fuzzy.ranking import RANKINGS
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import listing, named
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.table import REDUCTIONS, goal_reduction

_NOTHING_FUZZY = "the model has no fuzzy number"
_DRAWN = "with a confidence, each vague number is drawn from its whole spread"
_LEVEL = (
    "it belongs to sweep and bands, and to fuzzy numbers that are read by possibility, necessity, "
    "credibility, expected, lai-hwang or adamo"
)
_ONE_OBJECTIVE = "one objective is simply optimised"


def unused_inputs(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """Warnings of typed tolerances, weights, floors and so on that the method does not use."""
    source, name, uses = reduced.source, settings.method, METHODS[settings.method].uses
    # The goal and tolerance of the second objective are where bands starts from.
    soft_goals = source.goal_tolerance[: 1 if name == "bands" else None].any()
    curved = set(source.shape + source.goal_shape) - {"", "linear"}
    ignored = [
        what
        for needed, given, what in (
            (Uses.TOLERANCES, source.tolerance.any(), "the tolerances of limits"),
            (Uses.GOALS, soft_goals, "goals that have a tolerance"),
            (Uses.SPREADS, source.has_fuzzy_numbers, "the spreads of fuzzy numbers"),
            (Uses.WEIGHTS, source.has_weights, "weights"),
            (Uses.SHAPES, curved, "curved shapes"),
            (Uses.PRIORITIES, source.has_priorities, "priorities"),
            (Uses.FLOORS, source.floor.any() or source.goal_floor.any(), "floors"),
            (Uses.FUZZY_VARIABLES, source.fuzzy_variable.any(), "the type fuzzy"),
        )
        if given and needed not in uses
    ]
    if ignored:
        yield f"The method {name} does not use {listing(ignored, 'or')}."

    rows, goals = source.constraint_names, source.objective_names
    # A weighted method's own weighting speaks of these.
    if Uses.WEIGHTS not in uses and not source.has_weights:
        text = "A weight counts only for a soft constraint, so not for {}."
        yield from named(text, rows, source.weight > 0)
    flat = np.bincount(reduced.goals.owner, ~reduced.goals.hard, len(goals)) == 0
    flat |= is_ordinary_optimum(reduced, settings) or name == "yu-li"
    if Uses.FLOORS in uses:
        text = "A floor counts only where satisfaction can fall, so not for {}."
        graded = {"yu-li": source.fuzzy_row | source.may_bend, "jimenez": source.fuzzy_row}
        fixed = np.append(~graded.get(name, reduced.soft), flat)
        yield from named(
            text, rows + goals, fixed & (np.append(source.floor, source.goal_floor) > 0)
        )
    if Uses.PRIORITIES in uses or not source.has_priorities:
        text = "A priority counts only for a soft constraint, so not for {}."
        yield from named(text, rows, ~reduced.soft & np.isfinite(source.priority))
    if Uses.SHAPES in uses:
        text = "A shape counts only where satisfaction can fall, so not for {}."
        has_curve = ~np.isin(source.shape + source.goal_shape, ("", "linear"))
        yield from named(text, rows + goals, has_curve & np.append(~reduced.soft, flat))


def unused_settings(typed: Model, reduced: Reduced, settings: Settings) -> dict[str, str]:
    """A warning for each setting that was changed to no effect. `typed` is before any cut."""
    defaults = Settings()
    return {
        key: f"The setting {key} has no effect here: {reason}."
        for key, reason in reversed(list(_reasons(typed, reduced, settings)))
        if getattr(settings, key) != getattr(defaults, key)
    }


def is_ordinary_optimum(reduced: Reduced, settings: Settings) -> bool:
    """Whether the plan is an ordinary optimum, with no satisfaction to weigh."""
    return settings.method == "crisp" and len(reduced.goals) == 1


def uses_confidence(model: Model, settings: Settings) -> bool:
    """Whether the plan is made to hold with a confidence, which then rules the vague numbers."""
    is_asked = settings.confidence is not None and METHODS[settings.method].takes_confidence
    return is_asked and model.can_be_drawn


def _reasons(source: Model, reduced: Reduced, settings: Settings) -> Iterator[tuple[str, str]]:
    """The settings that do not matter to this model and method, each with why not."""
    name, method = settings.method, METHODS[settings.method]
    for key, needed in (
        ("confidence", Uses.CONFIDENCE),
        ("coefficients", Uses.COEFFICIENTS),
        ("objective_coefficients", Uses.COEFFICIENTS),
        ("cut", Uses.SPREADS),
        ("shape", Uses.SHAPES),
        ("alpha_min", Uses.FLOORS),
        ("bounds", Uses.BOUNDS),
        ("alpha_max", Uses.ALPHA_MAX),
    ):
        if needed not in method.uses:
            yield key, f"the method {name} does not use it"
    if is_ordinary_optimum(reduced, settings):
        yield from ((key, _ONE_OBJECTIVE) for key in ("shape", "bounds", "alpha_min", "alpha_max"))
    if not source.can_be_drawn:
        yield "confidence", _NOTHING_FUZZY
    if uses_confidence(source, settings):
        yield from ((key, _DRAWN) for key in ("coefficients", "cut"))
    in_rows = source.fuzzy_row.any() or source.vague_tolerance.any()
    if not in_rows and not source.fuzzy_objectives:
        yield from ((key, _NOTHING_FUZZY) for key in ("coefficients", "cut"))
    if not in_rows and settings.objective_coefficients != "auto":
        yield "coefficients", "only objectives are fuzzy, and objective_coefficients rules those"
    if not source.can_be_drawn and settings.trials:
        yield "trials", _NOTHING_FUZZY
    if not source.fuzzy_objectives:
        yield "objective_coefficients", "no objective has a fuzzy number"
    if (reduced.goals.typed | (reduced.goals.tolerance > 0)).all():
        yield "bounds", "no worst value is left to compute"

    in_use = {*method.settings, *_reduction_settings(source, settings)}
    if uses_confidence(source, settings):
        overruled = set(REDUCTIONS[settings.coefficients].row_settings) - in_use
        yield from ((key, _DRAWN) for key in sorted(overruled))
    if "level" not in in_use:
        yield "level", _LEVEL
    if "budget" not in in_use:
        yield "budget", "it belongs to fuzzy numbers that are read by necessity"
    owners = {
        f"the ranking {name}" if name in RANKINGS else name: each.row_settings + each.goal_settings
        for name, each in REDUCTIONS.items()
    } | {name: each.settings for name, each in METHODS.items()}
    for key in dict.fromkeys(key for keys in owners.values() for key in keys):
        if key not in (*in_use, "level"):
            yield key, f"it belongs to {listing(each for each in owners if key in owners[each])}"

    heeded = Uses.SHAPES in method.uses and not is_ordinary_optimum(reduced, settings)
    shapes = set(reduced.shapes(settings).names) if heeded else set()
    if settings.shape not in shapes:
        yield "shape", "every goal and soft limit has a shape of its own"
    if "s-curve" not in shapes:
        yield "vagueness", "no satisfaction follows an s-curve"
    if "exponential" not in shapes:
        yield "steepness", "no satisfaction is exponential"
    if source.pairwise is None:
        yield from ((key, "there are no comparisons") for key in ("ahp", "ahp_scale"))
    if not reduced.columns.integer.any() and shapes <= {"linear"}:
        yield "mip_gap", "no variable is a whole number"


def _reduction_settings(model: Model, settings: Settings) -> Iterator[str]:
    """The settings that the reductions in use read."""
    if not METHODS[settings.method].reads_coefficients:
        return
    is_drawn = uses_confidence(model, settings)
    if not is_drawn and (model.fuzzy_row.any() or model.vague_tolerance.any()):
        yield from REDUCTIONS[settings.coefficients].row_settings
    is_by_draws = is_drawn and settings.objective_coefficients in ("auto", "cautious")
    if model.fuzzy_objectives and not is_by_draws:
        yield from goal_reduction(settings).goal_settings
