"""Chooses page breaks for printing, so that no chart or short table is cut in two."""

import itertools
from collections.abc import Sequence

from xlfuzzy.sheet.page import Page

# In points, within the margins: the widest and the shortest that A4 and Letter leave.
_PORTRAIT, _LANDSCAPE = (540, 648), (770, 451)
# Hosts and printers differ a little in their widths and heights.
_MAX_FILL = 0.96
# A page that is emptier than this is worse than a table in two parts.
_MIN_FILL = 0.3
_DEFAULT_ROW_HEIGHT = 15


def page_breaks(page: Page, starts: Sequence[int], end: int) -> list[int]:
    """The rows at which printed pages should start, chosen from the sections' `starts`.

    Each section runs from its start to the next, and the last to `end`. From the first section that
    must be cut in two, the breaks are left to the host.
    """
    across, down = _PORTRAIT if page.portrait else _LANDSCAPE
    width = 0.75 * sum(7 * each for each in page.widths.values())
    room, used, breaks = _MAX_FILL * down * max(width / across, 1), 0.0, list[int]()
    for top, below in itertools.pairwise([1, *starts, end]):
        height = sum(page.heights.get(row, _DEFAULT_ROW_HEIGHT) for row in range(top, below))
        if height > room or (used + height > room and used < _MIN_FILL * room):
            break
        if used + height > room:
            breaks.append(top)
            used = 0.0
        used += height
    return breaks
