"""A third host, neither Excel nor the command line, that records what the actions ask of it."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.result import Result
from xlfuzzy.solving import SolveJob

WRITES = ("write", "put_page", "add_page", "add_names")


class RecordingBook:
    """Passes each call on to a workbook in memory, but only from the thread that opened it."""

    def __init__(self, book, calls):
        self._book, self._calls, self._thread = book, calls, threading.current_thread()

    def __getattr__(self, name):
        assert threading.current_thread() is self._thread, f"{name} was called by the solver"
        if name in WRITES:
            self._calls.append(name)
        return getattr(self._book, name)


class RecordingHost:
    """Has the members of `Host`, and solves on a thread of its own.

    `raises` maps a member's name to what it raises. `warnings` come from each recalculation, and
    `wrong_values` are what some cells show after it, by address.
    """

    def __init__(self, path, raises=(), warnings=(), wrong_values=()):
        self._file, self.calls, self.progress = FileHost(path, None), [], []
        self._raises, self._warnings, self._wrong = dict(raises), warnings, dict(wrong_values)
        self.book = RecordingBook(self._file.book, self.calls)
        self.updates_fuzzy_formulas = self._file.updates_fuzzy_formulas

    def check_writable(self, sheet_stem):
        self.sheet_stem = sheet_stem
        self._record("check_writable")

    def run(self, work):
        self._record("run")
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(work, self.progress.append).result()

    def begin_writing(self):
        self._record("begin_writing")

    def recalculate(self, readings, solved):
        self._record("recalculate")
        return [*self._file.recalculate(readings, solved), *self._warnings]

    def read_recalculated(self, area):
        self._record("read_recalculated")
        values = self._file.read_recalculated(area)
        return [[self._wrong[str(area)]]] if str(area) in self._wrong else values

    @property
    def steps(self):
        """The calls in order, with each run of the same call shown once."""
        return [name for name, _ in itertools.groupby(self.calls)]

    def save(self, path):
        path.write_bytes(self._file.book.to_bytes())
        return path

    def _record(self, name):
        self.calls.append(name)
        if name in self._raises:
            raise self._raises[name]


@pytest.fixture
def hosted():
    """Opens a workbook file in the recording host."""
    return RecordingHost


@pytest.fixture
def solver_fails(monkeypatch):
    """Makes the solver fail by every method but those named. Returns the fault that it gives."""
    honest, fault = SolveJob.result, Fault("the solver gave no answer that holds.")

    def arrange(*spared):
        def result(self, **options):
            if (method := self.settings.method) in spared:
                return honest(self, **options)
            return Result(status="error", message="It failed.", method=method, errors=(fault,))

        monkeypatch.setattr(SolveJob, "result", result)
        return fault

    return arrange
