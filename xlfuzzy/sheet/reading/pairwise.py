"""Reads fz_criteria and the decision makers' comparisons."""

from dataclasses import dataclass, field
from typing import Any

from xlfuzzy.grid.area import Area
from xlfuzzy.model.pairwise import MOST_CRITERIA
from xlfuzzy.sheet.names import PAIRWISE
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells


@dataclass(frozen=True)
class PairwiseCells:
    """The comparison matrices that are filled in.

    `used` has the indices of their rows and columns that are not spare, and `arguments` their
    values, as arguments of `Model`.
    """

    areas: list[Area] = field(default_factory=list)
    used: list[int] = field(default_factory=list)
    arguments: dict[str, Any] = field(default_factory=dict)

    def place(self, index: tuple[int, ...]) -> Area:
        """The cell of a comparison by (person, row, column), or the first matrix for ()."""
        if not index:
            return self.areas[0]
        person, row, column = index
        return self.areas[person].cell(self.used[row], self.used[column])


def read_pairwise(cells: ModelCells, objective_room: int, objectives: list[int]) -> PairwiseCells:
    """Read the criteria and the comparisons. A matrix with nothing off its diagonal is spare."""
    keys = sorted(filter(PAIRWISE.fullmatch, cells.areas), key=lambda key: (len(key), key))
    if not keys or not _check_sizes(cells, keys):
        return PairwiseCells()
    size = cells.areas[keys[0]].height
    compared = {
        key: {at for place in cells.filled(key) if place % (size + 1) for at in divmod(place, size)}
        for key in keys
    }
    keys = [key for key in keys if compared[key]]
    named = cells.filled("criteria")
    if not keys:
        if named:
            cell = cells.areas["criteria"].item(named[0])
            cells.warnings.append(f"{cell}: the criteria have no effect until they are compared.")
        return PairwiseCells()
    used = sorted(
        set(named or (objectives if size == objective_room else ())).union(*compared.values())
    )
    matrices = [
        [
            [cells.parse(key, row, column, cell_values.number_or_text) for column in used]
            for row in used
        ]
        for key in keys
    ]
    criteria = cells.vector("criteria", used, cell_values.text) if named else None
    areas = [cells.areas[key] for key in keys]
    return PairwiseCells(areas, used, {"pairwise": matrices, "criteria": criteria})


def _check_sizes(cells: ModelCells, keys: list[str]) -> bool:
    """Whether the matrices and fz_criteria have matching sizes. Records a fault where not."""
    before, size = len(cells.faults), cells.areas[keys[0]].height
    for key in keys:
        area = cells.areas[key]
        if area.height != area.width:
            cells.fault(area, f"fz_{key} must be as wide as it is high; resize it.")
        elif area.height != size:
            cells.fault(area, f"fz_{key} must be the size of fz_{keys[0]}; resize one of them.")
        elif size > MOST_CRITERIA:
            cells.fault(area, f"fz_{key} can compare at most {MOST_CRITERIA} criteria; shrink it.")
    names = cells.areas.get("criteria")
    if names and sorted((names.height, names.width)) != [1, size]:
        message = f"fz_criteria must be one row or column of {size} cells, to match fz_{keys[0]}"
        cells.fault(names, f"{message}; resize it.")
    return len(cells.faults) == before
