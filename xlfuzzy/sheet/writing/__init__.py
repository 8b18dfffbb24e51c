"""Writes results and new sheets into the user's workbook."""
