"""A Model knows which datum feeds which coefficient."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest

from tests.support.linked_books import bakery
from xlfuzzy import Model, solve
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.fuzzy.expression import DataExpression, Substitution
from xlfuzzy.model.algebra import CONSTANT
from xlfuzzy.model.variants import narrowed
from xlfuzzy.sheet.actions.read import read_models

TYPED = Model(
    ["(1, 2, 4)", 5],
    "max",
    [[1, "[2, 3]"], ["(0, 1, 2)", 7]],
    "<=",
    [10, "(20, 21, 22, 23)"],
    objective_constant=100,
    constraint_constant=[6, None],
)
# Price, cost, yield and set-up time.
CELLS = {
    "G1": 9,
    "G2": 4,
    "G3": 0.8,
    "G4": 2,
    "B5": "=(G1-G2)*G3",
    "C5": "=7-G2",
    "D5": "=SUMPRODUCT(B5:C5,B2:C2)-G4*3",
    "D6": "=2*B2/G3+C2+G4+1",
    "E6": "=20+G4*G3+C2/2",
}


def by_hand(price, cost, crop, set_up, flour, loaves, buns):
    return [
        [(price - cost) * crop * loaves + (7 - cost) * buns - set_up * 3],
        [2 * loaves / crop + buns + set_up + 1, loaves + buns],
        [20 + set_up * crop + buns / 2, flour],
    ]


def linked(folder, cells=CELLS, data="G1:G4"):
    ranges = {"data_1_spread": 0.1, "rhs": ["=Plan!E6", "(11, 12, 14)"]}
    path = bakery(folder / "b.xlsx", cells, {"data_1": data}, **ranges)
    (reading,) = read_models(FileHost(path, None).book, {})
    return reading.model


def evaluated(algebra, data, plan):
    """The objectives, left sides and limits, term by term."""
    given = Substitution(np.array(data))
    atoms = [*data, *(given.of(DataExpression(0.0, {each: 1.0})) for each in algebra.products)]
    found = []
    for side in (algebra.objectives, algebra.left_sides, algebra.limits):
        values, terms = side.constant + side.plain.to_dense() @ plan, side.terms
        for row, column, atom, factor in zip(*dataclasses.astuple(terms), strict=True):
            values[row] += factor * atoms[atom] * (1 if column == CONSTANT else plan[column])
        found.append(values.tolist())
    return found


def test_each_typed_fuzzy_number_is_a_datum_of_its_own():
    algebra = TYPED.algebra
    assert (algebra.names, algebra.products) == ((), ())
    assert algebra.corners.tolist() == [[1, 2, 2, 4], [2, 2, 3, 3], [0, 1, 1, 2], [20, 21, 22, 23]]
    assert evaluated(algebra, [1.5, 2.5, 0.5, 21], [10, 1000]) == [
        [100 + 15 + 5000],
        [6 + 10 + 2500, 5 + 7000],
        [10, 21],
    ]


@pytest.mark.parametrize("seed", range(3))
def test_a_linked_model_gives_its_formulas_at_any_data_and_plan(seed, tmp_path):
    algebra, random = linked(tmp_path).algebra, np.random.default_rng(seed)
    assert algebra.names == ("Plan!G1", "Plan!G2", "Plan!G3", "Plan!G4")
    assert algebra.corners[[0, 4]] == pytest.approx(np.array([[8.1, 9, 9, 9.9], [11, 12, 12, 14]]))
    data, plan = random.uniform(1, 9, 5).tolist(), random.uniform(-9, 9, 2)
    for found, expected in zip(evaluated(algebra, data, plan), by_hand(*data, *plan), strict=True):
        assert found == pytest.approx(expected)


def test_the_cost_feeds_both_margins(tmp_path):
    algebra = linked(tmp_path, {}, "B4").algebra
    both = linked(tmp_path, {"C5": "=C3-B4"}, "B4").algebra
    for each, columns in ((algebra, [0]), (both, [0, 1])):
        terms = each.objectives.terms
        assert sorted(terms.columns.tolist()) == columns
        assert (set(terms.atoms), set(terms.factors)) == ({0}, {-1})


def test_data_that_feed_nothing_leave_a_plain_model(tmp_path):
    assert linked(tmp_path, {"G1": 5}, "G1").algebra.names == ()


def test_it_is_frozen(tmp_path):
    for algebra in (TYPED.algebra, linked(tmp_path).algebra):
        side = algebra.left_sides
        arrays = algebra.corners, side.constant, side.plain.values, *vars(side.terms).values()
        assert not any(array.flags.writeable for array in arrays)
        with pytest.raises(dataclasses.FrozenInstanceError):
            algebra.names = ()


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_it_is_plain_data_even_with_a_long_chain_of_products(copied, tmp_path):
    chain = {f"H{row + 1}": f"=H{row}*$G$1" for row in range(1, 600)}
    model = linked(tmp_path, {"G1": 1, "H1": "=G1", "B5": "=5+H600/1E25"} | chain, "G1")
    assert len(model.algebra.products) == 599
    assert b"xlfuzzy.sheet" not in pickle.dumps(model)
    assert b"xlfuzzy.calc" not in pickle.dumps(model)
    assert solve(copied(model), method="crisp") == solve(model, method="crisp")


def test_a_cut_narrows_the_data_too():
    assert narrowed(TYPED, 0.5).algebra.corners[0].tolist() == [1.5, 2, 2, 3]
