"""These tests build the release zip and download its libraries, so they run only on request."""

import os
import shutil
import subprocess

import pytest

from tests.support.live.installer.on_posix import OnPosix
from tests.support.live.installer.on_wine import OnWine
from xlfuzzy.excel.installer.release import build_release


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """The path of a newly built release zip."""
    if not os.environ.get("XLFUZZY_TEST_RELEASE"):
        pytest.skip("takes some minutes and the network; set XLFUZZY_TEST_RELEASE=1")
    missing = [name for name in ("wine", "ld", "unzip", "pgrep") if not shutil.which(name)]
    assert not missing, "first install wine, wine64, binutils, unzip and procps"
    return build_release(tmp_path_factory.mktemp("dist"))


def _computer(kind, release, folder):
    """Yield a simulated computer, with the release unzipped in a home folder of an awkward name."""
    home = folder / "Zoë O'Neil (été) & co"
    (home / "Téléchargements").mkdir(parents=True)
    subprocess.run(["unzip", "-q", release, "-d", home / "Téléchargements"], check=True)
    computer = kind(folder, home, home / "Téléchargements" / release.stem)
    yield computer
    computer.close()


@pytest.fixture(scope="session")
def windows(release, tmp_path_factory):
    yield from _computer(OnWine, release, tmp_path_factory.mktemp("windows"))


@pytest.fixture(scope="session")
def mac(release, tmp_path_factory):
    yield from _computer(OnPosix, release, tmp_path_factory.mktemp("mac"))
