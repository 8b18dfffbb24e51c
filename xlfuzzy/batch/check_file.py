"""Reads and checks the models in a workbook file, without solving them."""

from collections.abc import Mapping
from pathlib import Path

from xlfuzzy.batch.revision import Revision
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.solving.check import Checked, check_reading


def check_file(path: Path, settings: Mapping[str, object]) -> list[Checked]:
    try:
        book = Revision(path, None).book
        if book.has_only_formulas:
            return [Checked(None, "FUZZY_ formulas and no named model")]
        return [check_reading(reading) for reading in read_models(book, settings)]
    except InputError as error:
        return [Checked(None, None, error.faults)]
