"""Solves many workbooks. One bad file never stops the rest."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from xlfuzzy.batch.finding import Job, find_workbooks, with_targets
from xlfuzzy.batch.solve_file import PathLike, check_arguments, solve_into
from xlfuzzy.model.errors import Fault, unexpected
from xlfuzzy.model.result import Result, refusal

Work = Callable[[str, Path | None, Mapping[str, object]], list[Result]]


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


def run_job(job: Job, settings: Mapping[str, object], work: Work = solve_into) -> list[Result]:
    if job.fault:
        return _failure(job, job.fault)
    try:
        return work(job.source, job.target, settings)
    except Exception as error:
        return _failure(job, unexpected(error))


def run_jobs(
    jobs: Sequence[Job], settings: Mapping[str, object], processes: int, work: Work
) -> Generator[list[Result], None, None]:
    """Each workbook's results, in the order given."""
    run = partial(run_job, settings=dict(settings), work=work)
    if min(processes, len(jobs)) <= 1:
        yield from map(run, jobs)
        return
    done = 0
    while done < len(jobs):
        try:
            for results in _in_processes(run, jobs[done:], processes):
                done += 1
                yield results
        except BrokenExecutor:
            # A process died, and the pool with it. Alone, the next job shows if it was to blame.
            try:
                yield from _in_processes(run, jobs[done : done + 1], 1)
            except BrokenExecutor:
                message = (
                    "the process that was solving this file was stopped; it may need more memory."
                )
                yield _failure(jobs[done], message)
            done += 1


def _in_processes(
    run: Callable[[Job], list[Result]], jobs: Sequence[Job], processes: int
) -> Iterator[list[Result]]:
    # A forked child would inherit HiGHS without its threads. Windows allows 61 processes.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(min(processes, len(jobs), 61), context, _follow_parent)
    try:
        for future in [pool.submit(run, job) for job in jobs]:
            yield future.result()
    except BaseException:
        # Or Ctrl-C would wait for each solve under way. Saving is safe against this.
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends when the parent is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    # The libraries are loaded by now, and hold no garbage to look for.
    gc.freeze()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _failure(job: Job, message: str) -> list[Result]:
    return [replace(refusal((Fault(message),)), file=job.source)]
