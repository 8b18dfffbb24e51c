"""Builds the .xlam, and puts it where Excel loads it."""
