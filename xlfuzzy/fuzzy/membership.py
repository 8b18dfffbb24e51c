"""Satisfaction degrees: how well a value meets a goal or a soft limit."""

import numpy as np
from numpy.typing import NDArray

# Rounding noise must not show a fully met goal as 0.9999999999.
_NOISE = 1e-10


def linear(used: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return μ = 1 − u within [0, 1], where u is the share of the tolerance that is used."""
    degree = 1.0 - used
    return np.where(degree > 1 - _NOISE, 1.0, np.where(degree < _NOISE, 0.0, degree))
