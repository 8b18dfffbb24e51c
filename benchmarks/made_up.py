"""Made-up models: maximise gains under limits, each of which has a tolerance."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse
import xlsxwriter
from xlsxwriter.utility import xl_range_abs

import xlfuzzy


@dataclass(frozen=True)
class Packing:
    gains: np.ndarray
    matrix: scipy.sparse.csr_array
    limits: np.ndarray

    @property
    def tolerances(self) -> np.ndarray:
        """Uneven, or one basis would do for every level."""
        return (
            self.limits * np.random.default_rng(1).uniform(0.0, 0.2, len(self.limits)).round(3)
            + 0.1
        )

    def model(self) -> xlfuzzy.Model:
        return xlfuzzy.Model(
            self.gains, "max", self.matrix, "<=", self.limits, tolerance=self.tolerances
        )

    def save(self, path: Path, long_form: bool, **settings: object) -> Path:
        (m, n), k = self.matrix.shape, len(self.gains)
        goals, rows, names = (
            [f"{letter}{i}" for i in range(size)]
            for letter, size in zip("zcx", (k, m, n), strict=True)
        )
        ranges = {
            "objective_names": goals,
            "sense": ["max"] * k,
            "constraint_names": rows,
            "relation": ["<="] * m,
            "rhs": self.limits.tolist(),
            "tolerance": self.tolerances.tolist(),
            "variables": names,
            "solution": [None] * n,
            "alpha": [None],
        }
        blocks = {key: [[value] for value in values] for key, values in ranges.items()}
        blocks["settings"] = [list(item) for item in settings.items()]
        if long_form:
            both = scipy.sparse.vstack([scipy.sparse.csr_array(self.gains), self.matrix]).tocoo()
            entries = zip(both.row.tolist(), both.col.tolist(), both.data.tolist(), strict=True)
            labels = goals + rows
            blocks["terms"] = [
                [labels[row], names[column], value] for row, column, value in entries
            ]
        with xlsxwriter.Workbook(path) as workbook:
            sheet, left = workbook.add_worksheet("Model"), 0

            def put(key: str, block: list[list[object]], top: int) -> None:
                for down, line in enumerate(block, start=top):
                    sheet.write_row(down, left, line)
                cells = xl_range_abs(top, left, top + len(block) - 1, left + len(block[0]) - 1)
                workbook.define_name(f"fz_{key}", f"=Model!{cells}")

            for key, block in blocks.items():
                put(key, block, 0)
                left += len(block[0]) + 1
            if not long_form:
                put("objectives", self.gains.tolist(), 0)
                put("matrix", self.matrix.toarray().tolist(), k + 1)
        return path


def packing(rows: int, columns: int, per_column: int, objectives: int = 1) -> Packing:
    random = np.random.default_rng(0)
    places = np.concatenate(
        [random.choice(rows, per_column, replace=False) for _ in range(columns)]
    )
    values = random.uniform(1, 10, len(places)).round(2)
    entries = values, (places, np.repeat(np.arange(columns), per_column))
    return Packing(
        random.uniform(1, 10, (objectives, columns)).round(2),
        scipy.sparse.csr_array(entries, shape=(rows, columns)),
        random.uniform(50, 150, rows).round(1),
    )
