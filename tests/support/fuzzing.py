"""Seeded random inputs for the test_fuzzed_ files.

XLFUZZY_FUZZ_TIMES multiplies the number of inputs, and XLFUZZY_FUZZ_SEED gives other ones.
"""

import os
import random
from contextlib import contextmanager

import hypothesis

TIMES = int(os.environ.get("XLFUZZY_FUZZ_TIMES", "1"))
SEED = int(os.environ.get("XLFUZZY_FUZZ_SEED", "0"))
LONGEST_CELL, LONGEST_FORMULA = 32_767, 8_192


def draws(count):
    """A generator of random numbers, once for each input to try."""
    draw = random.Random(SEED)
    return (draw for _ in range(count * TIMES))


def examples(count):
    """The decorator that makes a Hypothesis test as long, and as repeatable, as `draws`."""
    limits = hypothesis.settings(
        max_examples=count * TIMES,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    return lambda test: hypothesis.seed(SEED)(limits(test))


def mutated(draw, text, pieces):
    """Text with a few parts dropped, doubled, or replaced by some of `pieces`."""
    for _ in range(draw.choice([1, 1, 2, 3])):
        start = draw.randint(0, len(text))
        end = start + draw.choice([0, 0, 1, 1, 2, 5, 12])
        new = draw.choice(["", text[start:end] * 2, draw.choice(pieces), draw.choice(pieces)])
        text = text[:start] + new + text[end:]
    return text


def filled(unit, length, start="", end=""):
    """Text of at most this length, which repeats `unit` between its start and its end."""
    return start + unit * ((length - len(start + end)) // len(unit)) + end


@contextmanager
def trying(given):
    """Show the input with any failure."""
    try:
        yield
    except BaseException as failure:
        failure.add_note(f"The input was {given!r}")
        raise
