"""A model's fingerprint changes with all that a solve reads, and with nothing else."""

import numpy as np

from xlfuzzy import Model
from xlfuzzy.fuzzy.expression import DataExpression, power, times
from xlfuzzy.model.fingerprint import fingerprint
from xlfuzzy.model.forms import LinearForm
from xlfuzzy.model.linked import LinkedForms

TYPED = {
    "objectives": [[3, 2], [1, 1]],
    "sense": "max",
    "matrix": [[1, 1]],
    "relation": "<=",
    "rhs": 10,
}


def linked(gain, constant, names="AB", high=3):
    data = dict(zip(names, [(1, 2, 2, 3), (1, 2, 2, high)], strict=True))
    left, limit = LinearForm(0.0, {0: datum(0)}), LinearForm(9.0, {})
    forms = LinkedForms(1, data, [LinearForm(constant, {0: gain})], [left], [limit])
    return Model(sense="max", relation="<=", rhs=[9], _linked=forms)


def datum(number):
    return DataExpression(0.0, {number: 1.0})


def test_each_typed_change_gives_another_fingerprint():
    changes = [
        {},
        {"objectives": [[2, 3], [1, 1]]},
        {"matrix": [[1, "1 ± 0.1"]]},
        {"sense": "min"},
        {"relation": "="},
        {"rhs": 11},
        {"rhs": 11, "constraint_constant": 1},
        {"pairwise": [[1, 2], [None, 1]]},
        {"pairwise": [[1, 3], [None, 1]]},
        {"type": "integer"},
        {"shape": "s-curve"},
        *({key: 1} for key in ("tolerance", "goal", "min", "max", "floor", "objective_constant")),
    ]
    assert len({fingerprint(Model(**TYPED | change)) for change in changes}) == len(changes)


def test_which_datum_feeds_a_number_counts_though_the_corners_are_the_same():
    models = [
        linked(datum(0), 0.0),
        linked(datum(1), 0.0),
        linked(datum(0), datum(0)),
        linked(datum(0), datum(1)),
        linked(datum(0), datum(1), high=4),
        linked(times(datum(0), datum(1)), 0.0),
        linked(power(datum(0), 2.0), 0.0),
        linked(power(datum(1), 2.0), 0.0),
    ]
    assert len(set(map(fingerprint, models))) == len(models)


def test_names_addresses_and_the_way_of_typing_do_not_count():
    same = {"variables": ["a", "b"], "matrix": np.ones((1, 2)), "min": -0.0, "goal": -np.nan}
    assert fingerprint(Model(**TYPED | same)) == fingerprint(Model(**TYPED))
    first, second = (linked(times(datum(0), datum(1)), 0.0, names) for names in ("AB", "CD"))
    assert fingerprint(first) == fingerprint(second)
