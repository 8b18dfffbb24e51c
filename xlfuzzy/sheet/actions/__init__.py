"""Solve, compare and check a workbook: what every host calls."""
