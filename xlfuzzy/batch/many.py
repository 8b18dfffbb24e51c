"""Solves many workbooks. One bad file never stops the rest."""

import multiprocessing
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from dataclasses import replace

from xlfuzzy.batch.finding import Job, find_workbooks, with_targets
from xlfuzzy.batch.solve_file import PathLike, check_arguments, solve_file
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.result import Result, refusal


def solve_files(
    paths: PathLike | Iterable[PathLike],
    /,
    output: PathLike | None = None,
    *,
    in_place: bool = False,
    write: bool = True,
    executor: Executor | None = None,
    **settings: object,
) -> list[Result]:
    """Solve workbooks, folders of them and patterns, as `solve_file` solves one.

    Parameters
    ----------
    output
        The folder to write to. By default each NAME.solved.xlsx goes beside its input.
    executor
        Any `concurrent.futures.Executor`, such as a Dask client's ``get_executor()``. Its
        workers must see the files under the same paths. With none, they are solved one by one.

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
        return [result for job in jobs for result in run_job(job, settings)]
    results = []
    futures = [executor.submit(run_job, job, dict(settings)) for job in jobs]
    try:
        for job, future in zip(jobs, futures, strict=True):
            try:
                results += future.result()
            except Exception as error:
                results += _failure(job, unexpected(error))
    finally:
        for future in futures:
            future.cancel()
    return results


def run_job(job: Job, settings: Mapping[str, object]) -> list[Result]:
    if job.fault:
        return _failure(job, job.fault)
    try:
        return solve_file(
            job.source, job.target, in_place=False, write=bool(job.target), **settings
        )
    except Exception as error:
        return _failure(job, unexpected(error))


def run_jobs(
    jobs: Sequence[Job], settings: Mapping[str, object], processes: int
) -> Iterator[list[Result]]:
    """Each workbook's results, in the order given."""
    if min(processes, len(jobs)) <= 1:
        yield from (run_job(job, settings) for job in jobs)
        return
    done = 0
    while done < len(jobs):
        try:
            for results in _in_processes(jobs[done:], settings, processes):
                done += 1
                yield results
        except BrokenExecutor:
            # A process died, and the pool with it. Alone, the next job shows if it was to blame.
            try:
                yield from _in_processes(jobs[done : done + 1], settings, 1)
            except BrokenExecutor:
                message = (
                    "the process that was solving this file was stopped; it may need more memory."
                )
                yield _failure(jobs[done], message)
            done += 1


def _in_processes(
    jobs: Sequence[Job], settings: Mapping[str, object], processes: int
) -> Iterator[list[Result]]:
    # A forked child would inherit HiGHS without its threads. Windows allows 61 processes.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(min(processes, len(jobs), 61), context)
    try:
        for future in [pool.submit(run_job, job, dict(settings)) for job in jobs]:
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def unexpected(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory for this workbook; close other programs, or shrink it."
    return (
        f"xlfuzzy met something that it did not expect ({type(error).__name__}: {error}). The "
        "file is unchanged. Save it again from Excel, and if that does not help, report this."
    )


def _failure(job: Job, message: str) -> list[Result]:
    return [replace(refusal((Fault(message),)), file=job.source)]
