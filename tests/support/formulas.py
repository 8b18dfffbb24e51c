"""FUZZY_ formulas with known values, for every host to run on the same sheet."""

import datetime
import math

from tests.support.models import SHOP_ALPHA, SHOP_PLAN

# Beside the SHOP model, whose ranges stand in columns B and C.
CELLS = {
    "H1": "(8, 10, 11)",
    **dict(zip(("H2", "I2", "J2", "K2"), (1, 3, 4, 5), strict=True)),
    "H3": "#DIV/0!",
    "H4": datetime.date(2003, 1, 2),
    "I6": "important",
    "H9": 4,
    "H10": "#N/A",
    "H12": 0.123456789,
}
RANGES = "fz_objectives,fz_sense,fz_matrix,fz_relation,fz_rhs"
LITERAL = '{3,1},"max",{1.875,-1.5;4.75,2.125},"<=",{4;14.5},{5;6}'


def _centroid(*corners):
    return sum(corners) / 3


_HIGH, _LOW = (2**0.5, 3**0.5, 2), (1 / 2, 3**-0.5, 2**-0.5)
_SUMS = [high + low for high, low in zip(_HIGH, _LOW, strict=True)][::-1]
_RAW = [_centroid(*(m / s for m, s in zip(row, _SUMS, strict=True))) for row in (_HIGH, _LOW)]

VALUES = {
    "FUZZY_ALPHA()": [[SHOP_ALPHA]],
    f"FUZZY_ALPHA({RANGES},fz_tolerance,fz_goal,fz_goal_tolerance)": [[SHOP_ALPHA]],
    # Werners' method, and then Tanaka's, in the vignette of the R package FuzzyLP.
    f"FUZZY_ALPHA({LITERAL})": [[0.5080818]],
    f'FUZZY_ALPHA({LITERAL},,,,{{"bounds","zero"}})': [[0.7639495]],
    "FUZZY_SOLVE()": [SHOP_PLAN],
    f"FUZZY_SOLVE({RANGES})": [[4, 6]],
    f'FUZZY_SOLVE({RANGES},fz_tolerance,fz_goal,fz_goal_tolerance,"int")': [[4, 8]],
    f'FUZZY_SWEEP({LITERAL},,,,{{"levels",3}})': [
        ["Satisfaction", "z1"],
        [0, 12.947368],
        [0.5, 10.992968],
        [1, 8.905767],
    ],
    "FUZZY_CUT(H1,0.5)": [[9, 10.5]],
    "FUZZY_CUT(H2:K2,0.25)": [[1.5, 4.75]],
    "FUZZY_MEMBERSHIP(9.5,H1)": [[0.75]],
    'FUZZY_MEMBERSHIP(59,"55 +- 8")': [[0.5]],
    "FUZZY_SATISFACTION(26000,27000,24900)": [[11 / 21]],
    "FUZZY_SATISFACTION(11,10,14)": [[0.75]],
    'FUZZY_SATISFACTION(11,10,14,"s-curve",2)': [[1 / (1 + 0.001001001 * math.exp(0.5))]],
    "FUZZY_DEFUZZ(H2:K2)": [[3.2]],
    'FUZZY_DEFUZZ(H2:K2,"yager")': [[3.25]],
    "FUZZY_DEFUZZ(H12)": [[0.123456789]],
    "FUZZY_AHP(H6:I7)": [[raw / sum(_RAW)] for raw in _RAW],
    'FUZZY_AHP(H6:I7,"extent","trapezoidal")': [[1], [0]],
}
FAILURES = {
    f"FUZZY_ALPHA({RANGES},H9:H10)": ("#VALUE!", "Model!H10: this cell shows the error #N/A"),
    "FUZZY_DEFUZZ(H3)": ("#VALUE!", "Model!H3: this cell shows the error #DIV/0!"),
    "FUZZY_DEFUZZ(H4)": ("#VALUE!", "Model!H4: this is a date"),
    "FUZZY_DEFUZZ(H2:L2)": ("#VALUE!", "two to four cells"),
    "FUZZY_DEFUZZ(J2:L2)": ("#VALUE!", "Model!L2: a part of the fuzzy number is blank"),
    'FUZZY_DEFUZZ(H1,"centriod")': ("#VALUE!", "Did you mean centroid?"),
    'FUZZY_CUT("(3, 2, 1)",0)': ("#VALUE!", "out of order"),
    "FUZZY_CUT(H1,2)": ("#VALUE!", "from 0 to 1"),
    "FUZZY_AHP(H6:I8)": ("#VALUE!", "must be a square"),
    "FUZZY_ALPHA(fz_objectives)": ("#VALUE!", "needs sense, matrix, relation and rhs"),
    'FUZZY_ALPHA(1,"max",1,"<=",-1)': ("#N/A", "No plan"),
}


def flat(table):
    return [value for row in table for value in row]


def beside(sheet, _=None):
    """Put `CELLS` on a sheet, beside its model. It can be the `edit` of `make_book`."""
    for address, value in CELLS.items():
        sheet[address] = value
    sheet["H12"].number_format = '"$"#,##0.00'
