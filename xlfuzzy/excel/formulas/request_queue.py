"""Takes the formulas' questions, and never keeps Excel waiting long for a reply."""

import secrets
from concurrent.futures import Future, ThreadPoolExecutor, wait

from xlfuzzy.excel.connection import wire
from xlfuzzy.excel.formulas.replies import answer
from xlfuzzy.sheet.formulas.cache import SolveCache

_MOMENT = 1.0


class Desk:
    """The formulas of one model share one solve, through the one memory."""

    def __init__(self) -> None:
        self._memory = SolveCache()
        # One thread, which lasts: on Windows HiGHS can hang as its thread ends.
        self._solver = ThreadPoolExecutor(1)
        self._waiting: dict[str, Future[str]] = {}

    def reply(self, question: str) -> str:
        if question.startswith("wait|"):
            ticket, future = question, self._waiting.pop(question, None)
        else:
            ticket = f"wait|{secrets.token_hex(8)}"
            future = self._solver.submit(answer, question, self._memory)
        if future is None:
            why = "Python was stopped during this solve. Enter the formula again."
            return wire.write_failure("fault", "#N/A", why)
        if wait([future], _MOMENT).done:
            return future.result()
        self._waiting[ticket] = future
        return ticket
