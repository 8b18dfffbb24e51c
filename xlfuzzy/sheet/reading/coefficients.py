"""The coefficients of the objectives or the constraints, as they lie in their ranges."""

from dataclasses import dataclass, field

import numpy as np

from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.model.coefficients import FuzzyMatrix
from xlfuzzy.sheet.names import TWIN_BLOCKS
from xlfuzzy.sheet.reading import sizes
from xlfuzzy.sheet.reading.cells.model_cells import FuzzyEntries, ModelCells


@dataclass(frozen=True, eq=False)
class Entries:
    """The coefficients of the objectives or of the constraints, as sparse triplets.

    Every cell that is not blank has an entry, zeros too: a typed 0 brings its row and column into
    use. A fuzzy number has 0 in `values`. In long form, `lines` has each entry's row in fz_terms.
    """

    rows: Ints
    columns: Ints
    values: Floats
    fuzzy: FuzzyEntries
    twins: dict[str, Floats] = field(default_factory=dict)
    lines: Ints | None = None

    def between(self, start: int, stop: int) -> "Entries":
        """The entries of the rows from `start` to before `stop`, renumbered from 0."""
        keep = (start <= self.rows) & (self.rows < stop)
        return Entries(
            self.rows[keep] - start,
            self.columns[keep],
            self.values[keep],
            {(r - start, c): number for (r, c), number in self.fuzzy.items() if start <= r < stop},
            lines=None if self.lines is None else self.lines[keep],
        )

    def term_row_of(self, row: int, column: int) -> int | None:
        """The row of fz_terms that holds a coefficient, or None."""
        found = np.flatnonzero((self.rows == row) & (self.columns == column))
        return None if self.lines is None or not len(found) else int(self.lines[found[0]])

    def block(self, rows: list[int], columns: list[int]) -> FuzzyMatrix:
        """The `FuzzyMatrix` of these rows and columns, without the gaps that spare ones leave."""
        crisp = Sparse.from_entries(
            (len(rows), len(columns)),
            np.searchsorted(rows, self.rows),
            np.searchsorted(columns, self.columns),
            self.values,
        )
        down, across = ({old: new for new, old in enumerate(kept)} for kept in (rows, columns))
        return FuzzyMatrix.of(crisp, {(down[r], across[c]): n for (r, c), n in self.fuzzy.items()})

    def twin_blocks(self, rows: list[int], columns: list[int]) -> dict[str, Floats]:
        """These rows and columns of each twin range, by key."""
        return {key: values[np.ix_(rows, columns)] for key, values in self.twins.items()}


def read_block(cells: ModelCells, key: str) -> Entries:
    """Read fz_objectives or fz_matrix, with its twin ranges."""
    fuzzy: FuzzyEntries = {}
    if key not in cells.areas:
        nowhere = np.zeros(0, dtype=np.int64)
        return Entries(nowhere, nowhere, np.zeros(0), fuzzy)
    values = cells.numbers(key, fuzzy)
    if sizes.is_transposed(cells, key):
        values, fuzzy = values.T, {(c, r): number for (r, c), number in fuzzy.items()}
    typed, twins = ~np.isnan(values), {}
    for twin, block in TWIN_BLOCKS.items():
        if block == key and cells.filled(twin):
            twins[twin] = cells.numbers(twin).reshape(values.shape)
            typed |= ~np.isnan(twins[twin])
    rows, columns = np.nonzero(typed)
    return Entries(rows, columns, np.nan_to_num(values[rows, columns]), fuzzy, twins)
