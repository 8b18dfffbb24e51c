"""Reads and writes zip entries still compressed, so an unchanged one is never compressed again."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple, Self

_BLOCK_BYTES = 2**18
_RAW_DEFLATE = -15
# A very large sheet compresses three times as fast at this level, and a tenth larger.
FAST_COMPRESSION = 2


class Deflated(NamedTuple):
    """Deflate-compressed bytes, with the size and the CRC-32 of their uncompressed content."""

    raw: bytes | memoryview
    size: int
    checksum: int

    @classmethod
    def of(cls, blocks: Iterable[bytes], level: int = zlib.Z_DEFAULT_COMPRESSION) -> Self:
        """Compress a stream of blocks."""
        compressor, raw, size, checksum = zlib.compressobj(level, wbits=_RAW_DEFLATE), [], 0, 0
        for block in blocks:
            raw.append(compressor.compress(block))
            size, checksum = size + len(block), zlib.crc32(block, checksum)
        return cls(b"".join([*raw, compressor.flush()]), size, checksum)

    def blocks(self) -> Iterator[bytes]:
        """The content, a block at a time. Raises BadZipFile if its size or checksum is wrong."""
        decompressor, size, checksum = zlib.decompressobj(_RAW_DEFLATE), 0, 0
        for start in range(0, len(self.raw), _BLOCK_BYTES):
            rest = self.raw[start : start + _BLOCK_BYTES]
            while size <= self.size and (block := decompressor.decompress(rest, _BLOCK_BYTES)):
                size, checksum = size + len(block), zlib.crc32(block, checksum)
                rest = decompressor.unconsumed_tail
                yield block
        if (size, checksum) != (self.size, self.checksum):
            raise zipfile.BadZipFile("an entry has the wrong size or checksum")


def entries(data: bytes) -> Iterator[tuple[str, Deflated]]:
    """The name and the compressed content of each file in a zip archive.

    The backslashes that some Windows programs put in names become slashes.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for entry in archive.infolist():
            name = entry.filename.replace("\\", "/").removeprefix("./").lstrip("/")
            if not name or name.endswith("/"):
                continue
            with archive.open(entry) as file:
                if entry.compress_type != zipfile.ZIP_DEFLATED:
                    yield name, Deflated.of(iter(partial(file.read, _BLOCK_BYTES), b""))
                    continue
            # The entry's header has 30 bytes, and ends with the lengths of two fields that follow.
            start = entry.header_offset + 30
            start += sum(struct.unpack_from("<2H", data, start - 4))
            raw = memoryview(data)[start : start + entry.compress_size]
            yield name, Deflated(raw, entry.file_size, entry.CRC)


def to_bytes(files: Iterable[tuple[str, Deflated]]) -> bytes:
    """A zip archive of these named files."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files:
            # No time stamp, so that the same workbook always gives the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.compress_type = 0, zipfile.ZIP_DEFLATED
            entry.file_size, entry.compress_size = content.size, len(content.raw)
            entry.CRC, entry.header_offset = content.checksum, buffer.tell()
            # zipfile has no call that takes compressed bytes, so it writes only the directory.
            buffer.writelines([entry.FileHeader(), content.raw])
            archive.filelist.append(entry)
        archive.start_dir = buffer.tell()
    return buffer.getvalue()
