"""Says how each kind of vague number was read, and which setting changes that."""

from collections.abc import Iterator

import numpy as np

from xlfuzzy.analysis.advice import row_rule, softened_limits, way_to_safety
from xlfuzzy.analysis.unused import is_ordinary_optimum, uses_confidence
from xlfuzzy.compromise.method import Uses
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import named
from xlfuzzy.reductions.measures import MEASURES
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.soft_limits import held_at_likely
from xlfuzzy.reductions.table import REDUCTIONS, goal_reduction

_CAUTIOUS = "the plan may be more or less cautious than your data call for"
_WIDER = "the range of the optimum may be wider than your data allow"
_FLOWS = "Vague data flows through your formulas"
_TOGETHER = "The stress test moves together all that one datum feeds."
_RANKING = "A ranking in the setting coefficients changes that."
_COEFFICIENTS = "The setting coefficients changes that."


def interpretation(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """The sentences of a Result's `interpretation`."""
    source, method = reduced.source, METHODS[settings.method]
    is_drawn, rule = uses_confidence(source, settings), row_rule(reduced, settings)
    if is_drawn:
        yield from _risks(source, settings)
    elif settings.cut and Uses.SPREADS in method.uses:
        yield (
            f"Each fuzzy number is first narrowed to the values whose membership is at least "
            f"{settings.cut:g}. The setting cut changes that."
        )
    if source.algebra.names and Uses.SPREADS in method.uses:
        yield from _data(reduced, settings)
    if not source.sense:
        yield "There is no objective: the soft constraints are the goals, and = means about."
    yield from named(
        "A tolerance ({}) is room to bend: the limit is fully met up to its value, and not at all "
        "one tolerance past it. The setting shape says how satisfaction falls in between.",
        source.constraint_names,
        (source.tolerance > 0) & reduced.soft,
    )
    if Uses.TOLERANCES in method.uses:
        text = f"is replaced by {REDUCTIONS[rule or 'auto'].tolerance_words}. {_RANKING}"
        text = "is drawn too, like any other vague number." if is_drawn else text
        names = source.constraint_names
        yield from named(f"A fuzzy tolerance ({{}}) {text}", names, source.vague_tolerance)
    if is_drawn:
        yield from _drawn_objectives(source, settings)
    elif rule:
        yield from _rows(reduced, settings)
        yield from _objectives(source, settings)
    elif source.has_fuzzy_numbers or Uses.FUZZY_VARIABLES in method.uses:
        yield method.interpretation
    if Uses.BOUNDS in method.uses and not is_ordinary_optimum(reduced, settings):
        computed = ~reduced.goals.typed & (reduced.goals.tolerance == 0)
        yield from named(
            "An objective with no goal ({}) is fully met at the best value that any plan gives "
            "it. The setting bounds says where it is not met at all, and so does a tolerance.",
            source.objective_names,
            np.bincount(reduced.goals.owner, computed, reduced.objective_count),
        )


def _risks(model: Model, settings: Settings) -> Iterator[str]:
    """The sentences on what a confidence makes of the vague numbers."""
    is_hard = ~np.isnan(model.goal) & (model.goal_tolerance == 0)
    has_goals = (is_hard & model.fuzzy_objectives.fuzzy_rows).any()
    text = (
        "Each vague number is a risk, not room to bend. It is drawn at random, more often near its "
        "most likely value."
    )
    if has_goals or model.fuzzy_row.any() or model.vague_tolerance.any():
        text += (
            f" The plan is made for all limits{' and hard goals' if has_goals else ''} to hold "
            f"together in {_share(settings)} of the draws. The setting confidence changes that."
        )
    else:
        text += " No limit has one, so the limits hold whatever the confidence."
    yield text
    if (model.fuzzy_row & (model.tolerance > 0)).any() or model.vague_tolerance.any():
        yield (
            "A limit with a tolerance holds in a draw if it is met at least as well as the "
            "satisfaction shown for it."
        )


def _data(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """The sentences on the vague data of a linked model."""
    source, rule = reduced.source, row_rule(reduced, settings)
    if uses_confidence(source, settings):
        yield f"{_FLOWS}. In a draw, each datum has one value in all that it feeds."
        return
    is_joint = {
        "constraint": rule in MEASURES,
        "objective": bool(rule) and settings.objective_rule in MEASURES,
    }
    is_vague = {"constraint": source.fuzzy_row.any(), "objective": bool(source.fuzzy_objectives)}
    joint = [kind for kind in is_joint if is_joint[kind] and is_vague[kind]]
    apart = [kind for kind in is_joint if not is_joint[kind] and is_vague[kind]]
    if joint:
        rest = f" In the {apart[0]}s, each number that it feeds moves on its own." if apart else ""
        yield (
            f"{_FLOWS}. Each datum has one value within each {' or '.join(joint)}, but may have "
            f"another in the next.{rest} {_TOGETHER}"
        )
    else:
        effect = _WIDER if settings.method == "cuts" else _CAUTIOUS
        yield (
            f"{_FLOWS}, and makes a fuzzy number of each coefficient, constant and limit that it "
            f"feeds. The solve lets each of those move on its own, so {effect}. {_TOGETHER}"
        )
    yield from named(
        "Where a limit has vague coefficients, or shares vague data with the constant on the "
        "left ({}), the fuzzy numbers are those of the left side less the limit. So their "
        "highest goes with a low limit.",
        source.constraint_names,
        source.stated.subtracted & source.fuzzy_row & (rule not in MEASURES),
    )


def _rows(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """The sentences on constraints with fuzzy numbers."""
    source, names = reduced.source, reduced.source.constraint_names
    soft_limit = softened_limits(reduced, settings)
    yield from named(
        "A fuzzy limit on plain coefficients ({}) is room to bend, not a risk: it is fully met "
        "at its most likely values, and the plan may go on into its spread at a loss of "
        f"satisfaction. To plan for it coming out badly, {way_to_safety(settings)}.",
        names,
        soft_limit,
    )
    reduction = REDUCTIONS[settings.coefficients]
    text = _filled(reduction.row_words, reduction.row_settings, settings)
    fuzzy = source.fuzzy_row & ~soft_limit
    yield from named(f"A constraint with fuzzy numbers ({{}}) {text} {_COEFFICIENTS}", names, fuzzy)


def _objectives(model: Model, settings: Settings) -> Iterator[str]:
    """The sentences on objectives with fuzzy numbers."""
    reduction = goal_reduction(settings)
    likely = held_at_likely(model) & (settings.objective_rule == "auto")
    often = METHODS[settings.method].takes_confidence * " To meet it most times, set confidence."
    yield from named(
        "A hard goal whose only vague number is a constant ({}) is held at that constant's most "
        "likely value, so it may be missed. To hold it at the worst value, set "
        f"objective_coefficients to three-point.{often}",
        model.objective_names,
        likely,
    )
    text = _filled(reduction.goal_words, reduction.goal_settings, settings)
    yield from named(
        f"An objective with fuzzy numbers ({{}}) {text} The setting objective_coefficients "
        "changes that.",
        model.objective_names,
        model.fuzzy_objectives.fuzzy_rows & ~likely,
    )


def _drawn_objectives(model: Model, settings: Settings) -> Iterator[str]:
    """The sentences on objectives with fuzzy numbers, under a confidence."""
    names, is_vague = model.objective_names, model.fuzzy_objectives.fuzzy_rows
    worst = f"the mean of its worst {_share(settings, rest=True)} of draws"
    if settings.objective_coefficients == "auto":
        yield from named(
            "An objective with vague numbers ({}) is judged by its mean over the draws. To judge "
            f"it by {worst}, set objective_coefficients to cautious.",
            names,
            is_vague,
        )
    elif settings.objective_coefficients == "cautious":
        yield from named(
            f"An objective with vague numbers ({{}}) is judged cautiously, by {worst}. The setting "
            "objective_coefficients changes that.",
            names,
            is_vague,
        )
        is_hard = ~np.isnan(model.goal) & (model.goal_tolerance == 0)
        text = "A hard goal ({}) must also be met by that cautious value."
        yield from named(text, names, is_vague & is_hard)
    else:
        yield from _objectives(model, settings)


def _filled(words: str, keys: tuple[str, ...], settings: Settings) -> str:
    """A reduction's words with the values of its settings, and with its budget if it has one."""
    text = words.format_map(vars(settings))
    if "budget" not in keys or settings.budget is None:
        return text
    whole, part = divmod(settings.budget, 1)
    more = f", and one more by {100 * part:g}% as much" if part else ""
    return f"{text} At most {whole:g} of them may do so at once{more} (the setting budget)."


def _share(settings: Settings, *, rest: bool = False) -> str:
    """The confidence in percent, or else the `rest`."""
    share = settings.confidence or 0.0
    return f"{100 * (1 - share if rest else share):.6g}%"
