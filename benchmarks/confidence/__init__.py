"""Judges the setting `confidence`. Only `solved.py` imports xlfuzzy, or calls it."""
