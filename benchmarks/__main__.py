"""Measures each piece of work beside its yardstick, checks the answers, and prints the ratios."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
import time
from importlib import metadata
from pathlib import Path

from benchmarks import blank_ranges, clicking, files, importing, linking, solving, stress, workbooks
from benchmarks.confidence import speed
from benchmarks.made_up import FAMILY
from benchmarks.measure import ROOT
from benchmarks.spread import Spread, by_kind

# Each is given a folder, and yields rows of the table. The folder is empty, but for `mps`.
PARTS = {
    "crisp": solving.crisp,
    "mps": solving.mps,
    "sweep": solving.sweep,
    "max-min": solving.max_min,
    "stress": stress.stress,
    "confidence": speed.whole_command,
    "scenarios": speed.beside_scenarios,
    "start": files.start,
    "dense": files.dense,
    "jobs": files.jobs,
    "growth": files.growth,
    "ledger": workbooks.ledger,
    "long-form": workbooks.long_form,
    "link": linking.linking,
    "blank": blank_ranges.blank_ranges,
    "import": importing.importing,
    "calls": clicking.calls,
}


def main() -> None:
    chosen, mps = _arguments()
    # The test extra brings defusedxml, which a plain install lacks and which slows openpyxl.
    os.environ["OPENPYXL_DEFUSEDXML"] = "False"
    # As pip does when it installs.
    compileall.compile_dir(ROOT / "xlfuzzy", quiet=1)
    pulp, highspy = (metadata.version(name) for name in ("pulp", "highspy"))
    print(
        f"Measured with Python {platform.python_version()}, PuLP {pulp} and highspy {highspy}, "
        f"on {os.cpu_count()} {platform.machine()} cores under {platform.system()}."
    )
    print("\n| Work | Compared with | Ratio | Target | Met |\n|---|---|---|---|---|")
    rows = []
    for name in chosen:
        began = time.perf_counter()
        with tempfile.TemporaryDirectory() as folder:
            for row in PARTS[name](mps if name == "mps" else Path(folder)):
                print(row, flush=True)
                rows.append(row)
        print(f"{name} took {time.perf_counter() - began:.0f} s", file=sys.stderr)
    if spreads := [row for row in rows if isinstance(row, Spread) and row.column]:
        print(f"\n{by_kind(spreads, list(FAMILY))}")


def _arguments() -> tuple[list[str], Path | None]:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--mps", type=Path, metavar="FOLDER", help="a folder of .mps files")
    given = parser.parse_intermixed_args()
    for unknown in set(given.parts) - set(PARTS):
        parser.error(f"{unknown} is not one of {', '.join(PARTS)}")
    if given.mps is None:
        if "mps" in given.parts:
            parser.error("the part mps needs --mps FOLDER")
        return given.parts or [name for name in PARTS if name != "mps"], None
    if not any(given.mps.glob("*.mps")):
        parser.error(f"{given.mps} holds no .mps file; unpack any that end in .gz")
    return list(dict.fromkeys([*(given.parts or PARTS), "mps"])), given.mps


if __name__ == "__main__":
    main()
