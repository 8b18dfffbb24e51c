"""Builds the add-in: our VBA and ribbon in xlwings' blank file, for the installed xlwings' DLL."""

import io
import tempfile
import zipfile
from importlib import metadata, resources
from pathlib import Path

from xlfuzzy.model.errors import InputError

_BLANK_ADDIN = "xlwings/quickstart_addin_ribbon.xlam"
_RIBBON = "customUI/customUI.xml"
_DOCUMENT_MODULES = ("ThisWorkbook", "Sheet2")


def our_modules() -> dict[str, str]:
    """The source of all our VBA, by file name. A .bas is a standard module, and a .cls a class."""
    # Loaded late like pyopenvba, so that doctor and remove run without the solver.
    from xlfuzzy.excel.addin.generated import generated_modules

    version = metadata.version("xlwings")
    written = {
        file.name: file.read_text("ascii").replace("{xlwings}", version)
        for file in resources.files(__package__).joinpath("vba").iterdir()
        if file.name.endswith((".bas", ".cls"))
    }
    return dict(sorted((written | generated_modules()).items()))


def build(modules: dict[str, str] | None = None) -> bytes:
    """The bytes of the .xlam, with these VBA modules or else ours.

    None of xlwings' own VBA is kept: any workbook could call it, and so run any program.
    """
    import pyopenvba

    with tempfile.TemporaryDirectory() as folder, pyopenvba.ExcelFile(_blank_addin()) as addin:
        project = addin.vba_project()
        for name in sorted(set(addin.module_names()) - set(_DOCUMENT_MODULES)):
            project.delete_module(name)
        for file, text in (modules or our_modules()).items():
            name, source = file[:-4], "\r\n".join([*text.splitlines(), ""])
            if file.endswith(".cls"):
                source = pyopenvba.synthesize_class_header(name) + source
                project.add_module(name, source, kind=pyopenvba.VBAModuleKind.other)
            else:
                project.add_module(name, source)
        # Unused, and missing on some Macs, where it would stop the whole project.
        addin.remove_reference("MSForms")
        addin.save(path := Path(folder, "built.xlam"))
        return _with_ribbon(path.read_bytes())


def modules_in(path: Path) -> dict[str, str] | None:
    """The VBA of an add-in that any xlfuzzy built. None if it is damaged, or not ours."""
    import pyopenvba

    try:
        with pyopenvba.ExcelFile(path) as addin:
            found: dict[str, str] = addin.vba_modules()
    except Exception:
        return None
    return found if "FuzzyFormulas" in found else None


def is_current(modules: dict[str, str]) -> bool:
    """Whether this xlfuzzy would build the same VBA as these modules."""
    return all(
        modules.get(file[:-4], "").replace("\r\n", "\n").endswith(text)
        for file, text in our_modules().items()
    )


def _blank_addin() -> Path:
    """The path of xlwings' blank add-in.

    It is found without importing xlwings, which a broken installation may not allow.
    """
    path = Path(str(metadata.distribution("xlwings").locate_file(_BLANK_ADDIN)))
    if not path.is_file():
        raise InputError(f"{path} is missing, so xlwings is damaged. Install xlfuzzy again.")
    return path


def _with_ribbon(data: bytes) -> bytes:
    """The add-in with our ribbon in the place of xlwings'."""
    ribbon, buffer = resources.files(__package__).joinpath("ribbon.xml").read_bytes(), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            part = ribbon if name == _RIBBON else old.read(name)
            new.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
