"""Reads cells as numbers, text and labels, for matrix and linked models alike."""
