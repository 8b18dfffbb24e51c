"""Random formulas, without their "=", and a made-up workbook for them to read."""

import openpyxl
from openpyxl.worksheet.table import Table

from tests.support.books import define

CELLS = [
    [2, 3.5, "North", None],
    [-1, 0, "7", True],
    [0.25, 12, "#N/A", 45_292],
]
NAMES = {"Inf": "Data!$A$1", "Rate": "0.5", "Block": "Data!$A$1:$B$3", "Circle": "Circle+1"}
REFERENCES = [
    *("A1", "$A$2", "B$1", "$B3", "a3", "C1", "C2", "C3", "D1", "D2", "D3", "Z9"),
    *("A1:B3", "A1:A3", "$B$1:B3", "A1:D1", "C1:D3", "A:A", "2:3", "$1:2", "B3:A1"),
    *("Data!A1:B2", "'It''s A1'!A1", "'It''s A1'!A1:A2", "'Data:It''s A1'!A1"),
    *("Sales[Q1]", "Sales[[#All],[Q1]]", "Sales[[Q1]:[Cost '[B2']]]", "Sales", "Rate", "Block"),
]
CONSTANTS = [
    *("0", "1", "2", "3", "0.5", ".25", "7.", "12", "1E+2", "2.5E-1", "TRUE", "FALSE"),
    *('""', '"North"', '"7"', '"A1"', '">1"', '"N*"', '"a""b"', '"0.00"', "#N/A", "#DIV/0!"),
    *("{1,2,3}", "{1;-2;3}", '{1,"a";TRUE,#N/A}'),
]
EXTREMES = ["1E+308", "1E+308*9", "1E-320", "1E+10", "1048577", "Circle", "Unknown", "#REF!"]
OPERATORS = ["+", "-", "*", "/", "+", "-", "*", "^", "&", "=", "<>", "<", "<=", ">", ">="]
PIECES = [
    *"()[]{}\"'!:;,#%$@^&=<>+-*/. \n\r\t\\0Ee_é٣\0",
    *("''", '""', "#REF!", "[1]", "_xlfn.", "_xll.", "FUZZY_ALPHA(", "SUM(", "A1", "1E+", "inf"),
]


def formula(draw, functions, leaves=(*REFERENCES, *CONSTANTS), depth=3):
    """A formula that Excel's grammar allows, whose functions take any arguments at all."""

    def inner():
        return formula(draw, functions, leaves, draw.randrange(depth))

    if not depth:
        return draw.choice(leaves)
    kind, gap = draw.random(), draw.choice(["", "", "", " ", "\n"])
    if kind < 0.55:
        count = draw.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 5, 6])
        arguments = (inner() if draw.random() < 0.95 else "" for _ in range(count))
        return f"{draw.choice(functions)}({f',{gap}'.join(arguments)})"
    if kind < 0.85:
        return f"{inner()}{gap}{draw.choice(OPERATORS)}{gap}{inner()}"
    one, other = draw.choice(REFERENCES), draw.choice(REFERENCES)
    joined = [f"({one},{other})", f"({one} {other})", f"(A1:INDEX({one},2))"]
    return draw.choice([f"({inner()})", f"-{inner()}", f"+{inner()}", f"{inner()}%", *joined])


def workbook():
    """The workbook that `REFERENCES` point into. Its first sheet is Data."""
    made = openpyxl.Workbook()
    made.active.title = "Data"
    for row in CELLS:
        made.active.append(row)
    other = made.create_sheet("It's A1")
    for row in ([5, None, "Q1", "Cost [B2]"], [6, None, 10, 1.5], [None, None, 20, 2.5]):
        other.append(row)
    other.add_table(Table(displayName="Sales", ref="C1:D3"))
    for name, text in NAMES.items():
        define(made, name, text)
    return made
