"""Shifts the row numbers in a formula's text, as copying it down does."""

import re

from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, column_number

# Text, a quoted sheet and a table's column come first, so that nothing in them is taken for a cell.
# The closing bracket is optional, or the search would start again within one that is left open.
_PIECE = re.compile(
    r""""[^"]*"|'[^']*'|\[(?:'.|[^\[\]'])*\]?"""
    r"|(?<![\w.$?\\])(?:\$?([A-Za-z]{1,3})([0-9]{1,7})|(\$?[0-9]{1,7}):(\$?[0-9]{1,7}))"
    r"(?![\w.(!\[?\\])",
    re.DOTALL,
)


class RowShifter:
    """A formula with a gap for each row number that has no $.

    >>> RowShifter('SUM(A1:A$9)&"B2"').down(2)
    'SUM(A3:A$9)&"B2"'
    """

    def __init__(self, text: str) -> None:
        gaps = [
            found.span(group)
            for found in _PIECE.finditer(text)
            for group in (2, 3, 4)
            if (found[group] or "$")[0] != "$"
            and 0 < int(found[group]) <= LAST_ROW
            and column_number(found[1] or "A") <= LAST_COLUMN
        ]
        self._rows = [int(text[start:end]) for start, end in gaps]
        ends = [0, *(end for gap in gaps for end in gap), len(text)]
        between = (text[start:end] for start, end in zip(ends[::2], ends[1::2], strict=True))
        self._form = "%d".join(piece.replace("%", "%%") for piece in between)

    def down(self, rows: int) -> str:
        """The formula's text when it is copied this many rows down."""
        return self._form % tuple([row + rows for row in self._rows])
