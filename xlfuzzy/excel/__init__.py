"""The open workbook, through xlwings: the ribbon's macros, the formulas and the add-in."""
