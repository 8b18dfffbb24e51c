"""The name and file type of an output workbook."""

from pathlib import Path

from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.model.errors import InputError

_OPEN_XML = "application/vnd.openxmlformats-officedocument.spreadsheetml"
CONTENT_TYPES = {
    ".xlsx": f"{_OPEN_XML}.sheet.main+xml",
    ".xltx": f"{_OPEN_XML}.template.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xltm": "application/vnd.ms-excel.template.macroEnabled.main+xml",
}
_WITH_MACROS = (".xlsm", ".xltm")
_MACRO_PARTS = frozenset({"vbaProject", "xlMacrosheet", "xlIntlMacrosheet"})


def output_name(source: Path, tag: str) -> str:
    """The default name of an output, such as NAME.solved.xlsx for the `tag` "solved"."""
    return f"{source.stem}.{tag}{'.xlsm' if source.suffix.lower() in _WITH_MACROS else '.xlsx'}"


def set_file_type(workbook: Workbook, target: Path) -> None:
    """Declare the file type that the target's ending stands for, or raise InputError if it cannot.

    Excel will not open a file whose ending differs from the type that it declares.
    """
    ending, package = target.suffix.lower(), workbook.package
    if ending not in CONTENT_TYPES:
        raise InputError(f"{target} cannot hold a workbook; end its name in .xlsx or .xlsm.")
    has_macros = any(
        relationship.kind in _MACRO_PARTS for relationship in package.relationships(workbook.part)
    )
    if has_macros and ending not in _WITH_MACROS:
        raise InputError(f"{target} cannot hold this workbook's macros; end its name in .xlsm.")
    package.set_content_type(workbook.part, CONTENT_TYPES[ending])
