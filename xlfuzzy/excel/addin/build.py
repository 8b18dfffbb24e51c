"""Builds the add-in from the installed xlwings, whose VBA works only with its own version."""

import io
import re
import tempfile
import zipfile
from importlib import metadata, resources
from pathlib import Path

from xlfuzzy import __version__
from xlfuzzy.excel.addin import wrappers
from xlfuzzy.model.errors import InputError

_BASE = "quickstart_addin_ribbon.xlam"
_RIBBON = "customUI/customUI.xml"
_STAMP = re.compile(r"'Built by xlfuzzy (\S+) for xlwings (\S+)")

# As it comes, xlwings lets the open workbook choose the interpreter, add its folder to the import
# path and bring Python code in its sheets, and it puts the workbook's name in a shell command.
_PATCHES = {
    'PROJECT_NAME As String = "myaddin"': 'PROJECT_NAME As String = "xlfuzzy"',
    "ActiveWorkbook": "ThisWorkbook",
    'Optional source As String = ""': 'Optional source As String = "user"',
    '"ADD_WORKBOOK_TO_PYTHONPATH", "true"': '"ADD_WORKBOOK_TO_PYTHONPATH", "false"',
    # Excel's present folder is often the workbook's, and -c would import from there.
    " -B -c ": " -B -P -c ",
    "= ToPosixPath(PYTHON_MAC)": "= XlfuzzyMacPython(PYTHON_MAC)",
}


def xlwings_file(name: str) -> Path:
    """Found without importing xlwings, which a broken installation may not allow."""
    return Path(str(metadata.distribution("xlwings").locate_file(f"xlwings/{name}")))


def our_modules() -> dict[str, str]:
    files = resources.files(__package__).joinpath("vba").iterdir()
    written = {
        file.name[:-4]: file.read_text("ascii") for file in files if file.name.endswith(".bas")
    }
    made = {"FuzzyFormulas": wrappers.wrappers(), "FuzzyHelp": wrappers.help_module()}
    return dict(sorted((written | made).items()))


def build() -> bytes:
    import pyopenvba

    with tempfile.TemporaryDirectory() as folder, pyopenvba.ExcelFile(xlwings_file(_BASE)) as addin:
        addin.set_module("xlwings", _patched(addin.get_module("xlwings")))
        project = addin.vba_project()
        project.delete_module("RibbonMyAddin")
        for name, source in our_modules().items():
            project.add_module(name, "\r\n".join([*source.splitlines(), ""]))
        # Unused, and missing on some Macs, where it would stop the whole project.
        addin.remove_reference("MSForms")
        addin.save(path := Path(folder, "built.xlam"))
        return _with_ribbon(path.read_bytes())


def built_with(path: Path) -> tuple[str, str] | None:
    """The versions of xlfuzzy and xlwings that built an add-in, or None if it is not ours."""
    # Loaded late, so that doctor runs without it.
    import pyopenvba

    try:
        with pyopenvba.ExcelFile(path) as addin:
            found = _STAMP.search(addin.get_module("xlwings"))
    except Exception:
        return None
    return (found[1], found[2]) if found else None


def _patched(source: str) -> str:
    version = metadata.version("xlwings")
    for old, new in _PATCHES.items():
        if old not in source:
            raise InputError(
                f"xlwings {version} is not a version that this xlfuzzy can build an add-in from. "
                'Run: pip install "xlwings>=0.37.8,<0.38"'
            )
        source = source.replace(old, new)
    return f"{source.rstrip()}\r\n'Built by xlfuzzy {__version__} for xlwings {version}\r\n"


def _with_ribbon(data: bytes) -> bytes:
    ribbon, buffer = resources.files(__package__).joinpath("ribbon.xml").read_bytes(), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            part = ribbon if name == _RIBBON else old.read(name)
            new.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
