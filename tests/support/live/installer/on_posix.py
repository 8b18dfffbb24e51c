"""A Mac user's computer, as far as Linux can play one: the real scripts, with Linux's uv."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

from tests.support.live.installer import downloads
from xlfuzzy.excel.installer.release import PYTHON, UV

_VERSION = "{}.{}".format(*sys.version_info)
_SKIPPED = {"site-packages", "dist-packages", "test", "__pycache__", "idlelib", "ensurepip"}
_AS_ON_A_MAC = """
import sys
from importlib.machinery import PathFinder

class Finder:
    def find_spec(self, name, path, target=None):
        if name == "xlfuzzy.excel.addin.paths":
            spec = PathFinder.find_spec(name, path)
            self.code, spec.loader = spec.loader.get_code(name), self
            return spec

    def create_module(self, spec):
        pass

    def exec_module(self, places):
        exec(self.code, vars(places))
        places.find_install_paths.__defaults__ = ("darwin",)

sys.meta_path.insert(0, Finder())
"""


class OnPosix:
    """A home folder with the unzipped release, in which the Mac installer can run offline."""

    system, ending, launcher = "Mac", "command", "xlfuzzy"

    def __init__(self, folder, home, unzipped):
        self.home, self.unzipped, self._folder = home, unzipped, folder
        library = home / "Library"
        self.root = library / "Application Support/xlfuzzy"
        content = library / "Group Containers/UBF8T346G9.Office/User Content.localized"
        self.addin = content / "Startup.localized/Excel/xlfuzzy.xlam"
        self.config = library / "Containers/com.microsoft.Excel/Data/xlfuzzy.conf"
        needs = downloads.libraries(unzipped, _VERSION, "linux")
        self.wheels = downloads.pip_download(folder / "wheels", "--only-binary", ":all:", *needs)
        self.python_archive = folder / "python.tar.gz"
        listed = downloads.offer_python(
            folder, _this_python(), sys.version_info[:3], "linux", "gnu"
        )
        (folder / "index").mkdir()
        self._variables = {"PATH": "/usr/bin:/bin", "HOME": str(home), "LC_ALL": "C.UTF-8"}
        self._variables |= downloads.variables(listed, self.wheels, folder / "index")
        with zipfile.ZipFile(next(downloads.pip_download(folder / "uv", UV).iterdir())) as wheel:
            (uv,) = (name for name in wheel.namelist() if name.endswith("/scripts/uv"))
            (unzipped / f"files/uv-{os.uname().machine}").write_bytes(wheel.read(uv))
        installer = unzipped / "Install on Mac.command"
        installer.write_text(installer.read_text().replace(PYTHON, _VERSION))

    def run(self, *command):
        done = subprocess.run(
            command,
            env=self._variables,
            cwd=self.home,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=900,
        )
        return done.returncode, done.stdout

    def double_click(self, name, folder=None):
        return self.run((folder or self.unzipped) / name)

    def xlfuzzy(self, *arguments):
        return self.run(self.root / self.launcher, *arguments)

    @property
    def python(self):
        return self.config.read_text("utf-8").splitlines()[1].split('"')[3]

    def open_excel(self):
        """A process with Excel's name. It ends when its input does."""
        excel = shutil.copy(shutil.which("cat"), self._folder / "Microsoft Excel")
        return subprocess.Popen([excel], stdin=subprocess.PIPE, text=True)

    def close(self):
        pass


def _this_python():
    """A copy of the running Python, in which xlfuzzy takes the Mac's folders for its own."""
    standard = Path(sysconfig.get_path("stdlib"))
    files = {
        f"lib/python{_VERSION}/{path.relative_to(standard)}": path
        for path in standard.rglob("*")
        if path.is_file() and path.suffix != ".a"
        if not _SKIPPED & set(path.relative_to(standard).parts)
    }
    return files | {
        f"bin/python{_VERSION}": Path(sys.executable).resolve(),
        f"lib/python{_VERSION}/sitecustomize.py": _AS_ON_A_MAC.encode(),
    }
