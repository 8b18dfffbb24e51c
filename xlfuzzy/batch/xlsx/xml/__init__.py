"""Low-level reading and writing of a workbook's XML."""
