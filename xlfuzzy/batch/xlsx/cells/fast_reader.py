"""Reads a sheet that is written as Excel writes one, several times faster than an XML parser can.

A regular expression picks out the cells. If it misses one, the whole sheet is left to `xml_reader`.
"""

import functools
import re
from collections.abc import Iterator
from itertools import compress
from xml.parsers import expat

import numpy as np

from xlfuzzy.batch.xlsx.cells.records import CellRecords, FormulaRecord, code_of, key_of
from xlfuzzy.batch.xlsx.xml.chunks import Chunks, NotPlainXmlError
from xlfuzzy.batch.xlsx.xml.markup import parse
from xlfuzzy.grid.area import column_number
from xlfuzzy.model.arrays import Ints

_CELL = re.compile(
    r'<c r="([A-Z]{1,3}+)([0-9]++)"([^>/]*+)(?:/>|>'
    r"(<f(?=[ />])[^>]*+>(?:(?<=/>)|[^<]*+</f>))?+"
    r'(?:(?:<v>|<is><t(?: xml:space="preserve")?>)([^<]*+)(?:</v>|</t></is>))?+'
    r"</c>)"
)
_EMPTY_VALUE = re.compile("<v ?/>")
_ROW = re.compile(r'<row r="([0-9]{1,7})"')
_HIDDEN = re.compile(r"""<row (?:"[^"]*"|'[^']*'|[^>"'])*?\shidden\s*=\s*["'](?:1|true)["']""")
_ENTITY = re.compile(r"&(#?)(\w+);")
_STRAY_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#[0-9]{1,6}|#x[0-9A-Fa-f]{1,5});)")
_SPECIAL_MARKUP = (("!", "<!"), ("?", "<?"), ("]", "]]>"), ("\ufffe", ""), ("\uffff", ""))
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))
_CELL_MARK = "\0"
_CELL_RUN = re.compile(f"{_CELL_MARK}{_CELL_MARK}*")
_NAMED_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


def read_plain_xml(chunks: Chunks) -> Iterator[CellRecords]:
    """The cells of each chunk.

    Raises NotPlainXmlError, perhaps after some records, if the XML is not plain or the cells are
    out of order.
    """
    # The pattern checks the XML of the cells, and a parser checks all that lies between them.
    checker, last_row = expat.ParserCreate(), 0
    checker.Parse(chunks.head)
    for chunk in chunks:
        text = _text(chunk)
        parts = _CELL.split(text)
        between = _CELL_MARK.join(parts[::6])
        checker.Parse(_CELL_RUN.sub("<c/>", between).encode())
        numbers, (before, *lines) = _ROW.findall(between), between.split("<row")
        counts = [line.count(_CELL_MARK) for line in lines]
        if len(counts) != len(numbers) or "<c" in between or _CELL_MARK in before:
            raise NotPlainXmlError
        # Each cell must be in the row that its address names.
        if np.repeat(np.array(numbers, dtype=object), counts).tolist() != parts[2::6]:
            raise NotPlainXmlError
        rows = np.array([last_row, *map(int, numbers)])
        records, last_row = _records(parts, np.repeat(rows[1:], counts), text, between), rows[-1]
        if any((np.diff(each) <= 0).any() for each in (rows, key_of(*records[:2]))):
            raise NotPlainXmlError
        yield records
    checker.Parse(chunks.tail, True)


def _text(chunk: bytes) -> str:
    """Decode a chunk. Raises NotPlainXmlError if it has what XML forbids or treats specially."""
    text = chunk.decode()
    # One character is found far more quickly than several.
    is_special = any(sign in text and mark in text for sign, mark in _SPECIAL_MARKUP)
    has_controls = len(chunk.translate(None, _CONTROLS)) < len(chunk)
    if is_special or has_controls or ("&" in text and _STRAY_AMPERSAND.search(text)):
        raise NotPlainXmlError
    if "is>" in text and text.count("<is>") != text.count("</is>"):
        raise NotPlainXmlError
    text = _EMPTY_VALUE.sub("<v></v>", text)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _records(parts: list[str], rows: Ints, text: str, between: str) -> CellRecords:
    """The records for a chunk that `_CELL` has split into `parts`, six to a cell."""
    letters, attributes, formulas, values = (parts[start::6] for start in (1, 3, 4, 5))
    count = len(letters)
    if "&" in text:
        values = [each and _decode(each) for each in values]
    return CellRecords(
        rows,
        np.fromiter(map(column_number, letters), np.int64, count),
        np.fromiter(map(_code, attributes), np.int64, count),
        values,
        [_formula(index, formulas[index]) for index in compress(range(count), formulas)],
        "hidden" in between and bool(_HIDDEN.search(between)),
    )


def _formula(index: int, element: str) -> FormulaRecord:
    """The record for the text of an <f> element."""
    tag, _, text = element.partition(">")
    return index, _attributes(tag[2:].removesuffix("/")), _decode(text[:-4])


@functools.lru_cache(maxsize=2**12)
def _attributes(text: str) -> dict[str, str]:
    # A namespace could make the element something else.
    if text[:1].strip(" \t\n") or "xmlns" in text:
        raise NotPlainXmlError
    try:
        return dict(parse(f"<a{text}/>".encode()).items())
    except SyntaxError:
        raise NotPlainXmlError from None


@functools.lru_cache(maxsize=2**16)
def _code(attributes: str) -> int:
    # With the address put back, the parser refuses a second one.
    return code_of(_attributes(f' r=""{attributes}'))


def _decode(text: str) -> str:
    """Text with its XML entities replaced by their characters."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    name = entity[2]
    if not entity[1]:
        return _NAMED_ENTITIES[name]
    code = int(name[1:], 16) if name[0] == "x" else int(name)
    if not (code in (9, 10, 13) or 32 <= code < 0xD800 or 0xE000 <= code < 0xFFFE or code > 0xFFFF):
        raise NotPlainXmlError
    return chr(code)
