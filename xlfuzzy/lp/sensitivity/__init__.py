"""Shadow prices on both sides of each limit, and the ranges over which they hold."""

from xlfuzzy.lp.sensitivity.analysis import analyse
from xlfuzzy.lp.sensitivity.estimates import ShadowPrices

__all__ = ["ShadowPrices", "analyse"]
