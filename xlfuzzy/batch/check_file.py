"""Reads and checks the models in a workbook file, without solving them."""

from collections.abc import Mapping
from pathlib import Path

from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.actions.check import check_models
from xlfuzzy.sheet.solving.check import Checked


def check_file(path: Path, settings: Mapping[str, object]) -> list[Checked]:
    """One `Checked` for each model, or one for the file if it is refused or has only formulas."""
    try:
        host = FileHost(path, None)
        checked = check_models(host.book, settings, needs_model=not host.has_only_formulas)
    except InputError as error:
        return [Checked(None, None, error.faults)]
    return checked or [Checked(None, "FUZZY_ formulas and no named model")]
