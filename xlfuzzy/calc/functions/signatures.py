"""The argument types of the functions that are left to formualizer and tested against LibreOffice.

Each has a letter for each argument, and the last letter stands for all further ones.

    n  one number        t  one text          (a range gives an array of answers)
    r  a whole range     s  its numbers only  j  its cells as text
"""

NUMBER, TEXT, RANGE, NUMBERS, TEXTS = "ntrsj"

_GROUPS = {
    "n": (
        "PI EXP LN LOG LOG10 SIGN FACT COMBIN SIN COS TAN ATAN RADIANS DEGREES TRUE FALSE NA NOT "
        "DATE TIME YEAR MONTH DAY HOUR MINUTE WEEKDAY WEEKNUM ISOWEEKNUM EDATE EOMONTH DAYS "
        "YEARFRAC TODAY NOW PMT IPMT PPMT PV FV NPER RATE SLN EFFECT "
        "NORMSINV NORM.S.INV NORMINV NORM.INV NORMDIST NORM.DIST NORMSDIST NORM.S.DIST"
    ),
    "s": "MEDIAN STDEV STDEV.S STDEV.P STDEVP VAR VAR.S VAR.P SUMSQ GEOMEAN GCD LCM",
    "sn": "LARGE SMALL PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC",
    "nsn": "RANK RANK.EQ",
    "r": "AND OR XOR SLOPE INTERCEPT CORREL SUMXMY2",
    "nr": "FORECAST",
    "nnr": "NETWORKDAYS WORKDAY",
    "t": "LEN TRIM UPPER LOWER PROPER EXACT CONCATENATE",
    "tn": "LEFT RIGHT MID REPT",
    "ttn": "FIND SEARCH",
    "tttn": "SUBSTITUTE",
    "tnnt": "REPLACE",
    "nt": "TEXT",
    "nnt": "DATEDIF",
    "j": "CONCAT",
    "tnj": "TEXTJOIN",
}
IGNORE_REPEATS = frozenset({"AND", "OR", "NETWORKDAYS", "WORKDAY"})
"""In a range of these, a value that occurs many times counts as it does once."""

IGNORE_BLANKS = frozenset(
    {"XOR", "SLOPE", "INTERCEPT", "CORREL", "SUMXMY2", "FORECAST", "CONCAT", "MAXA", "MINA"}
    | {"AVERAGEA", "AVEDEV", "DEVSQ", "HARMEAN", "MODE", "MODE.SNGL", "RSQ", "PEARSON", "IRR"}
    | {"COVAR", "COVARIANCE.P", "COVARIANCE.S", "PERCENTRANK", "TRIMMEAN", "SKEW", "KURT", "UNIQUE"}
)
"""These give the same for a range that ends in one blank row as for one that ends in many."""

SIGNATURES = {name: letters for letters, names in _GROUPS.items() for name in names.split()}
