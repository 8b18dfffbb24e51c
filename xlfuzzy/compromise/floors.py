"""Names the floors that cannot all be met, where the model has a plan without them.

Each floor gets a shortfall s ≥ 0, with satisfaction + s ≥ floor. Those that fall short are made
firm until no plan is left, and then each is let go again if the rest still leave none.
"""

import time
from collections.abc import Collection

import numpy as np

from xlfuzzy.compromise.no_plan import NoPlanError, as_floor
from xlfuzzy.compromise.search import Task
from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.model.arrays import Ints
from xlfuzzy.model.details import Conflicting
from xlfuzzy.model.words import listing, quote

_SECONDS = 15
_MOST_CURES = 12


def conflicting_floors(task: Task, met: Ints, places: Ints, shapes: Shapes) -> str | None:
    """A message that names floors which conflict. None if floors are not the cause.

    They are also put in the task's details.

    `met` are columns on which no floor stands yet, and `places` their rows among the objectives
    and then the constraints.
    """
    source, program = task.reduced.source, task.feasible.program
    floors = np.append(source.goal_floor, source.floor)[places]
    typed = floors > task.settings.alpha_min
    if not typed.any():
        return None
    rows, first, owner = np.unique(places[typed], return_index=True, return_inverse=True)
    needed = (1 - shapes.used(floors))[typed]
    shortfall = program.add_columns(len(rows), 0.0, 1.0)
    program.add_rows(needed, np.inf, (met[typed], 1.0), (shortfall[owner], 1.0))
    if not (firm := _irreducible(task, shortfall)):
        return None

    names, conflict = source.objective_names + source.constraint_names, []
    for count, item in enumerate(firm):
        others, highest = set(range(len(rows))) - {item}, None
        if count < _MOST_CURES and (short := _least_shortfalls(task, shortfall, others)):
            used = 1 - needed[first[item]] + short[item]
            highest = as_floor(float(shapes[typed][first[[item]]].degree([used])[0]))
        conflict.append(Conflicting(name=names[rows[item]], kind="floor", highest_floor=highest))
    task.details["conflict"] = tuple(conflict)
    return _sentence(conflict, task.settings.alpha_min)


def _irreducible(task: Task, shortfall: Ints) -> list[int]:
    """Floors that cannot hold together, though any fewer of them can, as far as time allows."""
    firm, end = set[int](), time.monotonic() + _SECONDS
    while short := _least_shortfalls(task, shortfall, firm):
        firm |= short.keys()
    if short is not None or not task.feasible.program.deadline.seconds_left:
        return []
    for item in sorted(firm):
        in_time = time.monotonic() < end and len(firm) > 1
        if in_time and _least_shortfalls(task, shortfall, firm - {item}) is None:
            firm.remove(item)
    return sorted(firm)


def _least_shortfalls(
    task: Task, shortfall: Ints, firm: Collection[int]
) -> dict[int, float] | None:
    """The least shortfalls with these floors firm. None if there is no plan, {} if unknown."""
    program = task.feasible.program
    with program.temporary_changes():
        program.columns.upper[shortfall[list(firm)]] = 0.0
        try:
            short = task.feasible.solve(shortfall, -1.0, 0.2)[shortfall]
        except NoPlanError as stop:
            return None if stop.status == "infeasible" else {}
    return {int(item): float(short[item]) for item in np.flatnonzero(short > 1e-12)}


def _sentence(conflict: list[Conflicting], alpha_min: float) -> str:
    """The message for conflicting floors."""
    names = listing((quote(each.name) for each in conflict), most=12)
    text = f"the floors of {names} together" if conflict[1:] else f"the floor of {names}"
    text += f", with alpha_min at {alpha_min:g}" if alpha_min else ""
    return f"No plan meets {text}."
