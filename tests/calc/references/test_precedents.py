import pytest

from tests.support.linked_books import bakery
from xlfuzzy import solve_file


def test_sumif_may_add_up_variables_that_it_does_not_name(tmp_path):
    plain, stretched = (
        solve_file(bakery(tmp_path / "bakery.xlsx", {"G1": formula, "D7": "=G1"}))[0]
        for formula in ("=B2+C2", '=SUMIF(A1:C1,"<>none",A2)')
    )
    assert stretched.variables == pytest.approx(plain.variables)
    assert stretched.objectives[0].value == pytest.approx(plain.objectives[0].value)
