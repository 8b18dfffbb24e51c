"""`xlfuzzy addin`: installs, removes or builds the Excel add-in."""

from argparse import Namespace
from pathlib import Path

from xlfuzzy.batch import saving
from xlfuzzy.cli.console import say
from xlfuzzy.excel.addin import install
from xlfuzzy.excel.addin.build import build, modules_in
from xlfuzzy.excel.addin.paths import require_install_paths
from xlfuzzy.excel.connection import ADDIN_NAME
from xlfuzzy.model.errors import InputError


def run(arguments: Namespace) -> int:
    if arguments.step == "build":
        lines = [_build(Path(arguments.file))]
    else:
        step = install.install if arguments.step == "install" else install.remove
        lines = step(require_install_paths())
    say(*lines)
    return 0


def _build(path: Path) -> str:
    """Build the add-in at this path, but never over another add-in. Returns the message."""
    if path.suffix.lower() != ".xlam":
        raise InputError(f"{path} cannot hold an add-in; end its name in .xlam.")
    if path.is_file() and path.stat().st_size and not modules_in(path):
        raise InputError(f"{path} is another add-in, and is kept; choose another name.")
    saving.save(path, build())
    return f"Built {path}. It works under the name {ADDIN_NAME}, after `xlfuzzy addin install`."
