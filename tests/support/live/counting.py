"""Counts what one click of Solve Fuzzy asks of the spreadsheet."""

import sys

import numpy as np

from tests.support.books import make_book
from tests.support.live import engine


def calls_in_a_click(live, folder, size):
    """Open a made-up model of size × 2·size, and count the calls that solving it makes."""
    random, n = np.random.default_rng(size), 2 * size
    ranges = {
        "objectives": random.integers(1, 9, (2, n)).tolist(),
        "sense": ["max"] * 2,
        "matrix": random.integers(1, 9, (size, n)).tolist(),
        "relation": ["<="] * size,
        "rhs": [100] * size,
        "tolerance": [10] * size,
        "alpha": None,
        "solution": [[None] * n],
        "satisfaction": [None] * size,
    }
    live.open(make_book(folder / f"size{size}.xlsx", ranges))
    return calls_in_a_solve(live)


def calls_in_a_solve(live):
    """Click Solve Fuzzy, and count the entries into the xlwings engine."""
    calls, local = [], ("prepare_xl_data_element", "clean_value_data")

    def watch(frame, event, _):
        if event == "call" and "/xlwings/" in frame.f_back.f_code.co_filename.replace("\\", "/"):
            code = frame.f_code
            if (
                code.co_filename == engine.__file__ or code.co_name == "_run"
            ) and code.co_name not in local:
                calls.append(code.co_name)

    sys.setprofile(watch)
    try:
        said = live.click("solve")
    finally:
        sys.setprofile(None)
    assert (said, "_run" in calls) == ([], True)
    return len(calls)
