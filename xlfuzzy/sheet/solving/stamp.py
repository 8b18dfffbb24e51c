"""The stamp of a solve: when it ran and on what, so that a check can tell what has changed."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from xlfuzzy.model.checksum import Checksum, model_checksum, places_in, plan_checksum
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.sheet.reading.reader import Reading

# Raise the number when a checksum changes its meaning. Stamps with another are ignored.
_PREFIX = "xlfuzzy stamp 1 "


@dataclass(frozen=True)
class Stamp:
    """One model as it was at some `time`.

    Attributes
    ----------
    model
        The sheet that its names were scoped to.
    variables
        How many variables the checksums count.
    data, plan
        Checksums by position and by name. `plan` has none unless the plan has cells of its own.
    settings, overrides
        The workbook's settings that are not defaults, and those that took their place.
    """

    time: datetime
    model: str | None
    variables: int
    data: tuple[Checksum, ...]
    plan: tuple[Checksum, ...]
    settings: dict[str, Any]
    overrides: dict[str, Any]

    def as_text(self) -> str:
        fields = vars(self) | {"time": self.time.isoformat(timespec="seconds")}
        return _PREFIX + json.dumps(fields, separators=(",", ":"))


class Differences(NamedTuple):
    """How a model differs from its stamp. `settings` has the names of those that changed."""

    data: bool
    settings: tuple[str, ...]
    plan: bool


def now() -> datetime:
    """The local time, with its offset from UTC."""
    return datetime.now().astimezone()


def show_time(time: datetime) -> str:
    """Such as "2026-03-09 at 14:05 UTC+01:00". A file may be solved in another time zone."""
    offset = f"{time:%z}"
    return f"{time:%Y-%m-%d at %H:%M} UTC" + f"{offset[:3]}:{offset[3:5]}" * bool(time.utcoffset())


def make_stamp(
    reading: Reading, typed: Settings, plan: Sequence[float] | None, time: datetime
) -> Stamp | None:
    """The stamp of a model with this plan, or None if it has faults.

    `typed` has the workbook's own settings, whatever overrode them.
    """
    if (model := reading.model) is None:
        return None
    places = places_in(model, skip_idle=reading.link is not None)
    return Stamp(
        time,
        reading.ranges.scope,
        int(np.count_nonzero(places[0].variables)),
        tuple(model_checksum(model, each) for each in places),
        tuple(plan_checksum(np.array(plan), each) for each in places) if plan else (),
        _unlike(typed, Settings()),
        _unlike(reading.settings, typed),
    )


def parse_stamp(cell: object) -> Stamp | None:
    """The stamp in a cell, or None if it holds anything else."""
    if not (isinstance(cell, str) and cell.startswith(_PREFIX)):
        return None
    try:
        stamp = Stamp(**(fields := json.loads(cell.removeprefix(_PREFIX))))
        data, plan = (
            tuple(Checksum(*map(float, each)) for each in fields[key]) for key in ("data", "plan")
        )
        stamp = replace(stamp, settings=dict(stamp.settings), overrides=dict(stamp.overrides))
        return replace(stamp, time=datetime.fromisoformat(fields["time"]), data=data, plan=plan)
    except (ValueError, TypeError, OverflowError, RecursionError):
        return None


def differences(then: Stamp, current: Stamp) -> Differences:
    """What has changed between two stamps.

    A setting has not changed if it was typed over with the value that overrode it.
    """
    same_data = [old.matches(new) for old, new in zip(then.data, current.data, strict=False)]
    same_plan = [old.matches(new) for old, new in zip(then.plan, current.plan, strict=False)]
    # If rows were sorted, the plan must have moved with them.
    in_step = [same for same, data in zip(same_plan, same_data, strict=False) if data] or same_plan
    # With variables added or deleted, the cells differ though nothing was typed over.
    plan = bool(in_step) and not any(in_step) and then.variables == current.variables
    defaults = vars(Settings())
    typed, old = defaults | current.settings, defaults | then.settings
    settings = tuple(
        key
        for key in RULES
        if not any(_is_same(typed[key], each[key]) for each in (old, old | then.overrides))
    )
    return Differences(not any(same_data), settings, plan)


def pair_up(
    stamps: Sequence[Stamp], models: Sequence[tuple[str | None, Stamp | None]]
) -> dict[int, int]:
    """For the index of each model that has a stamp, the index of that stamp.

    `models` has each one's sheet, and its stamp as of now. A sheet may have been renamed, so the
    same data and plan count for more than the same name.
    """

    def likeness(stamp: Stamp, sheet: str | None, current: Stamp | None) -> tuple[bool, ...]:
        changed = differences(stamp, current) if current else Differences(True, (), True)
        return not (changed.data or changed.plan), stamp.model == sheet, not changed.data

    pairs = [
        (likeness(stamp, *model), place, number)
        for place, model in enumerate(models)
        for number, stamp in enumerate(stamps)
    ]
    found: dict[int, int] = {}
    for like, place, number in sorted(pairs, key=lambda pair: pair[0], reverse=True):
        is_last = len(found) + 1 == len(models) == len(stamps)
        if (any(like) or is_last) and place not in found and number not in found.values():
            found[place] = number
    return found


def _unlike(settings: Settings, others: Settings) -> dict[str, Any]:
    """The settings whose values are not those of `others`."""
    return {key: value for key, value in vars(settings).items() if value != getattr(others, key)}


def _is_same(one: object, other: object) -> bool:
    """Whether two values of a setting are equal to the 15 digits that a spreadsheet keeps."""
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(_is_same, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-13)
    return one == other
