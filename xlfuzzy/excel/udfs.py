"""What Excel for Windows calls through xlwings' COM server."""

from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.formulas.request_queue import Desk
from xlfuzzy.excel.legacy import old_addin

# xlwings keeps this process alive for as long as Excel runs.
_desk = Desk()


def _reply(question: str) -> str:
    return _desk.reply(question)


# xlwings would take the type hints for converters.
_reply.__annotations__ = {}
reply = xlwings.func(_reply)

# A 0.1 add-in calls these by name. Later formulas need no line here.
FUZZY_ALPHA = old_addin.formula("FUZZY_ALPHA")
FUZZY_SOLVE = old_addin.formula("FUZZY_SOLVE")
FUZZY_SWEEP = old_addin.formula("FUZZY_SWEEP")
FUZZY_CUT = old_addin.formula("FUZZY_CUT")
FUZZY_MEMBERSHIP = old_addin.formula("FUZZY_MEMBERSHIP")
FUZZY_SATISFACTION = old_addin.formula("FUZZY_SATISFACTION")
FUZZY_DEFUZZ = old_addin.formula("FUZZY_DEFUZZ")
FUZZY_AHP = old_addin.formula("FUZZY_AHP")
