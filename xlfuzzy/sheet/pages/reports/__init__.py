"""Lays out the results sheet and the comparison sheet."""
