"""A Python subprocess that runs one job after another. Run as a module, this file is that process.

multiprocessing would import the user's own script again, which few scripts are ready for.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar, cast

T = TypeVar("T")
_READY = b"xlfuzzy is ready\n"


class StoppedError(Exception):
    """The process ended in the middle of a job."""


class Worker:
    """A handle on one subprocess, which starts with the first job, and again after it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock, self._closed = threading.Lock(), False

    def call(self, function: Callable[..., T], *arguments: object) -> T:
        """Call a function in the subprocess. Raises StoppedError if that dies.

        Where no process can be started, as in a frozen program, the call is made here.
        """
        request = pickle.dumps(pickle.dumps((function, arguments)))
        process = self._process or self._start()
        if process is None:
            return function(*arguments)
        requests, replies = cast(tuple[IO[bytes], IO[bytes]], (process.stdin, process.stdout))
        try:
            requests.write(request)
            requests.flush()
            answer: T = pickle.load(replies)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.stop()
            raise StoppedError from None
        return answer

    def stop(self) -> None:
        """Kill the process, to free its memory. Saving is safe against this at any moment."""
        with self._lock:
            process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:
                pass

    def close(self) -> None:
        """Stop for good. Another thread may be waiting in `call`."""
        self._closed = True
        self.stop()

    def _start(self) -> "subprocess.Popen[bytes] | None":
        """Start the process and wait until it is ready. None if it cannot be started."""
        name = os.path.basename(sys.executable or "").lower()
        if getattr(sys, "frozen", False) or not name.startswith("python"):
            return None
        with self._lock, suppress(OSError):
            self._process = None if self._closed else _launch()
        process = self._process
        # Whatever Python prints as it starts comes first.
        is_ready = process and any(line.endswith(_READY) for line in process.stdout or ())
        if not is_ready:
            self.stop()
        if self._closed:
            raise StoppedError
        return process if is_ready else None


def _launch() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        # With -P, nothing in the user's folder is taken for a library.
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _serve() -> None:
    """The worker's main loop: read pickled calls, and write their answers.

    It leaves Ctrl-C to its parent, and ends when the parent does.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Solvers write to standard output behind Python's back.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(requests))
        finally:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    replies.write(_READY)
    replies.flush()
    # The first job loads the libraries, which make no garbage to look for.
    gc.disable()
    job: Any = pickle.loads(waiting.get())
    gc.freeze()
    gc.enable()
    while True:
        replies.write(pickle.dumps(job[0](*job[1])))
        replies.flush()
        job = pickle.loads(waiting.get())


if __name__ == "__main__":
    try:
        _serve()
    finally:
        # The listening thread would hold up an orderly exit.
        os._exit(1)
