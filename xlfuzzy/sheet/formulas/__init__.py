"""The FUZZY_ cell formulas, for any host to call."""
