"""Reads a model from a formula's arguments, by the same rules as from named ranges."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.sheet.book import Name
from xlfuzzy.sheet.formulas.call import Argument, Given
from xlfuzzy.sheet.names import Ranges
from xlfuzzy.sheet.reading.reader import Reading, read_model


def read_given(given: Given) -> Reading:
    arguments = _spread({name.removeprefix("variable_"): each for name, each in given.items()})
    areas = {
        key: each.area or Area(f"the argument {key}", 1, 1, len(each.grid), len(each.grid[0]))
        for key, each in arguments.items()
    }
    cells = _Given({areas[key]: each.grid for key, each in arguments.items()})
    return read_model(cells, Ranges(None, areas), {}, look_around=False)


def without_names(fault: Fault) -> Fault:
    """The formula's arguments are not defined names."""
    message = fault.message.replace("fz_", "").replace(" in Formulas > Name Manager", "")
    return replace(fault, message=message)


def _spread(given: dict[str, Argument]) -> dict[str, Argument]:
    """One word, such as "<=", stands for all the rows or all the variables."""
    rows = given["rhs"].size
    variables = max(given["matrix"].size // rows, 1)
    counts = {"relation": rows, "type": variables, "sense": given["objectives"].size // variables}
    for key, count in counts.items():
        if key in given and given[key].size == 1 and count > 1:
            given[key] = Argument(given[key].grid * count)
    return given


class _Given:
    """Cells that hold the arguments and nothing else."""

    def __init__(self, blocks: dict[Area, Grid]) -> None:
        self._blocks = blocks

    def names(self) -> list[Name]:
        return []

    def read(self, area: Area) -> Grid:
        return self._blocks[area]

    def merged(self, area: Area) -> list[Area]:
        return []

    def sheets(self) -> NoReturn:
        raise InputError("a formula's arguments cannot make a linked model.")

    def doubts(self, areas: Sequence[Area]) -> list[str]:
        return []
