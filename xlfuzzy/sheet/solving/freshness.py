"""Whether the results on a sheet still hold, and the sentences that say so."""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from xlfuzzy.grid.area import Area
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.solving.stamp import Stamp, differences, show_time


class Freshness(NamedTuple):
    """When a model was solved for the results on `sheet`, and what has changed since.

    `changed` has any of "data", "settings" and "plan". It is None if the model now has faults.
    """

    sheet: str
    solved_at: datetime
    changed: tuple[str, ...] | None
    message: str


def freshness(
    sheet: str,
    then: Stamp,
    current: Stamp | None,
    plan_cells: Sequence[Area],
    ignored: Collection[str],
) -> Freshness:
    """Hold a sheet's stamp against the `current` one, but for the settings that are `ignored`."""
    solved = f"{sheet} was solved on {show_time(then.time)}"
    if current is None:
        return Freshness(sheet, then.time, None, f"{solved}, when the model had no such faults.")
    found = differences(then, current)
    settings = [key for key in found.settings if key not in ignored]
    causes = ["the model's data"] * found.data
    causes += [f"the setting{'s' * (len(settings) > 1)} {listing(settings)}"] * bool(settings)
    sentences = []
    if causes:
        verb = "have" if found.data or settings[1:] else "has"
        sentences.append(
            f"{solved}, and {' and '.join(causes)} {verb} changed since. It is out of date."
        )
    if found.plan:
        plan = "that plan" if causes else f"the plan of {sheet}, solved on {show_time(then.time)}"
        sentences.append(
            f"{listing(map(str, plan_cells), most=4)} no longer holds {plan}: it was typed over, "
            "moved or cleared." + " The data have not changed." * (not causes)
        )
    flags = {"data": found.data, "settings": settings, "plan": found.plan}
    changed = tuple(kind for kind, flag in flags.items() if flag)
    message = f"{' '.join(sentences)} Solve again." if changed else f"{solved}, and is up to date."
    return Freshness(sheet, then.time, changed, message)
