"""The weights of the satisfactions: typed, drawn from comparisons, or equal."""

from dataclasses import dataclass, field

import numpy as np

from xlfuzzy.fuzzy import ahp
from xlfuzzy.fuzzy.number import most_likely
from xlfuzzy.model.arguments import ArgumentChecker
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.details import Ahp
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.pairwise import Judgements
from xlfuzzy.model.preferences import check_complete, check_not_all_zero
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import listing, quote
from xlfuzzy.reductions.reduced import Reduced

_MOST_INCONSISTENCY = 0.1
_IDLE = "A weight counts only for a soft constraint, so not for {}."


@dataclass(frozen=True, eq=False)
class Weighting:
    """The `weights` of the objectives and then the soft constraints, which add up to 1."""

    weights: Floats
    ahp: Ahp | None = None
    advice: list[Fault] = field(default_factory=list)


def weigh(reduced: Reduced, settings: Settings) -> Weighting:
    """The weights from the comparisons, or as typed, or else equal."""
    source = reduced.source
    if source.pairwise is not None:
        return _from_judgements(reduced, source.pairwise, settings)
    check = ArgumentChecker()
    check_complete(check, source.goal_weight, source.weight, reduced.soft)
    check_not_all_zero(check, source.goal_weight, source.weight, reduced.soft)
    check.raise_faults()
    given = np.concatenate([source.goal_weight, source.weight[reduced.soft]])
    raw = np.ones_like(given) if np.isnan(given).all() else np.nan_to_num(given)
    idle = [
        source.constraint_names[row] for row in np.flatnonzero(~reduced.soft & (source.weight > 0))
    ]
    return Weighting(raw / raw.sum(), advice=_warning_about(_IDLE, idle))


def _from_judgements(reduced: Reduced, judgements: Judgements, settings: Settings) -> Weighting:
    """The weights by the fuzzy analytic hierarchy process, with warnings about them."""
    source, places = reduced.source, list(reduced.source.criteria)
    every = [*source.objective_names, *source.constraint_names]
    names = [every[place] for place in places]
    merged = ahp.merge(judgements.matrices[settings.ahp_scale])
    shares, fit = ahp.weights(merged, settings.ahp), ahp.consistency(merged)

    counted = np.concatenate([np.ones(reduced.objective_count, dtype=bool), reduced.soft])
    raw = np.zeros(len(every))
    raw[places] = shares
    if not raw[counted].any():
        message = "only hard constraints get a weight; compare the objectives too."
        raise InputError([Fault(message, field="criteria")])
    advice = _warning_about(_IDLE, [every[place] for place in places if not counted[place]])
    advice += _warning_about(
        "Extent analysis gives no weight at all to {}. If that is not meant, set ahp to geometric.",
        [name for name, share in zip(names, shares, strict=True) if share < 1e-12],
    )
    advice += _warning_about(
        "The comparisons leave out {}, which therefore has no weight.",
        [name for place, name in enumerate(source.objective_names) if place not in places],
    )
    if fit.ratio > _MOST_INCONSISTENCY:
        advice.append(_inconsistency(judgements, settings, names, fit))
    matrix = tuple(tuple(map(tuple, row)) for row in merged.tolist())
    details = Ahp(
        criteria=tuple(names),
        matrix=matrix,
        weights=tuple(shares.tolist()),
        consistency_ratio=fit.ratio,
        random_index=fit.random_index,
    )
    return Weighting(raw[counted] / raw[counted].sum(), details, advice)


def _inconsistency(
    judgements: Judgements, settings: Settings, names: list[str], fit: ahp.Consistency
) -> Fault:
    """A warning that points at the comparison which fits the others least."""
    row, column = fit.worst
    said = most_likely(judgements.matrices[settings.ahp_scale][:, row, column])
    person, implied = int(np.abs(np.log(said / fit.implied)).argmax()), fit.implied
    if not judgements.typed[person, row, column]:
        row, column, implied = column, row, 1 / implied
    return Fault(
        f"The comparisons contradict one another: their consistency ratio is {fit.ratio:.2f}, "
        f"above {_MOST_INCONSISTENCY}. Look first at {quote(names[row])} against "
        f"{quote(names[column])}, which the others put at about {implied:.2g} to 1.",
        field="pairwise",
        index=(person, row, column),
    )


def _warning_about(text: str, names: list[str]) -> list[Fault]:
    return [Fault(text.format(listing(map(quote, names))))] if names else []
