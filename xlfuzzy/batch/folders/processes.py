"""Runs jobs in other processes, so that a file which kills its own fails alone."""

import queue
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from typing import TypeVar

from xlfuzzy.batch.folders.jobs import Job
from xlfuzzy.batch.folders.worker import StoppedError, Worker

T = TypeVar("T")
STOPPED = (
    "the process that was working on this file was stopped, most likely for want of memory. "
    "Close other programs, or move the model to a workbook of its own."
)


def run_in_processes(run: Callable[[Job], T], jobs: Sequence[Job], processes: int) -> Iterator[T]:
    """`run` of each job, in the order given, from up to `processes` workers.

    A job whose process dies is tried once more, alone. `run` must return at once for a job with a
    `problem`, as it is called with one in this process.
    """
    workers = [Worker() for _ in range(min(processes, len(jobs)))]
    idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def run_on_idle_worker(job: Job) -> T:
        worker = idle.get()
        try:
            return worker.call(run, job)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(max(len(workers), 1))
    try:
        futures = {place: threads.submit(run_on_idle_worker, job) for place, job in enumerate(jobs)}
        for place, job in enumerate(jobs):
            try:
                answer = futures.pop(place).result()
            except StoppedError:
                postponed = [later for later in reversed(futures) if futures[later].cancel()]
                wait([future for future in futures.values() if not future.cancelled()])
                answer = _retry_alone(run, job, workers)
                futures |= {
                    later: threads.submit(run_on_idle_worker, jobs[later])
                    for later in postponed[::-1]
                }
            yield answer
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        # Or Ctrl-C would wait for each solve under way.
        for worker in workers:
            worker.close()


def _retry_alone(run: Callable[[Job], T], job: Job, workers: list[Worker]) -> T:
    """Run a job again with all other workers stopped, since they may have taken the memory."""
    for worker in workers:
        worker.stop()
    try:
        return workers[0].call(run, job)
    except StoppedError:
        return run(replace(job, problem=STOPPED))
