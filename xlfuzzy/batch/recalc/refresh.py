"""Brings up to date the formulas that depend on what was written."""

from dataclasses import dataclass, field

from xlfuzzy.batch.recalc.changes import Changes
from xlfuzzy.batch.recalc.dependencies import in_order
from xlfuzzy.batch.recalc.engine import Calculator, Worked
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.words import listing


@dataclass
class Refresh:
    """New values by formula. None takes away a value that is out of date."""

    values: Worked = field(default_factory=dict)
    unsure: list[Formula] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        if not self.unsure:
            return self.notes
        return [
            *self.notes,
            f"{listing(str(formula.area) for formula in self.unsure)}: formulas that may depend "
            "on the results could not be refreshed here. Excel recalculates them when it opens "
            "the workbook; in LibreOffice press Ctrl+Shift+F9.",
        ]


def refresh(calculator: Calculator, changes: Changes) -> Refresh:
    """A formula is refreshed only if the value that Excel stored for it is first reproduced."""
    graph = calculator.graph
    ours = calculator.calls.formulas()
    solving = [formula for formula in ours if calculator.calls.reads_model(formula)]
    moved = [*solving, *in_order(calculator.stored.outdated)]
    certain = [*moved, *graph.dependents([*changes.areas, *(formula.area for formula in moved)])]
    dynamic_formulas = graph.dynamic_formulas()
    affected = list(
        dict.fromkeys(
            [
                *certain,
                *ours,
                *dynamic_formulas,
                *graph.dependents(f.area for f in dynamic_formulas),
            ]
        )
    )
    if not affected:
        return Refresh()

    others = set(affected).difference(ours)
    checked = [formula for formula in others if calculator.stored.has_value(formula)]
    before = calculator.work_out(others) if checked else {}
    wrong = [f for f in checked if f not in before or not calculator.stored.agrees(f, before[f])]
    distrusted = {*wrong, *graph.dependents(formula.area for formula in wrong)}
    after = calculator.work_out(affected, changes)

    outcome, stale = Refresh(), set(certain)
    for formula in affected:
        if formula in after and formula not in distrusted:
            outcome.values[formula] = after[formula]
            if note := calculator.calls.notes.get(formula):
                outcome.notes.append(f"{formula.area}: {note}")
        else:
            outcome.unsure.append(formula)
            if formula in stale:
                outcome.values[formula] = [None] * formula.area.size
    return outcome
