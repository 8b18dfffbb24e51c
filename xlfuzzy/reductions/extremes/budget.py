"""What a budget Γ adds to a row that is linear in its data (Bertsimas and Sim, 2004).

Datum k adds the harm h_k(x) if it leaves its core. The sum of the Γ largest harms is the least

    Γ·z + Σ p_k   with   z + p_k ≥ h_k(x),   z, p ≥ 0
"""

import numpy as np

from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.reductions.extremes.forms import Entries, HelperBlock, matrix_sum, values_of


def protection(
    rows: Ints, weights: Sparse, moves: Floats, budget: float, first: int
) -> tuple[Entries, HelperBlock]:
    """The entries to add to the rows, and their helpers, whose columns start at `first`.

    The arrays list data by row, and each row has more than `budget` of them. `weights` multiply
    the data. `moves` has how far each can fall and rise past its core, with 0 for a harmless move.
    """
    protected, starts, group = np.unique(rows, return_index=True, return_inverse=True)
    z, p = first + np.arange(len(protected)), first + len(protected) + np.arange(len(rows))
    width = first + len(z) + len(p)

    def values(earlier: Floats) -> Floats:
        harms = np.maximum((moves * values_of(weights, earlier)[:, None]).max(axis=1), 0.0)
        # The largest harm that the budget does not cover in full.
        threshold = harms[np.lexsort((-harms, group))][starts + int(budget)]
        return np.append(threshold, np.maximum(harms - threshold[group], 0.0))

    parts = []
    for move in moves.T:
        harm = weights.take_rows(chosen := move != 0)
        places = np.arange(harm.shape[0])
        entries = (
            (places, z[group[chosen]], np.ones(len(places))),
            (places, p[chosen], np.ones(len(places))),
            (harm.rows, harm.columns, -move[chosen][harm.rows] * harm.values),
        )
        parts.append(matrix_sum((len(places), width), entries))
    count = width - first
    block = HelperBlock(values, np.zeros(count), np.full(count, np.inf), Sparse.stack(parts))
    factors = np.append(np.full(len(z), budget), np.ones(len(p)))
    return (np.append(protected, rows), np.append(z, p), factors), block
