"""An edit that a result advises moves the model's algebra too."""

import numpy as np
import pytest

from tests.model.test_algebra import TYPED, by_hand, evaluated, linked
from xlfuzzy import Model
from xlfuzzy.model.changes import Change, changed
from xlfuzzy.model.settings import Settings

PLAN = np.array([3.0, 5.0])


def moved(model, row, amount, follow):
    return changed(model, Settings(), [Change("limit", row, amount)], spreads_follow=follow)[0]


@pytest.mark.parametrize(
    ("row", "amount", "follow", "limits"),
    [
        (0, 5, False, [15, "(20, 21, 22, 23)"]),
        (0, 5, True, [15, "(20, 21, 22, 23)"]),
        (1, -4, False, [10, "(16, 17, 18, 19)"]),
        (1, 21.5, True, [10, "(40, 42, 44, 46)"]),
        (1, -43, True, [10, "(-23, -22, -21, -20)"]),
    ],
)
def test_a_moved_limit_is_drawn_as_if_it_had_been_typed(row, amount, follow, limits):
    matrix, constants = [[1, "[2, 3]"], ["(0, 1, 2)", 7]], [6, None]
    retyped = Model(["(1, 2, 4)", 5], "max", matrix, "<=", limits, constraint_constant=constants)
    ours, theirs = (
        next(model.trials(PLAN, np.random.default_rng(1), 20))
        for model in (moved(TYPED, row, amount, follow), retyped)
    )
    assert ours.limits == pytest.approx(theirs.limits)
    assert ours.left_sides == pytest.approx(theirs.left_sides)


@pytest.mark.parametrize("follow", [False, True])
def test_a_limit_that_data_feed_moves_without_the_data(tmp_path, follow):
    data = [9.5, 3.7, 0.85, 2.1, 13.0]
    objectives, left_sides, (limit, flour) = by_hand(*data, *PLAN)
    # Its constant is 20 + 2·0.8 at the most likely data, and the rest is half the buns.
    limit = 1.5 * (limit - 2.5) + 2.5 if follow else limit + 10.8
    found = evaluated(moved(linked(tmp_path), 0, 10.8, follow).algebra, data, PLAN)
    assert np.concatenate(found) == pytest.approx([*objectives, *left_sides, limit, flour])
