"""Ends a process that the add-in started, together with its solver, and no other process."""

import contextlib
import os
import signal
import sys
import traceback
from collections.abc import Iterator
from importlib import import_module


@contextlib.contextmanager
def until_done() -> Iterator[None]:
    """Run a block, and then end this process and all that it started. It never returns.

    A solve cannot be interrupted, and a solver other than HiGHS is a program of its own.
    """
    group = None
    with contextlib.suppress(Exception):
        group = _new_group()
    try:
        yield
    except BaseException:
        traceback.print_exc()
    finally:
        if sys.platform != "win32" and group:
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(0)


def _new_group() -> object:
    """Put this process, and those that it starts, in a new process group.

    On Windows that is a job object, and they all end when it is closed.
    """
    if sys.platform != "win32":
        # Fails if this process leads a group already, which may then have other members.
        os.setsid()
        return True
    jobs, api = import_module("win32job"), import_module("win32api")
    job, kind = jobs.CreateJobObject(None, ""), jobs.JobObjectExtendedLimitInformation
    limits = jobs.QueryInformationJobObject(job, kind)
    limits["BasicLimitInformation"]["LimitFlags"] = jobs.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
    jobs.SetInformationJobObject(job, kind, limits)
    jobs.AssignProcessToJobObject(job, api.GetCurrentProcess())
    return job
