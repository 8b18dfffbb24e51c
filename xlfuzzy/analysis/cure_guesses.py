"""The edits that may give a plan to a model that has none, each with a first figure."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlfuzzy.analysis.conflict import least_stretches
from xlfuzzy.analysis.resolving import NoPlan
from xlfuzzy.compromise.method import Uses
from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.methods.table import METHODS, choose
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.changes import Change, changed
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions.measures import MEASURES

_MOST_ROWS = 12
_AT_A_LEVEL = ("sweep", "bands")


class Guesses(NamedTuple):
    """Edits that are not yet checked. An amount of NaN has still to be searched for.

    `alone` has, for each row or setting, the edits that may each be enough, the preferred first.
    `together` is a step towards a plan, for when none of them is.
    """

    alone: list[list[Change]]
    together: list[Change]


def for_conflict(model: Model, settings: Settings, failure: NoPlan, items: list[int]) -> Guesses:
    """More tolerance, or else another limit, for the `items` that cannot hold together."""
    task, stop = failure
    reduced = stop.reduced or task.reduced
    usable = _usable_shares(reduced.source, task.settings)
    alone, together = least_stretches(reduced, usable, items[:_MOST_ROWS], task.feasible.program)
    # Under fully-fuzzy, each maximum of a fuzzy variable is a further row.
    count, extra = len(model.rhs), len(reduced.soft) - len(model.rhs)
    capped = np.flatnonzero(model.fuzzy_variable & np.isfinite(model.max))

    def edits(item: int, move: float) -> list[Change]:
        if count <= item < count + extra:
            return [Change("maximum", int(capped[item - count]), move)]
        share, item = float(usable[item]), item - extra * (item >= count)
        limit = Change("limit", item, move * (model.sign[item - count] if item >= count else 1))
        if share < 1e-6 or not _heeds_tolerance(model, settings, item):
            return [limit]
        return [Change("tolerance", item, abs(move) / share), limit]

    options = [edits(*each) for each in alone.items()]
    if _level_tightens(model, task.settings, items):
        options.insert(0, [Change("level", amount=np.nan)])
    return Guesses(options, [edits(*each)[0] for each in together.items()])


def for_demands(model: Model, failure: NoPlan) -> Guesses:
    """Lower floors and levels, or wider goals, for a model whose rows can all hold."""
    task, stop = failure
    names, floors = (
        model.constraint_names + model.objective_names,
        np.append(model.floor, model.goal_floor),
    )
    if highest := {row.name: row.highest_floor for row in task.details.get("conflict", ())}:
        items = [i for i in np.flatnonzero(floors).tolist() if names[i] in highest]
        alone = [[Change("floor", i, top)] for i in items if (top := highest[names[i]]) is not None]
        return Guesses(alone, alone[0] if alone else [Change("floor", i) for i in items])
    if stop.cure:
        return Guesses([[stop.cure]], [stop.cure])
    guesses = list(_settings_to_lower(task.settings))
    together = [each._replace(amount=0.0) for each in guesses]
    widened = np.flatnonzero(model.goal_tolerance > 0)[:_MOST_ROWS] + len(model.rhs)
    guesses += [Change("tolerance", item, np.nan) for item in widened.tolist()]
    return Guesses([[each] for each in guesses], together)


def _settings_to_lower(settings: Settings) -> Iterator[Change]:
    if settings.alpha_min:
        yield Change("alpha_min", amount=np.nan)
    if settings.method in _AT_A_LEVEL and settings.level:
        yield Change("level", amount=np.nan)
    if settings.bounds == "zero":
        yield Change("bounds")


def _level_tightens(model: Model, settings: Settings, items: list[int]) -> bool:
    """Whether some of these items must hold with a measure, such as necessity, at `level`."""
    if settings.confidence is not None or not METHODS[settings.method].reads_coefficients:
        return False
    is_measured = np.append(
        (model.fuzzy_row | model.vague_tolerance) & (settings.coefficients in MEASURES),
        model.fuzzy_objectives.fuzzy_rows & (settings.objective_rule in MEASURES),
    )
    return bool(settings.level and is_measured[items].any())


def _usable_shares(model: Model, settings: Settings) -> Floats:
    """The share of its tolerance that each constraint, and then each objective, may use."""
    level = min(settings.level, settings.alpha_max) if settings.method in _AT_A_LEVEL else 0.0
    floors = np.append(np.maximum(model.floor, level), model.goal_floor)
    names = np.array(model.shape + model.goal_shape, dtype=str)
    names = np.where(names == "", settings.shape, names)
    if Uses.SHAPES not in METHODS[settings.method].uses:
        names = np.full(len(names), "linear")
    shapes = Shapes(names, settings.vagueness[0], settings.steepness)
    return shapes.used(np.maximum(floors, settings.alpha_min))


def _heeds_tolerance(model: Model, settings: Settings, item: int) -> bool:
    """Whether a tolerance on this row would be used, with no other edit."""
    widened, _ = changed(model, settings, [Change("tolerance", item, 1.0)])
    uses = METHODS[choose(widened, settings.method)].uses
    if item >= len(model.rhs):
        return Uses.GOALS in uses
    needs_weight = np.isnan(model.weight[item]) and not np.isnan(model.weight).all()
    return Uses.TOLERANCES in uses and not needs_weight
