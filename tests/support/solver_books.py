"""Made-up workbooks with a model for Excel's Solver, written as formulas."""

import openpyxl

from tests.support.books import define

CODES = {"<=": 1, "=": 2, ">=": 3, "int": 4, "bin": 5, "dif": 6}


def add_solver_model(sheet, variables, objective, constraints, kind=1, **settings):
    """Define the solver_ names in which Solver stores a model.

    A constraint is (cells, relation, limit). Text that starts with = is left as it is.
    """

    def reference(text):
        if not isinstance(text, str) or text.startswith("="):
            return str(text).removeprefix("=")
        fixed = (openpyxl.utils.absolute_coordinate(part) for part in text.split(","))
        return ",".join(f"{openpyxl.utils.quote_sheetname(sheet.title)}!{part}" for part in fixed)

    names = {"adj": variables, "typ": kind, "num": len(constraints), "neg": 1, "val": 0}
    names |= {"opt": objective} if objective else {}
    for number, (cells, relation, limit) in enumerate(constraints, start=1):
        names |= {f"lhs{number}": cells, f"rel{number}": CODES[relation], f"rhs{number}": limit}
    for key, value in (names | settings).items():
        define(sheet, f"solver_{key}", reference(value))


def workshop(path, cells=(), more=(), edit=None, **settings):
    """Save a Solver model of chairs and tables, and return the path.

    Worked by hand: wood and hours meet at 4 chairs and 6 tables, for 3·4 + 2·6 + 100 = 124.
    """
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title = "Shop"
    for row in (
        [None, "Chairs", "Tables", "Used", None, "Have"],
        ["Make", 1, 2.5],
        ["Profit", 3, 2, "=SUMPRODUCT(B3:C3,B$2:C$2)+100"],
        ["Wood", 1, 1, "=SUMPRODUCT(B4:C4,B$2:C$2)", "<=", 10],
        ["Hours", 2, 1, "=B5*B2+C5*C2", "<=", 14],
    ):
        sheet.append(row)
    for address, value in dict(cells).items():
        sheet[address] = value
    add_solver_model(sheet, "B2:C2", "D3", [("D4:D5", "<=", "F4:F5"), *more], **settings)
    if edit:
        edit(sheet)
    workbook.save(path)
    return path


def assignment(path, size, most=None):
    """Each of `size` people takes one task. The cost |i − j| + 1 is least on the diagonal.

    `most` adds a constraint for each variable: what that choice costs is at most so much.
    """
    workbook = openpyxl.Workbook()
    sheet, last = workbook.active, openpyxl.utils.get_column_letter(size + 1)
    sheet.title = "Rota"
    end, costs = size + 1, size + 4
    sheet.append([None, *(f"Task {j}" for j in range(1, size + 1)), "Tasks"])
    for i in range(size):
        sheet.append([f"Person {i + 1}", *[0] * size, f"=SUM(B{i + 2}:{last}{i + 2})"])
    columns = map(openpyxl.utils.get_column_letter, range(2, size + 2))
    sheet.append(["People", *(f"=SUM({c}2:{c}{end})" for c in columns)])
    spent = costs + size
    sheet.append(["Cost", f"=SUM(B{spent}:{last}{spent + size - 1})"])
    for i in range(size):
        sheet.append([None, *(abs(i - j) + 1 for j in range(size))])
    for i in range(size):
        columns = map(openpyxl.utils.get_column_letter, range(2, size + 2))
        sheet.append([None, *(f"={c}{i + 2}*{c}{costs + i}" for c in columns)])
    beside, grid = openpyxl.utils.get_column_letter(size + 2), f"B2:{last}{end}"
    rules = [(f"{beside}2:{beside}{end}", "=", 1), (f"B{end + 1}:{last}{end + 1}", "=", 1)]
    rules += [(f"B{spent}:{last}{spent + size - 1}", "<=", most)] if most else []
    add_solver_model(sheet, grid, f"B{end + 2}", [*rules, (grid, "bin", '="binary"')], kind=2)
    workbook.save(path)
    return path
