"""Finds a linked model's limits: in its table, in named ranges, and in cells inserted since."""
