"""Reads a model from a formula's arguments, by the same rules as from named ranges."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.sheet.book import NamedRange
from xlfuzzy.sheet.formulas.call import Argument, ArgumentsByName
from xlfuzzy.sheet.names import ModelRanges
from xlfuzzy.sheet.reading.reader import Reading, read_model


def read_argument_model(arguments: ArgumentsByName) -> Reading:
    """Read the model that a formula's arguments describe."""
    by_key = _repeat_single_words(
        {name.removeprefix("variable_"): each for name, each in arguments.items()}
    )
    areas = {
        key: each.area or Area(f"the argument {key}", 1, 1, len(each.grid), len(each.grid[0]))
        for key, each in by_key.items()
    }
    book = _ArgumentBook({areas[key]: each.grid for key, each in by_key.items()})
    return read_model(book, ModelRanges(None, areas), {}, with_warnings=False)


def without_range_names(fault: Fault) -> Fault:
    """A fault reworded for a formula's arguments, which are not defined names."""
    message = fault.message.replace("fz_", "").replace(" in Formulas > Name Manager", "")
    return replace(fault, message=message)


def _repeat_single_words(arguments: dict[str, Argument]) -> dict[str, Argument]:
    """Repeat a single word, such as "<=", for all the rows or all the variables."""
    rows = arguments["rhs"].size
    variables = max(arguments["matrix"].size // rows, 1)
    counts = {
        "relation": rows,
        "type": variables,
        "sense": arguments["objectives"].size // variables,
    }
    for key, count in counts.items():
        if key in arguments and arguments[key].size == 1 and count > 1:
            arguments[key] = Argument(arguments[key].grid * count)
    return arguments


class _ArgumentBook:
    """A read-only workbook that holds a formula's arguments and nothing else."""

    def __init__(self, blocks: dict[Area, Grid]) -> None:
        self._blocks = blocks

    def names(self) -> list[NamedRange]:
        return []

    def read(self, area: Area) -> Grid:
        return self._blocks[area]

    def merged(self, area: Area) -> list[Area]:
        return []

    def sheets(self) -> NoReturn:
        raise InputError("a formula's arguments cannot make a linked model.")

    def value_warnings(self, areas: Sequence[Area]) -> list[str]:
        return []
