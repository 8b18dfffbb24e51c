"""Messages for when the add-in cannot work. They are ASCII, because the VBA shows them too."""

REINSTALL = "Quit Excel and run the installer again, or in a terminal: xlfuzzy addin install"
NOT_INSTALLED = f"The add-in does not know where Python is. {REINSTALL}"
OUTDATED = f"This add-in was built by another version of xlfuzzy. {REINSTALL}"
UNSAFE = f"Replace this add-in of xlfuzzy 0.1: a workbook can run programs through it. {REINSTALL}"
NO_PYTHON = (
    "Python could not be run. To see why, double-click Check in the installer's folder, or in a "
    "terminal run: xlfuzzy doctor"
)
USE_THE_BUTTON = (
    "Excel for Mac would not run this formula. Click Solve Fuzzy on the Fuzzy tab, and use "
    "=fz_alpha or =fz_solution."
)
