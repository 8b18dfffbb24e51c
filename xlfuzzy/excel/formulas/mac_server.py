"""The Python that stays running for a Mac's formulas, so that they share what it has solved."""

import contextlib
import os
import socket

from xlfuzzy.excel.formulas.mac_client import HALT, address, receive, send
from xlfuzzy.excel.formulas.request_queue import Desk

_IDLE_SECONDS = 600


def listen() -> None:
    """Returns when it is told to halt, or has had no question for a while."""
    desk, path = Desk(), address()
    with socket.socket(socket.AF_UNIX) as listener, contextlib.suppress(TimeoutError):
        with contextlib.suppress(FileNotFoundError):
            os.unlink(path)
        listener.bind(path)
        listener.listen()
        listener.settimeout(_IDLE_SECONDS)
        while True:
            with listener.accept()[0] as connection, contextlib.suppress(OSError):
                connection.settimeout(_IDLE_SECONDS)
                if (question := receive(connection)) == HALT:
                    os.unlink(path)
                    send(connection, HALT)
                    return
                send(connection, desk.reply(question))
