"""Warns when a sort has left a limit's own tolerance, or the like, with another item."""

from collections import Counter
from collections.abc import Mapping, Sequence

from xlfuzzy.model.words import listing, quote
from xlfuzzy.sheet.reading.linked.limits.table import LimitTable


def left_behind(
    table: LimitTable, places: Sequence[int], names: Sequence[str], former: Mapping[int, str]
) -> list[str]:
    """The warning for the rows whose `former` name has moved to a row with other entries.

    `names` has each constraint's name now, and `places` the place of those that are in the table.
    """
    now, moved = {name: row for row, name in enumerate(names)}, []
    former = {row: name for row, name in former.items() if name in now}
    usual = Counter(map(table.own_entries, places)) if former else Counter()
    for row, name in former.items():
        own = table.own_entries(places[row])
        if now[name] < len(places):
            is_lost = own != table.own_entries(places[now[name]])
        else:
            is_lost = usual[own] == 1
        if is_lost:
            moved.append(f"{quote(names[row])} has what was typed for {quote(name)}")
    if not moved:
        return []
    cell = table.cell("constraint_cells", places[min(former)])
    return [
        f"{cell}: your labels were sorted, but what is typed in the limits, such as a tolerance, "
        f"stays in its row. So {listing(moved, most=4)}. Move it to the right row. To have it "
        "follow a sort, keep it in your own table and point at it."
    ]
