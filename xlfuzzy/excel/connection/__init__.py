"""How Python and the add-in's VBA reach each other."""

ADDIN_NAME = "xlfuzzy.xlam"
