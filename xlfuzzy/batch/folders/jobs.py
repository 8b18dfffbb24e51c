"""Turns the paths, folders and patterns that a user gives into workbooks and their outputs."""

import glob
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from xlfuzzy.batch.destination import CONTENT_TYPES, output_name
from xlfuzzy.batch.folders.summary_file import is_summary
from xlfuzzy.model.errors import InputError

_LARGE_BYTES = 2**22


@dataclass(frozen=True)
class Job:
    """One workbook to work on, and where to save it.

    `target` is None where nothing is to be written. A job with a `problem` is not run, and that
    message is reported in its place.
    """

    source: str
    target: Path | None = None
    problem: str | None = None


def find_workbooks(paths: Iterable[str]) -> list[Job]:
    """A job for each workbook that these files, folders and patterns name, each once.

    Patterns are expanded here because the Windows shell leaves them as they are.
    """
    jobs: dict[str, Job] = {}
    for path in paths:
        try:
            found = [Job(name) for name in _expand(path)]
        except OSError as error:
            found = [Job(path, problem=f"this folder cannot be read: {error.strerror}.")]
        nothing = "there is no workbook here to work on; check the folder or the pattern."
        for job in found or [Job(path, problem=nothing)]:
            jobs.setdefault(canonical_path(job.source), job)
    return list(jobs.values())


def _expand(path: str) -> list[str]:
    """The workbooks in a folder or matching a pattern. Any other path is kept as it is."""
    if os.path.isdir(path):
        return _only_workbooks(os.path.join(path, name) for name in os.listdir(path))
    if os.path.lexists(path) or not any(mark in path for mark in "*?["):
        return [path]
    return _only_workbooks(glob.glob(path, recursive=True), path.lower())


def _only_workbooks(names: Iterable[str], pattern: str = "") -> list[str]:
    """The workbooks among these names, sorted.

    Excel's lock files, the shadow files of macOS and our own outputs are left out. A pattern such
    as *.solved.xlsx asks for those outputs, and gets them.
    """
    skipped = tuple(tag for tag in (".solved", ".compared") if tag not in pattern)
    return sorted(
        name
        for name in names
        if (path := Path(name)).suffix.lower() in CONTENT_TYPES
        and not path.name.startswith(("~$", "._"))
        and not path.stem.lower().endswith(skipped)
        and not path.is_dir()
        and not is_summary(path)
    )


def with_targets(
    jobs: list[Job], output: str | None, in_place: bool, many: bool, tag: str = "solved"
) -> list[Job]:
    """The jobs, each with the file to save to. With `many` workbooks, `output` is a folder."""
    folder = None
    if output and (many or os.path.isdir(output) or output.endswith(("/", os.sep))):
        if Path(output).suffix.lower() in CONTENT_TYPES and not os.path.isdir(output):
            raise InputError("-o names one file, but there are several workbooks; give a folder.")
        folder = _make_folder(Path(output))

    placed: list[Job] = []
    writers: dict[str, str] = {}
    for job in jobs:
        source = Path(job.source)
        if in_place or (output and not folder):
            target = Path(output or source)
        else:
            target = (folder or source.parent) / output_name(source, tag)
        first = writers.setdefault(canonical_path(target), job.source)
        clash = f"{target} is the output of {first} too; rename one of the two workbooks."
        placed.append(
            Job(job.source, target, job.problem or (None if first == job.source else clash))
        )
    # A shell's *.xlsx takes in the last run's outputs, which this run is about to replace.
    return [
        job for job in placed if writers.get(canonical_path(job.source), job.source) == job.source
    ]


def needs_a_process(jobs: Sequence[Job]) -> bool:
    """Whether a crash would take other files with it, or is likely enough to need a message."""
    try:
        return len(jobs) > 1 or any(os.path.getsize(job.source) > _LARGE_BYTES for job in jobs)
    except OSError:
        return False


def _make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"the folder {folder} cannot be made: {error.strerror}.") from None
    return folder


def canonical_path(path: str | Path) -> str:
    """A form of the path that is the same however it was written."""
    return os.path.normcase(os.path.realpath(path))
