"""Judges the setting `confidence`, by draws and optimisers that share no code with xlfuzzy."""
