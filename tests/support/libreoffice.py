"""Converts files with LibreOffice, as an independent check on those that we write."""

import os
import shutil
import subprocess

import pytest


def require(found, what):
    """Return `found`, or skip the test if it is missing.

    CI sets XLFUZZY_REQUIRE_LIBREOFFICE, so that these tests cannot be skipped there.
    """
    if not found:
        stop = pytest.fail if os.environ.get("XLFUZZY_REQUIRE_LIBREOFFICE") else pytest.skip
        stop(f"{what} is not installed")
    return found


class Converter:
    """Runs `soffice --convert-to`, with its profile in `folder`."""

    def __init__(self, folder):
        self.folder = folder
        self.program = require(shutil.which("soffice"), "LibreOffice")

    def convert(self, path, form="xlsx"):
        """Open a file and save it again. Returns the folder that holds only the new files."""
        out = path.parent / f"libreoffice-{path.stem}"
        profile = f"-env:UserInstallation={self.folder.as_uri()}"
        command = [self.program, profile, "--headless", "--convert-to", form, "--outdir", out, path]
        subprocess.run(command, check=True, capture_output=True, timeout=180)
        return out

    def resave(self, path):
        """The path of a copy that LibreOffice has opened and saved."""
        return self.convert(path) / f"{path.stem}.xlsx"

    def shown(self, path):
        """Each sheet's text as it appears on screen, by sheet name."""
        form = "csv:Text - txt - csv (StarCalc):59,34,76,1,,1033,false,true,true,false,false,-1"
        files = self.convert(path, form).glob("*.csv")
        return {file.stem.removeprefix(f"{path.stem}-"): file.read_text("utf-8") for file in files}
