"""Builds the release zip: our wheel, the scripts, and uv for each system, which fetches Python."""

import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from importlib import resources
from pathlib import Path

from xlfuzzy import __version__

PYTHON = "3.13"
UV = "uv==0.13.15"

_CLONE = Path(__file__).parents[3]
# Windows on ARM runs the x64 programs.
_UV_PLATFORMS = {
    "uv.exe": "win_amd64",
    "uv-arm64": "macosx_14_0_arm64",
    "uv-x86_64": "macosx_14_0_x86_64",
}
_SCRIPTS = {
    "Install on Windows.cmd": "install.cmd",
    "Check on Windows.cmd": "check.cmd",
    "Uninstall on Windows.cmd": "uninstall.cmd",
    "Install on Mac.command": "install.sh",
    "Check on Mac.command": "check.sh",
    "Uninstall on Mac.command": "uninstall.sh",
    "Read me.txt": "read_me.txt",
    "files/mac.sh": "mac.sh",
    "files/start.py": "start.py.txt",
}
_UNIX, _FILE_MODE, _EXECUTABLE_MODE = 3, 0o100644, 0o100755


def build_release(folder: Path) -> Path:
    """Build the release zip in this folder, and return its path."""
    if not (_CLONE / "pyproject.toml").is_file():
        sys.exit("A release is built from a clone of the repository. Run this in one.")
    name = f"xlfuzzy-{__version__}"
    with tempfile.TemporaryDirectory() as work:
        files = dict([*_scripts(), *_wheel(Path(work)), *_uv(Path(work))])
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path := folder / f"{name}.zip", "w") as archive:
        for file, data in files.items():
            entry = zipfile.ZipInfo(f"{name}/{file}")
            mode = _EXECUTABLE_MODE if file.endswith(".command") else _FILE_MODE
            entry.create_system, entry.external_attr = _UNIX, mode << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return path


def _scripts() -> Iterator[tuple[str, bytes]]:
    """The name and bytes of each script, with versions filled in and its system's line endings."""
    for name, source in _SCRIPTS.items():
        text = resources.files(__package__).joinpath("scripts", source).read_text("ascii")
        text = text.replace("@PYTHON@", PYTHON).replace("@VERSION@", __version__)
        ending = "\r\n" if name.endswith((".cmd", ".txt")) else "\n"
        yield name, text.replace("\n", ending).encode("ascii")


def _wheel(work: Path) -> Iterator[tuple[str, bytes]]:
    """Build our wheel, and yield it and our licence as files of the zip."""
    _pip("wheel", "--wheel-dir", work / "ours", _CLONE)
    (wheel,) = (work / "ours").iterdir()
    yield f"files/{wheel.name}", wheel.read_bytes()
    yield "files/LICENSE", (_CLONE / "LICENSE").read_bytes()


def _uv(work: Path) -> Iterator[tuple[str, bytes]]:
    """Download uv for each system, and yield its programs and licences as files of the zip."""
    for name, platform in _UV_PLATFORMS.items():
        _pip("download", "--only-binary", ":all:", "--platform", platform, "-d", work / name, UV)
        (wheel,) = (work / name).iterdir()
        with zipfile.ZipFile(wheel) as archive:
            for part in archive.namelist():
                if part.endswith(("/scripts/uv", "/scripts/uv.exe")):
                    yield f"files/{name}", archive.read(part)
                elif "/licenses/" in part:
                    yield f"files/uv-{Path(part).name}", archive.read(part)


def _pip(step: str, *arguments: str | Path) -> None:
    if subprocess.run(
        [sys.executable, "-m", "pip", step, "-q", "--no-deps", *arguments]
    ).returncode:
        sys.exit(f"pip {step} failed, as it says above, so no release was built.")
