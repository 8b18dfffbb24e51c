"""The release zip itself."""

import zipfile

import pytest

from tests.support.live.installer import downloads
from xlfuzzy.excel.installer.release import PYTHON

# pip takes xlwings' own needs to be those of the system that it runs on.
SYSTEMS = {
    "win_amd64": ("win32", "pywin32"),
    "macosx_11_0_arm64": ("darwin", "appscript", "psutil"),
    "macosx_11_0_x86_64": ("darwin", "appscript", "psutil"),
}


@pytest.mark.parametrize("tag", SYSTEMS)
def test_every_library_is_ready_built_for_each_system(tag, release, tmp_path):
    with zipfile.ZipFile(release) as archive:
        archive.extract(next(n for n in archive.namelist() if n.endswith(".whl")), tmp_path)
    system, *more = SYSTEMS[tag]
    needs = downloads.libraries(tmp_path / release.stem, PYTHON, system)
    options = ("--only-binary", ":all:", "--platform", tag, "--python-version", PYTHON)
    wheels = downloads.pip_download(tmp_path / "wheels", *options, *needs, *more)
    assert len(list(wheels.iterdir())) >= len(needs) + len(more)
    if system == "win32":
        with zipfile.ZipFile(next(wheels.glob("xlwings-*"))) as wheel:
            dlls = {n.rpartition("/")[2][:9] for n in wheel.namelist() if n.endswith(".dll")}
        assert dlls == {"xlwings32", "xlwings64"}


def test_each_uv_is_a_program_for_its_system(release):
    starts = {
        "uv.exe": b"MZ",
        "uv-arm64": bytes.fromhex("cffaedfe0c000001"),
        "uv-x86_64": bytes.fromhex("cffaedfe07000001"),
    }
    with zipfile.ZipFile(release) as archive:
        for name, start in starts.items():
            assert archive.open(f"{release.stem}/files/{name}").read(len(start)) == start
        assert any("uv-LICENSE" in name for name in archive.namelist())
