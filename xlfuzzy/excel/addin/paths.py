"""Where the add-in and its settings go on Windows and on macOS."""

import csv
import locale
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from xlfuzzy.excel.connection import ADDIN_NAME
from xlfuzzy.model.errors import InputError

NO_EXCEL = (
    "the add-in needs Excel for Windows or for Mac. On this system, `xlfuzzy solve`, `compare`, "
    "`link` and `import` work on workbook files and compute their FUZZY_ formulas, and "
    "`xlfuzzy addin build FILE` builds the add-in."
)


@dataclass(frozen=True)
class InstallPaths:
    """The paths of an installed add-in's files, on one platform.

    `interpreter_setting` is the setting in `config` that names Python, and `encoding` is that
    file's. `script` is the AppleScript through which Excel for Mac starts Python.
    """

    addin: Path
    config: Path
    interpreter_setting: str
    encoding: str
    script: Path | None = None

    def settings(self) -> dict[str, str]:
        """The settings in the config file, by upper-case name. Empty if there is no file."""
        if not self.config.is_file():
            return {}
        lines = self.config.read_text(self.encoding, "replace").splitlines()
        return {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) == 2}

    @property
    def is_open_in_excel(self) -> bool:
        """Whether Excel has the add-in open, going by its lock file."""
        return self.addin.with_name(f"~${self.addin.name}").exists()

    @property
    def key(self) -> str:
        """The secret that Python shows to the VBA. Empty if there is none."""
        key = self.settings().get("KEY", "")
        return key if re.fullmatch("[0-9a-f]{32}", key) else ""


def find_install_paths(platform: str | None = None) -> InstallPaths | None:
    """The paths for this user, or None on a platform that has no Excel."""
    platform = platform or sys.platform
    if platform == "win32":
        home = Path(os.environ.get("USERPROFILE") or Path.home())
        roaming = Path(os.environ.get("APPDATA") or home / "AppData" / "Roaming")
        addin = roaming / "Microsoft" / "Excel" / "XLSTART" / ADDIN_NAME
        config = home / ".xlfuzzy" / "xlfuzzy.conf"
        return InstallPaths(addin, config, "INTERPRETER_WIN", locale.getencoding())
    if platform != "darwin":
        return None
    library = Path.home() / "Library"
    content = library / "Group Containers" / "UBF8T346G9.Office" / "User Content.localized"
    return InstallPaths(
        content / "Startup.localized" / "Excel" / ADDIN_NAME,
        library / "Containers" / "com.microsoft.Excel" / "Data" / "xlfuzzy.conf",
        "INTERPRETER_MAC",
        "utf-8",
        library / "Application Scripts" / "com.microsoft.Excel" / "xlfuzzy.applescript",
    )


def require_install_paths() -> InstallPaths:
    """The paths for this user. Raises InputError on a platform that has no Excel."""
    if paths := find_install_paths():
        return paths
    raise InputError(NO_EXCEL)
