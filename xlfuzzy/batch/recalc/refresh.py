"""Brings up to date the formulas that depend on what was written."""

from dataclasses import dataclass, field

from xlfuzzy.batch.recalc.changes import Changes
from xlfuzzy.batch.recalc.dependencies import in_order
from xlfuzzy.batch.recalc.engine import FormulaEngine, FormulaValues
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.words import listing


@dataclass
class RefreshOutcome:
    """The values to store in a file after its results are written, and warnings about them.

    In `values`, None clears a value that is out of date.
    `not_refreshed` lists the formulas that are left for Excel to calculate.
    """

    values: FormulaValues = field(default_factory=dict)
    not_refreshed: list[Formula] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        if not self.not_refreshed:
            return self.notes
        cells = listing(str(formula.area) for formula in self.not_refreshed)
        return [
            *self.notes,
            f"{cells}: formulas that may depend on the results could not be refreshed here. Excel "
            "recalculates them when it opens the workbook; in LibreOffice press Ctrl+Shift+F9.",
        ]


def refresh(engine: FormulaEngine, changes: Changes) -> RefreshOutcome:
    """Evaluate again the formulas that may depend on the changes.

    A formula is refreshed only if the value that Excel stored for it is first reproduced.
    """
    graph = engine.graph
    ours = engine.calls.formulas()
    solving = [formula for formula in ours if engine.calls.reads_model(formula)]
    outdated = [*solving, *in_order(engine.stored.outdated)]
    certain = [
        *outdated,
        *graph.dependents([*changes.areas, *(formula.area for formula in outdated)]),
    ]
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
        return RefreshOutcome()

    others = set(affected).difference(ours)
    checked = [formula for formula in others if engine.stored.has_value(formula)]
    before = engine.evaluate(others) if checked else {}
    wrong = [f for f in checked if f not in before or not engine.stored.agrees(f, before[f])]
    distrusted = {*wrong, *graph.dependents(formula.area for formula in wrong)}
    after = engine.evaluate(affected, changes)

    outcome, stale = RefreshOutcome(), set(certain)
    for formula in affected:
        if formula in after and formula not in distrusted:
            outcome.values[formula] = after[formula]
            if note := engine.calls.notes.get(formula):
                outcome.notes.append(f"{formula.area}: {note}")
        else:
            outcome.not_refreshed.append(formula)
            if formula in stale:
                outcome.values[formula] = [None] * formula.area.size
    return outcome
