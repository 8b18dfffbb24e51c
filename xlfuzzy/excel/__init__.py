"""The host for workbooks that are open in Excel: the buttons, the formulas and the add-in."""
