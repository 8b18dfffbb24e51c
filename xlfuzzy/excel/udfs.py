"""What Excel for Windows calls through xlwings' COM server."""

from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.formulas.request_queue import RequestQueue
from xlfuzzy.excel.legacy.formulas import make_udf

# xlwings keeps this process alive for as long as Excel runs.
_queue = RequestQueue()


def _reply(question: str) -> str:
    return _queue.reply(question)


# xlwings would take the type hints for converters.
_reply.__annotations__ = {}
reply = xlwings.func(_reply)

# A 0.1 add-in calls these by name. Later formulas need no line here.
FUZZY_ALPHA = make_udf("FUZZY_ALPHA")
FUZZY_SOLVE = make_udf("FUZZY_SOLVE")
FUZZY_SWEEP = make_udf("FUZZY_SWEEP")
FUZZY_CUT = make_udf("FUZZY_CUT")
FUZZY_MEMBERSHIP = make_udf("FUZZY_MEMBERSHIP")
FUZZY_SATISFACTION = make_udf("FUZZY_SATISFACTION")
FUZZY_DEFUZZ = make_udf("FUZZY_DEFUZZ")
FUZZY_AHP = make_udf("FUZZY_AHP")
