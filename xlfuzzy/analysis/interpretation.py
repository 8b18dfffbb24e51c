"""Says how each kind of vague number was read, and which setting changes that."""

from collections.abc import Iterator

import numpy as np

from xlfuzzy.analysis.advice import softened_limits
from xlfuzzy.analysis.unused import is_ordinary_optimum
from xlfuzzy.compromise.method import Uses
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import named
from xlfuzzy.reductions.ranking import REPLACEMENTS
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.soft_limits import held_at_likely
from xlfuzzy.reductions.table import REDUCTIONS

_CAUTIOUS = "the plan may be more or less cautious than your data call for"
_WIDER = "the range of the optimum may be wider than your data allow"
_COEFFICIENTS = "The setting coefficients changes that."


def interpretation(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """The sentences of a Result's `interpretation`."""
    source, method = reduced.source, METHODS[settings.method]
    if settings.cut and Uses.SPREADS in method.uses:
        yield (
            f"Each fuzzy number is first narrowed to the values whose membership is at least "
            f"{settings.cut:g}. The setting cut changes that."
        )
    if source.algebra.names and Uses.SPREADS in method.uses:
        effect = _WIDER if settings.method == "cuts" else _CAUTIOUS
        yield (
            "Vague data flows through your formulas, and makes a fuzzy number of each coefficient, "
            "constant and limit that it feeds. The solve lets each of those move on its own, so "
            f"{effect}. The stress test moves together all that one datum feeds."
        )
        yield from named(
            "Where a limit has vague coefficients, or shares vague data with the constant on the "
            "left ({}), the fuzzy numbers are those of the left side less the limit. So their "
            "highest goes with a low limit.",
            source.constraint_names,
            source.stated.subtracted & source.fuzzy_row,
        )
    if not source.sense:
        yield "There is no objective: the soft constraints are the goals, and = means about."
    yield from named(
        "A tolerance ({}) is room to bend: the limit is fully met up to its value, and not at all "
        "one tolerance past it. The setting shape says how satisfaction falls in between.",
        source.constraint_names,
        (source.tolerance > 0) & reduced.soft,
    )
    if Uses.TOLERANCES in method.uses:
        rule = settings.coefficients if method.reads_coefficients else "auto"
        number = REPLACEMENTS[REDUCTIONS[rule].tolerance_ranking]
        yield from named(
            f"A fuzzy tolerance ({{}}) is replaced by {number}. A ranking in the setting "
            "coefficients changes that.",
            source.constraint_names,
            source.vague_tolerance,
        )
    if method.reads_coefficients:
        yield from _rows(reduced, settings)
        yield from _objectives(reduced, settings)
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


def _rows(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """The sentences on constraints with fuzzy numbers."""
    source, names = reduced.source, reduced.source.constraint_names
    soft_limit = softened_limits(reduced, settings)
    yield from named(
        "A fuzzy limit on plain coefficients ({}) is room to bend, not a risk: it is fully met "
        "at its most likely values, and the plan may go on into its spread at a loss of "
        "satisfaction. To plan for it coming out badly, set coefficients to three-point.",
        names,
        soft_limit,
    )
    text = REDUCTIONS[settings.coefficients].row_words.format_map(vars(settings))
    fuzzy = source.fuzzy_row & ~soft_limit
    yield from named(f"A constraint with fuzzy numbers ({{}}) {text} {_COEFFICIENTS}", names, fuzzy)


def _objectives(reduced: Reduced, settings: Settings) -> Iterator[str]:
    """The sentences on objectives with fuzzy numbers."""
    source, text = reduced.source, REDUCTIONS[settings.objective_rule].goal_words
    text = text.format_map(vars(settings))
    likely = held_at_likely(source) & (settings.objective_rule == "auto")
    yield from named(
        "A hard goal whose only vague number is a constant ({}) is held at that constant's most "
        "likely value, so it may be missed. To hold it at the worst value, set "
        "objective_coefficients to three-point.",
        source.objective_names,
        likely,
    )
    yield from named(
        f"An objective with fuzzy numbers ({{}}) {text} The setting objective_coefficients "
        "changes that.",
        source.objective_names,
        source.fuzzy_objectives.fuzzy_rows & ~likely,
    )
