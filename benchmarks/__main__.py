"""Measures each piece of work beside its yardstick, checks the answers, and prints the ratios."""

import argparse
import compileall
import os
import platform
import tempfile
from importlib import metadata
from pathlib import Path

from benchmarks import clicking, files, importing, solving
from benchmarks.measure import ROOT

GROUPS = {
    "sweep": solving.sweep,
    "max-min": solving.max_min,
    "start": files.start,
    "dense": files.dense,
    "jobs": files.jobs,
    "growth": files.growth,
    "import": importing.importing,
    "calls": clicking.calls,
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    chosen = parser.parse_args().groups or list(GROUPS)
    for unknown in set(chosen) - set(GROUPS):
        parser.error(f"{unknown} is not one of {', '.join(GROUPS)}")
    # The test extra brings defusedxml, which a plain install lacks and which slows openpyxl.
    os.environ["OPENPYXL_DEFUSEDXML"] = "False"
    # As pip does when it installs.
    compileall.compile_dir(ROOT / "xlfuzzy", quiet=1)
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in ("pulp", "highspy"))
    cores = f"{os.cpu_count()} {platform.machine()} cores"
    print(f"Python {platform.python_version()}, {versions}, {cores}")
    print("\n| Work | Compared with | Ratio | Target | Met |\n|---|---|---|---|---|")
    for name in chosen:
        with tempfile.TemporaryDirectory() as folder:
            for row in GROUPS[name](Path(folder)):
                print(row, flush=True)


if __name__ == "__main__":
    main()
