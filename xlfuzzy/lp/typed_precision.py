"""How exactly a row must hold in a model with whole numbers.

A solver's tolerances are relative, so to it a cent is nothing beside ten million. But a sum of
whole numbers times prices has no such error: it misses its limit by a cent, or not at all. So a
row must hold to a tenth of the last decimal place that its numbers were typed with.
"""

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats, Sparse

# Numbers with more decimals than the most, such as 1/3, were computed. They count as money does.
_FEWEST_DECIMALS, _MOST_DECIMALS = 2, 8
# The relative error in a sum of whole numbers' terms, and in the amounts that a solver finds.
_WHOLE_ERROR, _AMOUNT_ERROR = 2e-15, 1e-13


def allowed_miss(matrix: Sparse, lower: Floats, upper: Floats, whole: Bools, x: Floats) -> Floats:
    """How far past its limits each row may be at `x`, and still count as met.

    `whole` marks the columns that are whole numbers.
    """
    rounding = _WHOLE_ERROR * matrix.size(x * whole) + _AMOUNT_ERROR * matrix.size(x * ~whole)
    return np.maximum(last_place(matrix, lower, upper, whole) / 10, rounding)


def binding_margin(matrix: Sparse, lower: Floats, upper: Floats, whole: Bools, x: Floats) -> Floats:
    """How much room each row may have at `x`, and still count as at its limit."""
    margin = 1e-7 * matrix.size(x)
    if not whole.any():
        return margin
    in_amounts = 1e-7 * matrix.size(x * ~whole)
    return np.minimum(margin, in_amounts + allowed_miss(matrix, lower, upper, whole, x))


def last_place(matrix: Sparse, lower: Floats, upper: Floats, whole: Bools) -> Floats:
    """Each row's last decimal place, such as 0.01, in its limits and whole numbers' terms."""
    decimals, entries = np.maximum(_decimals(lower), _decimals(upper)), whole[matrix.columns]
    np.maximum.at(decimals, matrix.rows[entries], _decimals(matrix.values[entries]))
    return 10.0 ** -np.where(decimals > _MOST_DECIMALS, _FEWEST_DECIMALS, decimals)


def largest_cost_unit(costs: Floats) -> float:
    """The most that whole numbers' costs may be divided by, for their last place to still count.

    It is a power of two that leaves no cost above about ten million.
    """
    sizes = np.abs(costs)
    if sizes.max(initial=0.0) < 1e3:
        return np.inf
    place = 1.0 if np.all(sizes == np.round(sizes)) else 10.0**-_FEWEST_DECIMALS
    return float(np.exp2(np.floor(np.log2(max(1e4 * place, sizes.max() / 1e7)))))


def _decimals(numbers: Floats) -> Floats:
    """How many decimals each number has, apart from a formula's rounding error. Many is inf."""
    sizes = np.where(np.isfinite(numbers), np.abs(numbers), 0.0)
    decimals, left = np.full(len(sizes), np.inf), np.arange(len(sizes))
    for count in range(_FEWEST_DECIMALS, _MOST_DECIMALS + 1):
        shifted = sizes[left] * 10.0**count
        error = np.abs(shifted - np.round(shifted))
        fits = error <= np.minimum(1e-7 * shifted, 1e-7) + 4e-16 * shifted
        # Beyond thirteen digits, any number would seem to fit.
        fits &= (shifted < 1e13) | (count == _FEWEST_DECIMALS)
        decimals[left[fits]], left = count, left[~fits]
    return decimals
