"""What moving each row's margin adds to the joint hazard, in straight pieces around a centre."""

from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.joint import JointRisk
from xlfuzzy.chance.tails import Level, hazard_of
from xlfuzzy.model.arrays import Floats, Ints, Sparse

# Rows that move at once would overshoot if each went by its own elasticity.
_DAMPING = 1.5
# A draw is shared among the rows that it breaks to within about half a step.
_SHARPNESS = 2.0
# A row with less weight than this mostly fails with others. They move as one by at most these odds.
OVERLAPPING, _FARTHEST_SHIFT = 0.7, 1.7
# Past the end of its curve, a standard deviation adds at least this much hazard.
_STEEP = 10.0


class Centre(NamedTuple):
    """The plan and the margins that a round is exact at, and their joint hazard."""

    joint: JointRisk
    level: Level
    hazard: float


class Pieces(NamedTuple):
    """Columns from 0 to 1, each of which lowers some margins and raises the hazard.

    Attributes
    ----------
    top, start
        The margins, as distances from the centre's, and the hazard, with every column at 0.
    drops, rises
        What each column takes from the margins, as rows × columns, and what it adds to the hazard.
    overlaps
        Whether any rows mostly fail together.
    """

    top: Floats
    start: float
    drops: Sparse
    rises: Floats
    overlaps: bool


def pieces_around(centre: Centre, steps: Floats, open_sizes: Floats | None = None) -> Pieces:
    """The pieces that bend these `steps` from the centre, in odds, on both sides.

    With `open_sizes`, the last columns are one for each row, and may go on past 1. The sizes are
    their units, for rows that have no spread in the centre's plan.
    """
    joint, level, half = centre.joint, centre.level, len(steps)
    curve = _curve(joint, level, steps)
    drops = -np.diff([joint.margins(each) for each in curve], axis=0)
    own = hazard_of(np.array([each.odds for each in curve]))
    weight, elasticity = joint.overlap(level, _SHARPNESS / steps[0])
    logs = np.log(np.maximum(own, 1e-300))
    tilt = np.exp(np.clip(_DAMPING * elasticity * ((logs[1:] + logs[:-1]) / 2 - logs[half]), -4, 4))
    gains = np.diff(own, axis=0)
    rises = gains * np.minimum(weight * tilt, np.maximum(weight, 1.0))
    is_piece = (drops > 1e-7 * joint.tails.deviation) & (gains > 1e-3 * joint.least)
    places, rows = np.nonzero(is_piece)
    entries = [(rows, np.arange(len(rows)), drops[places, rows])]
    amounts, is_above = [rises[places, rows]], [places < half]

    # Where rows fail together, moving all of them changes no row's weight.
    is_near = np.append(steps[::-1], steps * (open_sizes is None)) <= _FARTHEST_SHIFT
    overlaps = (weight < OVERLAPPING) & (own[half] > 2 * joint.least)
    places, rows = np.nonzero(is_piece & overlaps & is_near[:, None])
    keys, columns = np.unique(joint.clusters()[rows] * len(drops) + places, return_inverse=True)
    entries.append((rows, len(amounts[0]) + columns, drops[places, rows]))
    amounts.append(np.bincount(columns, (gains * weight)[places, rows], len(keys)))
    is_above.append(keys % len(drops) < half)

    if open_sizes is not None:
        each: Ints = np.arange(len(weight))
        unit = np.where(joint.tails.is_vague, joint.tails.deviation, open_sizes)
        slopes = np.divide(rises, drops, out=np.zeros_like(rises), where=is_piece).max(axis=0)
        entries.append((each, sum(map(len, amounts)) + each, unit))
        amounts.append(np.maximum(2 * slopes * unit, _STEEP))
        is_above.append(each < 0)
    added, above = np.concatenate(amounts), np.concatenate(is_above)
    shape = len(weight), len(added)
    matrix = Sparse.from_entries(shape, *map(np.concatenate, zip(*entries, strict=True)))
    start = centre.hazard - float(added[above].sum())
    return Pieces(matrix.dot(above.astype(np.float64)), start, matrix, added, bool(overlaps.any()))


def _curve(joint: JointRisk, level: Level, steps: Floats) -> list[Level]:
    """The levels at these steps on each side of one, from the safest to the least safe."""
    middle, sides = np.where(joint.tails.is_vague, level.odds, 0.0), []
    lowest = np.minimum(np.log(joint.least), middle)
    for sign in (-1.0, 1.0):
        side = [level]
        for step in steps:
            side.append(joint.tails.towards(side[-1], np.maximum(middle + sign * step, lowest)))
        sides.append(side)
    return [*sides[0][::-1], *sides[1][1:]]
