"""The commands and their flags."""

import argparse
from typing import NoReturn

from xlfuzzy import __version__
from xlfuzzy.model.words import printable, share

_STATUS = "Exit status: 0 every model has a plan; 1 some model has none; 2 bad input or usage."


class _CommandParser(argparse.ArgumentParser):
    """Keeps control characters out of its errors, which may repeat the names of files."""

    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def build_parser() -> argparse.ArgumentParser:
    """The parser for every command."""
    parser = _CommandParser(
        "xlfuzzy",
        description="Fuzzy linear programming for Excel workbooks.",
        epilog=_STATUS,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"xlfuzzy {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        # A short form that works today would break when a later flag begins the same way.
        return commands.add_parser(name, help=text, description=text, allow_abbrev=False)

    solve = command("solve", "Solve the models in workbooks, and write the results into them.")
    _add_solve_flags(solve, "solved")
    _add_solve_flags(
        command("compare", "Solve by every method that applies, side by side."), "compared"
    )
    _add_input_flags(
        command("check", "Find what is wrong with the models, without solving or writing.")
    )
    _add_new_flags(command("new", "Make a workbook from a template."))
    _add_link_flags(
        command("link", "Add a fuzzy model that points at each of a workbook's Solver models.")
    )
    _add_import_flags(
        command("import", "Add a copy of each of a workbook's Solver models, as a matrix.")
    )
    _add_addin_steps(command("addin", "Install, remove or build the Excel add-in."))
    doctor = command("doctor", "Check the installation, and say how to mend what is wrong.")
    doctor.add_argument(
        "--excel", action="store_true", help="also try the add-in, in an Excel of its own"
    )
    return parser


def _add_input_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a workbook, folder or pattern")
    parser.add_argument("--json", action="store_true", help="print one JSON line for each model")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        type=_setting,
        metavar="KEY=VALUE",
        help="use this in place of the workbook's setting, such as method=weighted",
    )


def _add_solve_flags(parser: argparse.ArgumentParser, tag: str) -> None:
    parser.epilog = _STATUS
    _add_input_flags(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help=f"the file to write, or a folder (default: NAME.{tag}.xlsx beside the input)",
    )
    where.add_argument("--in-place", action="store_true", help="write into the workbook itself")
    where.add_argument("--no-write", action="store_true", help="only print the results")
    parser.add_argument(
        "--jobs", type=_count, default=1, metavar="N", help="solve N workbooks at a time"
    )
    parser.add_argument(
        "--summary", metavar="FILE", help="also list every result in this .xlsx or .csv file"
    )


def _add_new_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the workbook to make")
    parser.add_argument("--example", metavar="NAME", help="a worked model, such as concrete_plant")
    for noun, letter in (("variables", "N"), ("objectives", "K"), ("constraints", "M")):
        parser.add_argument(
            f"--{noun}", type=_count, metavar=letter, help=f"room for {letter} {noun}"
        )
    parser.add_argument(
        "--decision-makers", type=_count, metavar="P", help="add pairwise comparisons for P people"
    )


def _add_import_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a workbook with a Solver or OpenSolver model")
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="the file to write (default: NAME.fuzzy.xlsx)"
    )
    parser.add_argument(
        "--tolerance",
        type=_share,
        default=0.0,
        metavar="SHARE",
        help="let each inequality be overrun by this share of its limit, such as 10%%",
    )


def _add_link_flags(parser: argparse.ArgumentParser) -> None:
    _add_import_flags(parser)
    parser.add_argument(
        "--vague",
        action="append",
        default=[],
        type=_spread,
        metavar="CELLS=SHARE",
        help="data that may be off by this share either way, such as 'Plan!B4:F8=10%%'",
    )
    parser.add_argument(
        "--confidence",
        type=_confidence,
        metavar="SHARE",
        help="how often the plan must hold when the vague data vary, such as 90%%",
    )


def _add_addin_steps(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(dest="step", required=True, metavar="STEP")
    steps.add_parser("install", help="build the add-in, and have Excel load it when it starts")
    steps.add_parser("remove", help="undo install")
    build = steps.add_parser("build", help="only build the add-in")
    build.add_argument("file", metavar="FILE", help="the .xlam file to write")


def _share(text: str) -> float:
    try:
        return share(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _confidence(text: str) -> float | None:
    # Imported late, as the settings load NumPy and --help needs none.
    from xlfuzzy.model.settings import Settings

    try:
        return Settings.read({"confidence": text}).confidence
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _spread(text: str) -> tuple[str, float]:
    """Parse CELLS=SHARE."""
    cells, _, spread = text.rpartition("=")
    if not cells.strip():
        raise argparse.ArgumentTypeError(f"write {text!r} as CELLS=SHARE, such as Plan!B4:F8=10%")
    return cells.strip().removeprefix("="), _share(spread.strip().lstrip("±"))


def _setting(text: str) -> tuple[str, str | None]:
    """Parse KEY=VALUE. An empty value is None."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(f"write {text!r} as KEY=VALUE, such as method=weighted")
    return key.strip(), value.strip() or None


def _count(text: str) -> int:
    if not text.strip().isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)
