"""Writes a linked model's plan to the user's own variable cells, and checks it there."""

import contextlib
from collections.abc import Callable, Sequence

from xlfuzzy.calc.derivation import CellForm
from xlfuzzy.calc.parsing.constants import is_typed_number
from xlfuzzy.grid.area import Area, blocks
from xlfuzzy.grid.cell import Grid, Unreadable
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.words import DO_NOT_RELY, listing, quote
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import FORMULA_RANGE
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved


def find_faults(book: Book, reading: Reading, earlier: Sequence[Reading]) -> list[Fault]:
    """The faults that keep a plan out of the variable cells.

    It also adds warnings to `reading`: of text there, and of cells that an `earlier` model shares.
    """
    faults = []
    for block in reading.link.variables.blocks if reading.link else ():
        numbers = {each.area for each in book.sheets().formulas_in(block) if is_typed_number(each)}
        places = [
            (place, what)
            for place, what in book.unwritable_cells(block)
            if what != "a formula" or not numbers.issuperset(place.items())
        ]
        places += [
            (block.overlap(merged) or merged, "the hidden part of a merged cell")
            for merged in book.merged(block)
            if block.overlap(merged) != merged.cell(0, 0)
        ]
        for place, what in places[:10]:
            message = f"the plan would go to {what} here; leave it out of the variable cells."
            faults.append(Fault(message, str(place.cell(0, 0))))
        held = enumerate(cell for row in book.read(block) for cell in row)
        texts = [
            (at, cell)
            for at, cell in held
            if isinstance(cell, str) and not cell_values.is_blank(cell)
        ]
        for at, text in texts[:5]:
            reading.warnings.append(
                f"{block.item(at)}: this variable cell holds the text {quote(text)}, and a plan "
                "replaces it."
            )
        others = (each for other in earlier if other.link for each in other.link.variables.blocks)
        if shared := next(filter(None, map(block.overlap, others)), None):
            reading.warnings.append(
                f"{shared}: an earlier model has these variable cells too, and this one's plan "
                "replaces that one's there."
            )
    return faults


def write_plans(book: Book, solved: Sequence[Solved]) -> None:
    """Write every linked model's plan, or restore all the cells if any write fails.

    With no plan the cells are left as they are, for they are the user's.
    """
    plans: list[tuple[Area, list[float]]] = []
    for each in solved:
        link, plan = each.reading.link, iter(each.result.variables.values())
        for block in link.variables.blocks if link and each.result.has_plan else ():
            plans.append((block, [next(plan) for _ in range(block.size)]))
    before = [(block, [cell for row in book.read(block) for cell in row]) for block, _ in plans]
    try:
        for block, amounts in plans:
            book.write(block, amounts)
    except BaseException:
        for block, held in before:
            with contextlib.suppress(Exception):
                book.write(
                    block, [cell if isinstance(cell, float | str) else None for cell in held]
                )
        raise


def confirm_plans(solved: Sequence[Solved], read: Callable[[Area], Grid]) -> list[str]:
    """A warning if the workbook's formulas, with the plans in place, disagree with the models.

    `read` gives recalculated values. A model whose cells a later plan overwrote is skipped.
    """
    differing, later = [], list[Area]()
    for each in reversed(solved):
        link, plan = each.reading.link, list(each.result.variables.values())
        if link is None or not each.result.has_plan:
            continue
        is_replaced = any(
            block.overlap(other) for block in link.variables.blocks for other in later
        )
        later += link.variables.blocks
        forms = [] if is_replaced else link.forms_in_cells
        found = {
            cell: value
            for area in _areas_of(each.reading, forms)
            for cell, value in zip(
                area.items(), (v for row in read(area) for v in row), strict=True
            )
        }
        differing += link.derivation.differing(forms, plan, found)
        differing += (form.cell for form in forms if isinstance(found[form.cell], Unreadable))
    if not differing:
        return []
    return [
        f"{listing(map(str, differing))}: with the plan in place, this gives another value than "
        f"xlfuzzy derived from its formulas, so {DO_NOT_RELY}. Look for a macro's "
        "function or a circular reference behind it."
    ]


def _areas_of(reading: Reading, forms: Sequence[CellForm]) -> list[Area]:
    """A few areas that hold these forms' cells, as each is a call to the spreadsheet."""
    cells, inputs = {form.cell for form in forms}, reading.ranges.input_cells
    holders = (area for key, area in inputs.items() if FORMULA_RANGE.fullmatch(key))
    named = [area for area in holders if not cells.isdisjoint(area.items())]
    return [*named, *blocks(cells.difference(*(area.items() for area in named)))]
