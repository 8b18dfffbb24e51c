"""On each kind of benchmark model, xlfuzzy's sweep agrees with plain highspy and plain PuLP."""

import numpy as np
import pytest

import xlfuzzy
from benchmarks import made_up
from benchmarks.yardsticks import ColdPulp, warm_highspy

SMALL = {
    "packing": (6, 12, 3),
    "bounded_packing": (8, 16, 0.2),
    "transport": (3, 6),
    "production": (4, 5, 4),
    "blending": (12, 3, 2),
    "assignment": (5,),
    "fixed_charge": (4, 8),
}


@pytest.mark.parametrize("kind", SMALL)
def test_a_sweep(kind, tmp_path):
    case, levels = getattr(made_up, kind)(*SMALL[kind]), np.linspace(0, 1, 5)
    expected = pytest.approx(warm_highspy(case, levels))
    assert ColdPulp(case).sweep(levels) == expected
    path = case.save(tmp_path / "sweep.xlsx", True, method="sweep", levels=5)
    for result in (
        xlfuzzy.solve(case.model(), method="sweep", levels=5),
        *xlfuzzy.solve_file(path),
    ):
        assert [point.objectives[0] for point in result.sweep] == expected
