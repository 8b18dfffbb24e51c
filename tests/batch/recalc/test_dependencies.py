"""Following whole columns of formulas finds what following each formula does."""

import functools
import random

import openpyxl
import pytest

from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.grid.area import Area

FORMS = ["X#", "X$5", "SUM(X$1:X#)", "SUM(X#:X$40)", "SUM(X#:X+)", "X+"]


@pytest.mark.parametrize("seed", range(10))
def test_against_a_walk_from_cell_to_cell(seed, tmp_path):
    draw, workbook = random.Random(seed), openpyxl.Workbook()
    for place, column in enumerate("BCDEF", start=1):
        form = draw.choice(FORMS).replace("X", draw.choice("ABCDE"[:place]))
        for row in range(draw.randint(1, 10), draw.randint(20, 30)):
            text = form.replace("#", str(row)).replace("+", str(row + 3))
            workbook.active[f"{column}{row}"] = f"={text}"
    workbook.save(tmp_path / "book.xlsx")
    graph = FileHost(tmp_path / "book.xlsx", None).book.calculation.graph
    everything = graph.within(Area("Sheet", 1, 1, 50, 9))
    reads = {f: {g for a in graph.reads(f).areas for g in graph.within(a)} for f in everything}

    @functools.cache
    def precedents(formula):
        return {formula}.union(*map(precedents, reads[formula]))

    upstream = {formula: precedents(formula) for formula in everything}
    for formula in draw.sample(everything, 10):
        runs = graph.precedents([formula.area])
        assert {fill.formula(at) for fill, places in runs for at in places} == upstream[formula]
        readers = {each for each in everything if formula in upstream[each]} - {formula}
        assert set(graph.dependents([formula.area])) == readers
