"""Rectangles of cells and their addresses."""

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")
_QUOTED_SHEET = re.compile(r"'((?:[^']|'')+)'!(.*)", re.DOTALL)
# A sheet's name needs quotes if it could be read as an address, in A1 or in R1C1 style.
_PLAIN_SHEET = re.compile(r"(?![A-Za-z]{1,3}\d+$|(?:[Rr]\d*)?(?:[Cc]\d*)?$)[^\W\d]\w*")


@dataclass(frozen=True)
class Area:
    """A rectangle of cells on one sheet. Rows and columns count from 1, and both ends are in it."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def at(cls, sheet: str, row: int, column: int) -> "Area":
        return cls(sheet, row, column, row, column)

    @classmethod
    def sized(cls, sheet: str, top: int, left: int, height: int, width: int) -> "Area":
        return cls(sheet, top, left, top + height - 1, left + width - 1)

    @classmethod
    def parse(cls, sheet: str, text: str, down: int = 0, across: int = 0) -> "Area | None":
        """Read A1, A1:B2, A:B or 1:2, moving the parts with no $ by `down` and `across`."""
        found = [_CORNER.fullmatch(corner) for corner in text.split(":")]
        corners = [corner for corner in found if corner and corner[0]]
        if len(corners) != len(found) or len(corners) > 2:
            return None
        columns = [column_number(c[2]) + (0 if c[1] else across) for c in corners if c[2]]
        rows = [int(c[4]) + (0 if c[3] else down) for c in corners if c[4]]
        if (len(rows), len(columns)) not in ((1, 1), (2, 2), (2, 0), (0, 2)):
            return None
        if len(corners) == 2 and len(rows) == 1:
            return None
        rows, columns = rows or [1, LAST_ROW], columns or [1, LAST_COLUMN]
        if min(rows + columns) < 1 or max(rows) > LAST_ROW or max(columns) > LAST_COLUMN:
            return None
        return cls(sheet, min(rows), min(columns), max(rows), max(columns))

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def is_on_sheet(self) -> bool:
        """Whether it lies within the rows and columns that a sheet has."""
        return (
            min(self.top, self.left) >= 1 and self.bottom <= LAST_ROW and self.right <= LAST_COLUMN
        )

    @property
    def cells(self) -> str:
        """The address without its sheet, such as B2:D4."""
        return self._corners("")

    @property
    def absolute(self) -> str:
        """The address for a formula or a name, such as 'Model'!$B$2:$D$4."""
        return f"{_quoted(self.sheet)}!{self._corners('$')}"

    def __str__(self) -> str:
        sheet = self.sheet if _PLAIN_SHEET.fullmatch(self.sheet) else _quoted(self.sheet)
        return f"{sheet}!{self.cells}"

    def _corners(self, mark: str) -> str:
        first = f"{mark}{column_letters(self.left)}{mark}{self.top}"
        last = f"{mark}{column_letters(self.right)}{mark}{self.bottom}"
        return first if first == last else f"{first}:{last}"

    def cell(self, row: int, column: int) -> "Area":
        """The cell at this offset from the top left corner."""
        return Area.at(self.sheet, self.top + row, self.left + column)

    def item(self, index: int) -> "Area":
        """The cell at this place in reading order."""
        return self.cell(*divmod(index, self.width))

    def index(self, cell: "Area") -> int:
        """The place in reading order of a cell that lies in this area."""
        return (cell.top - self.top) * self.width + cell.left - self.left

    def items(self) -> list["Area"]:
        """Each cell as an area of its own, in reading order."""
        return [Area.at(self.sheet, row, column) for row, column in self.positions()]

    def positions(self) -> Iterator[tuple[int, int]]:
        """The row and column of each cell, in reading order."""
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield row, column

    def clipped(self, extent: Callable[[str], "Area"]) -> "Area":
        """Whole rows and whole columns, cut down to the part of their sheet that is in use."""
        bottom = extent(self.sheet).bottom if self.height == LAST_ROW else self.bottom
        right = extent(self.sheet).right if self.width == LAST_COLUMN else self.right
        return replace(self, bottom=bottom, right=right)

    def pairs_with(self, other: "Area") -> bool:
        """Whether two areas match cell for cell: in shape, or as a row and a column of one size."""
        are_vectors = 1 in (self.height, self.width) and 1 in (other.height, other.width)
        return self.size == other.size and (self.width == other.width or are_vectors)

    def overlap(self, other: "Area") -> "Area | None":
        """The cells that two areas share, or None."""
        if self.sheet != other.sheet:
            return None
        top, left = max(self.top, other.top), max(self.left, other.left)
        bottom, right = min(self.bottom, other.bottom), min(self.right, other.right)
        return None if top > bottom or left > right else Area(self.sheet, top, left, bottom, right)


def blocks(single_cells: Iterable[Area]) -> list[Area]:
    """Join single cells into rectangles: first along the rows, and then down."""
    runs: list[Area] = []
    for cell in sorted(single_cells, key=lambda each: (each.sheet, each.top, each.left)):
        if runs and runs[-1].cell(0, runs[-1].width) == cell:
            runs[-1] = replace(runs[-1], right=cell.right)
        else:
            runs.append(cell)
    joined: list[Area] = []
    for run in sorted(runs, key=lambda each: (each.sheet, each.left, each.right, each.top)):
        if (
            joined
            and run.right == joined[-1].right
            and joined[-1].cell(joined[-1].height, 0) == run.cell(0, 0)
        ):
            joined[-1] = replace(joined[-1], bottom=run.bottom)
        else:
            joined.append(run)
    return joined


def around(cells: Sequence[Area]) -> Area:
    """The smallest area that holds these single cells of one sheet."""
    rows, columns = [cell.top for cell in cells], [cell.left for cell in cells]
    return Area(cells[0].sheet, min(rows), min(columns), max(rows), max(columns))


def split_sheet(reference: str) -> tuple[str | None, str]:
    """Split a reference into its sheet name, unquoted, and the rest."""
    if reference.startswith("'") and (quoted := _QUOTED_SHEET.fullmatch(reference)):
        return quoted[1].replace("''", "'"), quoted[2]
    sheet, mark, rest = reference.partition("!")
    return (sheet, rest) if mark else (None, reference)


def column_letters(number: int) -> str:
    """The letters of a column: 1 is A, and 27 is AA."""
    letters = ""
    while number:
        number, rest = divmod(number - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


@functools.cache
def column_number(letters: str) -> int:
    """The number of a column: A is 1, and AA is 27."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def _quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"
