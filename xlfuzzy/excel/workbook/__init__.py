"""Reads and writes a workbook that is open in Excel. Start at `live_book`."""
