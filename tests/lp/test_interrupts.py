"""Ctrl-C during a search in whole numbers."""

import signal

import numpy as np
import pytest

from xlfuzzy import Model, solve
from xlfuzzy.lp.solvers import highs


@pytest.fixture
def ctrl_c_in_the_search(monkeypatch):
    """Sends the signal once, from within HiGHS."""
    load, pending = highs.load_highs, [signal.SIGINT]

    def load_and_interrupt(problem):
        model = load(problem)
        model.cbMipInterrupt.subscribe(lambda _: pending and signal.raise_signal(pending.pop()))
        return model

    monkeypatch.setattr(highs, "load_highs", load_and_interrupt)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


@pytest.mark.parametrize("confidence", [None, 0.9])
def test_it_ends_the_solve(confidence, ctrl_c_in_the_search):
    gains, *rows = np.random.default_rng(0).integers(5, 30, (5, 12)).tolist()
    model = Model(gains, "max", rows, "<=", ["200 ± 20"] * 4, type="integer")
    with pytest.raises(KeyboardInterrupt):
        solve(model, confidence=confidence)
