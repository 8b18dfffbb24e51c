"""Gives the data that carry a plan's risk their labels and cells."""

import functools
from dataclasses import replace

from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.result import Result
from xlfuzzy.model.stress import RiskyDatum
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import VAGUE_DATA
from xlfuzzy.sheet.reading.cells.labels import candidate_names
from xlfuzzy.sheet.reading.reader import Reading


def with_data_names(book: ReadableBook, reading: Reading, result: Result) -> Result:
    """The result with a label for each linked datum that it lists, and a cell for each typed one.

    This follows the solve, so that only the ranges that hold such a datum are read for labels.
    """
    model, link, stress = reading.model, reading.link, result.stress
    if model is None or stress is None:
        return result
    cells = {str(cell): cell for cell in link.derivation.data} if link else {}
    ranges = [reading.ranges.areas[key] for key in reading.ranges.numbered(VAGUE_DATA)]

    @functools.cache
    def labels(area: Area) -> list[list[str]]:
        return candidate_names(book, area, link.variables.blocks if link else ())

    def named(datum: RiskyDatum) -> RiskyDatum:
        if cell := cells.get(datum.cell or ""):
            area = next(each for each in ranges if each.overlap(cell))
            names = labels(area)[area.index(cell)]
            # The second has the range's heading, which says what kind of number this is.
            return replace(datum, name=names[1] if names[1:] else names[0])
        rows = model.objective_names if datum.part == "objectives" else model.constraint_names
        column = (model.variables.index(datum.variable),) if datum.variable else ()
        place = Fault("", field=datum.part, index=(rows.index(datum.row), *column))
        return replace(datum, cell=reading.locate(place).cell)

    objectives = (replace(z, risky_data=tuple(map(named, z.risky_data))) for z in stress.objectives)
    risky_data = tuple(map(named, stress.risky_data))
    return replace(
        result, stress=replace(stress, risky_data=risky_data, objectives=tuple(objectives))
    )
