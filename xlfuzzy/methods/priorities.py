"""Pre-emptive priorities (Tiwari, Dharmar and Rao).

For each priority p = 1, 2, … in turn, and lastly for the goals and soft limits that have none:

    maximise  Σ wμ / Σ w over those of priority p,  holding what each earlier priority reached
"""

from collections.abc import Iterator

import numpy as np

from xlfuzzy.compromise.method import Method, Uses, unsuited
from xlfuzzy.compromise.procedure import compromise
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.details import Priority
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded, show_share
from xlfuzzy.model.words import listing


def check(model: Model) -> None:
    """Refuse a model with no priorities."""
    if not model.has_priorities:
        raise unsuited(
            "priorities",
            "needs a priority on some goal or soft limit; type 1 for the first, 2 for the next "
            "and so on (fz_goal_priority and fz_priority), or use weighted",
        )


def run(search: Search) -> None:
    """Maximise each priority in turn. The first that is not met in full prices the limits."""
    program, all_met = search.feasible.program, True
    for place, (_, _, weights) in enumerate(_in_order(search)):
        if place == 0:
            search.maximise((search.mu, weights))
        elif not search.improve((search.mu, weights), priced=all_met):
            break
        all_met &= search.value >= 1 - 1e-9
        mean = Sparse.from_entries((1, len(program.columns)), 0 * search.mu, search.mu, weights)
        program.rows.hold(program.add_rows(-np.inf, np.inf, matrix=mean), search.value)
    search.raise_mean(floor=search.satisfactions)


def find(task: Task) -> Search:
    search = compromise(run, task)
    task.details["priorities"] = _priority_results(search)
    return search


def score(search: Search) -> float:
    return _priority_results(search)[0].satisfaction


def verdict(search: Search) -> str:
    parts = (
        f"{f'priority {each.priority}' if each.priority else 'the rest'} "
        f"to {show_share(each.satisfaction)}"
        for each in _priority_results(search)
    )
    return f"satisfies {listing(parts, most=5)}."


def _in_order(search: Search) -> Iterator[tuple[float, Bools, Floats]]:
    """Each priority, its members, and their weights. Members that all have none count equally."""
    source = search.reduced.source
    priorities = np.append(source.goal_priority, source.priority[search.reduced.soft])
    for priority in np.unique(priorities).tolist():
        members = priorities == priority
        weights = members * (search.weights if search.weights[members].any() else 1.0)
        yield priority, members, weights / weights.sum()


def _priority_results(search: Search) -> tuple[Priority, ...]:
    """Each priority's members, and their weighted mean satisfaction."""
    source, places, satisfactions = (
        search.reduced.source,
        search.reduced.places,
        search.satisfactions,
    )
    names = source.objective_names + source.constraint_names
    return tuple(
        Priority(
            priority=int(priority) if np.isfinite(priority) else None,
            names=tuple(names[place] for place in places[members]),
            satisfaction=rounded(np.array([weights @ satisfactions]))[0],
        )
        for priority, members, weights in _in_order(search)
    )


METHOD = Method(
    suits="The goals have an order, and no later one may cost an earlier one anything.",
    check=check,
    find=find,
    score=score,
    scores="the satisfaction of the first priority",
    verdict=verdict,
    uses=Uses.USUAL | Uses.WEIGHTS | Uses.PRIORITIES,
    adds_satisfactions=True,
)
