"""Queues formulas' questions for a worker thread, so that Excel never waits long for a reply."""

import secrets
from concurrent.futures import Future, ThreadPoolExecutor, wait

from xlfuzzy.excel.connection import wire
from xlfuzzy.excel.formulas.replies import reply_to
from xlfuzzy.sheet.formulas.cache import SolveCache

_WAIT_SECONDS = 1.0


class RequestQueue:
    """Answers questions one at a time. Through one cache, the formulas of a model share a solve."""

    def __init__(self) -> None:
        self._cache = SolveCache()
        # One thread, which lasts: on Windows HiGHS can hang as its thread ends.
        self._worker = ThreadPoolExecutor(1)
        self._waiting: dict[str, Future[str]] = {}

    def reply(self, question: str) -> str:
        """The reply to a question or a ticket, or a ticket to send back if it is not ready soon."""
        if question.startswith("wait|"):
            ticket, future = question, self._waiting.pop(question, None)
        else:
            ticket = f"wait|{secrets.token_hex(8)}"
            future = self._worker.submit(reply_to, question, self._cache)
        if future is None:
            why = "Python was stopped during this solve. Enter the formula again."
            return wire.write_failure("fault", "#N/A", why)
        if wait([future], _WAIT_SECONDS).done:
            return future.result()
        self._waiting[ticket] = future
        return ticket
