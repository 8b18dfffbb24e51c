"""Recalculates a workbook file with no Excel. Start at `calculation`."""
