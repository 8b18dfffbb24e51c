"""Reads a model that points at the user's own cells and formulas. Start at `reader`."""
