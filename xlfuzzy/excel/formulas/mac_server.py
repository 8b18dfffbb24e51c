"""The server for a Mac's formulas. It stays running, so that they share what it has solved."""

import contextlib
import os
import socket

from xlfuzzy.excel.formulas.mac_client import HALT, receive, send, socket_path
from xlfuzzy.excel.formulas.request_queue import RequestQueue

_IDLE_SECONDS = 600


def listen() -> None:
    """Answer questions on the socket until told to halt, or until none has come for a while."""
    queue, path = RequestQueue(), socket_path()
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
                send(connection, queue.reply(question))
