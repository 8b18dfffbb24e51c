"""Solves many workbooks. One bad file never stops the rest."""

import os
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from xlfuzzy.batch.folders.jobs import Job, find_workbooks, needs_a_process, with_targets
from xlfuzzy.batch.solve_file import PathLike, check_arguments, solve_into
from xlfuzzy.model.errors import Fault, unexpected
from xlfuzzy.model.result import Result, refusal

if TYPE_CHECKING:
    from concurrent.futures import Executor

T = TypeVar("T")
FileAction = Callable[[str, Path | None, Mapping[str, object]], list[Result]]
"""`solve_into` or `compare_into`: takes a source, a target and settings."""


def solve_files(
    paths: PathLike | Iterable[PathLike],
    /,
    output: PathLike | None = None,
    *,
    in_place: bool = False,
    write: bool = True,
    executor: "Executor | None" = None,
    **settings: object,
) -> list[Result]:
    """Solve workbooks, folders of them and patterns, as `solve_file` solves one.

    Parameters
    ----------
    output
        The folder to write to. By default each NAME.solved.xlsx goes beside its input.
    executor
        Any `concurrent.futures.Executor`, such as a Dask client's ``get_executor()``. Its
        workers must see the files under the same paths. With none, they are solved one by
        one in a second process, so that a file which runs out of memory fails alone.

    Returns
    -------
    One `Result` for each model, in the order of the files.
    """
    check_arguments(output, in_place, write, settings)
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    jobs = find_workbooks(os.fspath(path) for path in given)
    if write:
        jobs = with_targets(jobs, None if output is None else os.fspath(output), in_place, True)
    if executor is None:
        answers = list(run_jobs(jobs, settings, 1, solve_into))
    else:
        answers = _on_executor(executor, jobs, dict(settings))
    return [result for results in answers for result in results]


def _on_executor(
    executor: "Executor", jobs: list[Job], settings: dict[str, object]
) -> list[list[Result]]:
    """Each job's results, from the caller's executor.

    A pool breaks when one of its processes dies. What it leaves undone runs in a process of ours.
    """
    from concurrent.futures import BrokenExecutor

    from xlfuzzy.batch.folders.processes import STOPPED, run_in_processes

    futures, answers = [], dict[Job, list[Result]]()
    try:
        with suppress(BrokenExecutor):
            for job in jobs:
                futures.append(executor.submit(run_job, _with_absolute_paths(job), settings))
        for job, future in zip(jobs, futures, strict=False):
            try:
                answers[job] = [_with_given_paths(result, job) for result in future.result()]
            except BrokenExecutor:
                continue
            except Exception as error:
                # Dask tries a job on several workers before it gives up.
                is_killed = type(error).__name__ == "KilledWorker"
                answers[job] = _failure(job, STOPPED if is_killed else unexpected(error))
    finally:
        for future in futures:
            future.cancel()
    undone = [job for job in jobs if job not in answers]
    answers.update(
        zip(undone, run_in_processes(partial(run_job, settings=settings), undone, 1), strict=True)
    )
    return [answers[job] for job in jobs]


def _with_absolute_paths(job: Job) -> Job:
    """The job for a worker that was started earlier or elsewhere, in another working folder."""
    target = job.target and job.target.absolute()
    return replace(job, source=str(Path(job.source).absolute()), target=target)


def _with_given_paths(result: Result, job: Job) -> Result:
    return replace(result, file=job.source, output=result.output and str(job.target))


def run_job(
    job: Job, settings: Mapping[str, object], work: FileAction = solve_into
) -> list[Result]:
    """One workbook's results. Any failure comes back as a refusal."""
    if job.problem:
        return _failure(job, job.problem)
    try:
        return work(job.source, job.target, settings)
    except Exception as error:
        return _failure(job, unexpected(error))


def run_jobs(
    jobs: Sequence[Job], settings: Mapping[str, object], processes: int, work: FileAction
) -> Generator[list[Result], None, None]:
    """Each workbook's results, in the order given."""
    return run_each(partial(run_job, settings=dict(settings), work=work), jobs, processes)


def run_each(
    run: Callable[[Job], T], jobs: Sequence[Job], processes: int
) -> Generator[T, None, None]:
    """`run` of each job, in order. Several files, or a large one, go to other processes."""
    if not needs_a_process(jobs):
        yield from map(run, jobs)
        return
    # Loaded late, as most runs need no second process.
    from xlfuzzy.batch.folders.processes import run_in_processes

    yield from run_in_processes(run, jobs, processes)


def _failure(job: Job, message: str) -> list[Result]:
    return [replace(refusal((Fault(message),)), file=job.source)]
