"""Turns a model of Excel's Solver into a fuzzy model sheet, for any host that can recalculate."""
