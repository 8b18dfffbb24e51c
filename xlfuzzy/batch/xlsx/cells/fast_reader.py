"""Reads a sheet that is written as Excel writes one, several times faster than a parser can.

A pattern picks out the cells. If it misses one, the whole sheet is left to `general`.
"""

import functools
import re
from collections.abc import Iterator
from itertools import compress
from xml.parsers import expat

import numpy as np

from xlfuzzy.batch.xlsx.cells.records import FormulaRecord, Records, code_of, key_of
from xlfuzzy.batch.xlsx.xml.chunks import Chunks, UnusualError
from xlfuzzy.batch.xlsx.xml.markup import parse
from xlfuzzy.grid.area import column_number
from xlfuzzy.model.arrays import Ints

_CELL = re.compile(
    r'<c r="([A-Z]++)([0-9]++)"([^>/]*+)(?:/>|>'
    r"(<f(?=[ />])[^>]*+>(?:(?<=/>)|[^<]*+</f>))?+"
    r'(?:(?:<v>|<is><t(?: xml:space="preserve")?>)([^<]*+)(?:</v>|</t></is>)|<v ?/>)?+'
    r"</c>)"
)
_ROW = re.compile(r'<row r="([0-9]+)"')
_HIDDEN = re.compile(r"""<row [^>]*?\shidden\s*=\s*["'](?:1|true)""")
_ENTITY = re.compile(r"&(#?)(\w+);")
_STRAY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#[0-9]{1,6}|#x[0-9A-Fa-f]{1,5});)")
_ODD = (("!", "<!"), ("?", "<?"), ("]", "]]>"), ("\ufffe", ""), ("\uffff", ""))
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))
_MARK = "\0"
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


def plain_records(chunks: Chunks) -> Iterator[Records]:
    """Raises UnusualError, perhaps after some records, also if the cells are out of order."""
    # The pattern vouches for the XML of the cells, and a parser for all that lies between them.
    checker, last_row = expat.ParserCreate(), 0
    checker.Parse(chunks.head)
    for chunk in chunks:
        text = _text(chunk)
        parts = _CELL.split(text)
        between = _MARK.join(parts[::6])
        checker.Parse(between.replace(_MARK, "").encode())
        numbers, (before, *lines) = _ROW.findall(between), between.split("<row")
        counts = [line.count(_MARK) for line in lines]
        if len(counts) != len(numbers) or "<c" in between or _MARK in before:
            raise UnusualError
        # Each cell must be in the row that its address names.
        if np.repeat(np.array(numbers, dtype=object), counts).tolist() != parts[2::6]:
            raise UnusualError
        rows = np.array([last_row, *map(int, numbers)])
        records, last_row = _records(parts, np.repeat(rows[1:], counts), text, between), rows[-1]
        if any((np.diff(each) <= 0).any() for each in (rows, key_of(*records[:2]))):
            raise UnusualError
        yield records
    checker.Parse(chunks.tail, True)


def _text(chunk: bytes) -> str:
    """What XML forbids in a value, or has a rule of its own for, is left to the parser."""
    text = chunk.decode()
    # One character is found far more quickly than several.
    is_odd = any(sign in text and mark in text for sign, mark in _ODD)
    has_controls = len(chunk.translate(None, _CONTROLS)) < len(chunk)
    if is_odd or has_controls or ("&" in text and _STRAY.search(text)):
        raise UnusualError
    if "is>" in text and text.count("<is>") != text.count("</is>"):
        raise UnusualError
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _records(parts: list[str], rows: Ints, text: str, between: str) -> Records:
    letters, attributes, formulas, values = (parts[start::6] for start in (1, 3, 4, 5))
    count = len(letters)
    if "&" in text:
        values = [each and _decode(each) for each in values]
    return Records(
        rows,
        np.fromiter(map(column_number, letters), np.int64, count),
        np.fromiter(map(_code, attributes), np.int64, count),
        values,
        [_formula(place, formulas[place]) for place in compress(range(count), formulas)],
        "hidden" in between and bool(_HIDDEN.search(between)),
    )


def _formula(place: int, element: str) -> FormulaRecord:
    tag, _, text = element.partition(">")
    return place, _attributes(tag[2:].rstrip("/")), _decode(text[:-4])


@functools.lru_cache(maxsize=2**12)
def _attributes(text: str) -> dict[str, str]:
    try:
        return dict(parse(f"<a{text}/>".encode()).items())
    except SyntaxError:
        raise UnusualError from None


@functools.lru_cache(maxsize=2**16)
def _code(attributes: str) -> int:
    return code_of(_attributes(attributes))


def _decode(text: str) -> str:
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    name = entity[2]
    if not entity[1]:
        return _NAMED[name]
    return chr(int(name[1:], 16) if name[0] == "x" else int(name))
