"""Puts a fuzzy coefficient's corners in the order of their products with its variable."""

import numpy as np

from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.coefficients import FuzzyMatrix
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.model import Model
from xlfuzzy.model.words import quote


def ordered_corners(
    model: Model,
    field: str,
    block: FuzzyMatrix,
    cure: str = "set coefficients to a ranking such as centroid",
) -> Floats:
    """The corners of a block's fuzzy entries, reversed where the variable is never positive.

    Raises InputError, with `cure`, for each entry whose variable may have either sign.
    """
    negative, positive = model.min[block.columns] < 0, model.max[block.columns] > 0
    faults = [
        Fault(
            f"this fuzzy number multiplies {quote(model.variables[column])}, which may be "
            "positive or negative, so its corners have no fixed order. Give the variable a "
            f"minimum of 0, or {cure}.",
            field=field,
            index=(int(row), int(column)),
        )
        for row, column in zip(
            block.rows[negative & positive], block.columns[negative & positive], strict=True
        )
    ]
    if faults:
        raise InputError(faults)
    return np.where(negative[:, None], block.corners[:, ::-1], block.corners)
