"""Opens a workbook file, or says what it is instead and what to do about it."""

from pathlib import Path

from xlfuzzy.batch.xlsx.package import DAMAGED, Package, reporting_damage
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.xml.markup import MAIN
from xlfuzzy.model.errors import InputError

MOST_UNPACKED_BYTES = 2**30

_SAVE_AS = "open it in Excel or LibreOffice, and save it as an Excel Workbook (.xlsx)."
_OLD_OFFICE = bytes.fromhex("d0cf11e0a1b11ae1")


def load(path: Path) -> bytes:
    """A file's bytes. Raises InputError if it cannot be read or is too large."""
    try:
        if path.is_dir():
            raise InputError("this is a folder; name a workbook in it.")
        if path.stat().st_size > MOST_UNPACKED_BYTES:
            raise InputError(_too_large(path.stat().st_size))
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("there is no such file; check its name and its folder.") from None
    except PermissionError:
        raise InputError(
            "this file cannot be read. Close it in other programs, and check that you may open it."
        ) from None
    except OSError as error:
        raise InputError(
            f"this file cannot be read ({error.strerror}); copy it elsewhere."
        ) from None


def open_workbook(data: bytes) -> Workbook:
    """The workbook in these bytes. Raises InputError for any other kind of file."""
    if not data.startswith(b"PK"):
        raise InputError(_not_a_zip(data))
    with reporting_damage():
        package = Package(data)
        if package.size > MOST_UNPACKED_BYTES:
            raise InputError(_too_large(package.size))
        package.check()
        if "mimetype" in package:
            raise InputError(f"this is an OpenDocument (.ods) file; {_SAVE_AS}")
        if "xl/workbook.bin" in package:
            raise InputError(f"this is a binary (.xlsb) workbook; {_SAVE_AS}")
        if "[Content_Types].xml" not in package:
            raise InputError(
                "this is a zip file but no workbook; unpack it, or name an .xlsx file."
            )
        workbook = Workbook(package)
        tag = str(package.tree(workbook.part).tag)
        if tag.endswith("}workbook") and tag != MAIN + "workbook":
            raise InputError(f"this is a Strict Open XML workbook; {_SAVE_AS}")
        if not workbook.sheets:
            raise InputError("this file has no worksheets; name an Excel workbook (.xlsx).")
        if any(sheet.part not in package for sheet in workbook.sheets.values()):
            raise InputError(DAMAGED)
        return workbook


def _not_a_zip(data: bytes) -> str:
    """The message for a file that is not a zip archive, as every .xlsx file is."""
    if not data:
        return "this file is empty. Copy or download it again, or save it again from Excel."
    if not data.startswith(_OLD_OFFICE):
        return (
            "this is not an Excel workbook. A .csv or text file has no named ranges: "
            "run `xlfuzzy new FILE`, and paste your numbers into that template."
        )
    if "EncryptedPackage".encode("utf-16-le") in data:
        return (
            "this workbook is protected by a password. Save a copy without one "
            "(File > Info > Protect Workbook > Encrypt with Password), and solve that."
        )
    return f"this is an old-style (.xls) workbook; {_SAVE_AS}"


def _too_large(size: int) -> str:
    return (
        f"this workbook unpacks to {size / 2**20:,.0f} MB, and the most is "
        f"{MOST_UNPACKED_BYTES // 2**20:,} MB. Move the model to a workbook of its own."
    )
