"""Passes one formula's question from the Mac's AppleScript to the server in `mac_server`.

This process starts for every call, so it loads nothing heavy.
"""

import os
import socket
import stat
import subprocess
import sys
import time
import zlib

HALT = "halt"
_START_SECONDS = 120


def send_question(question: str) -> str:
    """Return the server's reply, starting the server first if it is not running."""
    try:
        return _exchange(question)
    except (FileNotFoundError, ConnectionError):
        if question == HALT:
            return HALT
    quiet = subprocess.DEVNULL
    # AppleScript waits until nothing holds this process's output open.
    server = subprocess.Popen(
        [sys.executable, "-P", "-m", "xlfuzzy.excel", "listen"],
        stdin=quiet,
        stdout=quiet,
        stderr=quiet,
    )
    end = time.monotonic() + _START_SECONDS
    while True:
        is_last = server.poll() is not None or time.monotonic() > end
        try:
            return _exchange(question)
        except (FileNotFoundError, ConnectionError):
            if is_last:
                raise
        time.sleep(0.05)


def socket_path() -> str:
    """The path of the server's socket, in a folder that only this user can enter.

    Each install has a socket of its own.
    """
    folder = os.path.join(os.environ.get("TMPDIR") or "/tmp", f"xlfuzzy-{os.getuid()}")
    os.makedirs(folder, 0o700, exist_ok=True)
    found = os.lstat(folder)
    if (found.st_uid, found.st_mode) != (os.getuid(), stat.S_IFDIR | 0o700):
        raise PermissionError(f"{folder} is open to other users; delete it.")
    install = f"{sys.prefix} {__file__} {os.stat(__file__).st_ctime_ns}"
    return os.path.join(folder, f"{zlib.crc32(os.fsencode(install)):08x}")


def receive(connection: socket.socket) -> str:
    """Read one message. It ends in a line feed, so that one which was cut short is known."""
    with connection.makefile("r", encoding="ascii", errors="replace") as stream:
        line = stream.readline()
    if not line.endswith("\n"):
        raise ConnectionResetError("the message was cut short")
    return line[:-1]


def send(connection: socket.socket, message: str) -> None:
    connection.sendall(f"{message}\n".encode("ascii"))


def _exchange(question: str) -> str:
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(socket_path())
        send(connection, question)
        return receive(connection)
