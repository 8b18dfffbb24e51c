"""Which tolerances move with their limits."""

import openpyxl
import pytest

from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.reading.cells.share_tolerances import share_tolerances

# A limit, its tolerance, and whether the one is a multiple of the other.
ROWS = [
    (100, "=10%*ABS(A1)", True),
    (100, "=A2/10", True),
    ("=D1", "=$D$2*D1", True),
    (100, 10, False),
    (100, "=10%*A1", False),
    (100, "=A6-90", False),
    (100, "=1000/A7", False),
    ("=D1*D2", "=D2*5", False),
]


def test_only_a_multiple_of_its_own_limit_is_a_share(tmp_path):
    workbook, path = openpyxl.Workbook(), tmp_path / "shares.xlsx"
    for limit, tolerance, _ in ROWS:
        workbook.active.append([limit, tolerance])
    workbook.active["D1"], workbook.active["D2"] = 100, 0.1
    workbook.save(path)
    limits, tolerances = (Area.parse("Sheet", f"{each}1:{each}{len(ROWS)}") for each in "AB")
    found = share_tolerances(FileHost(path, None).book.sheets(), tolerances, limits)
    assert found == {place for place, (*_, is_share) in enumerate(ROWS) if is_share}


def test_the_price_of_a_matrix_models_limit_counts_its_share(solved):
    # Half of the tolerance is used, so x is 105% of the limit.
    ranges = {"objectives": 1, "sense": "max", "matrix": 1, "relation": "<=", "rhs": 100}

    def edit(sheet, cells):
        sheet[cells["tolerance"]] = f"=10%*{cells['rhs']}"

    assert solved(ranges | {"tolerance": 0}, edit).objective_prices == {"c1": pytest.approx(1.05)}
