"""Splits a sheet's XML into chunks of rows. Parsed whole, it takes 30 times its size in memory."""

import re
from collections.abc import Iterator

CHUNK_BYTES = 2**19
OPEN, CLOSE = b"<sheetData>", b"</sheetData>"
ROW = b'<row r="'
_UTF8 = re.compile(
    rb"""(\xef\xbb\xbf)?(<\?xml (?:(?!encoding)[^>])*(encoding=["']utf-8["'][^>]*)?>)?\s*<\w""",
    re.I,
)


class NotPlainXmlError(Exception):
    """The sheet is not written in the plain way that Excel and most libraries write it."""


class Chunks:
    """A sheet's XML, to be iterated over once, a few thousand rows at a time.

    `head` ends where the rows begin. `tail` follows them, and is known once they are read.
    """

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks, start = blocks, b""
        while OPEN not in start:
            if len(start) > 2**22 or not (block := next(blocks, None)):
                raise NotPlainXmlError
            start += block
        head, _, self._rest = start.partition(OPEN)
        if not _UTF8.match(head) or b"<!" in head:
            raise NotPlainXmlError
        self.head, self.tail = head + OPEN, b""

    def __iter__(self) -> Iterator[bytes]:
        """Runs of whole rows. All but the first begin with `ROW`."""
        rest = self._rest
        while (end := rest.find(CLOSE)) < 0 or rest.find(ROW, CHUNK_BYTES, end) > 0:
            if (cut := rest.find(ROW, CHUNK_BYTES)) > 0:
                yield rest[:cut]
                rest = rest[cut:]
            elif len(rest) < 2**25 and (block := next(self._blocks, None)):
                rest += block
            else:
                raise NotPlainXmlError
        yield rest[:end]
        self.tail = b"".join([rest[end:], *self._blocks])
