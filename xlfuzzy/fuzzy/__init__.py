"""Fuzzy mathematics on NumPy arrays. Knows nothing of models, solvers or sheets."""
