"""Namespaces and small helpers for the XML inside a workbook."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import cast

from lxml import etree

Element = etree._Element

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATIONSHIP_ID = f"{{{RELATIONSHIPS}}}id"

_LONGEST_TEXT = 32_767
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_UNSAFE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def parse(data: bytes) -> Element:
    """The root element of an XML document. Entities that it defines are not expanded."""
    return etree.fromstring(data, etree.XMLParser(resolve_entities=False, huge_tree=True))


def stream_elements(
    blocks: Iterable[bytes], tag: str, take_root: Callable[[Element], None] = lambda _: None
) -> Iterator[Element]:
    """Stream the elements with one tag, dropping each after use to save memory.

    At the end `take_root` is given the root, with all that is left.
    """
    parser = etree.XMLPullParser(tag=tag, resolve_entities=False, huge_tree=True)
    for block in blocks:
        parser.feed(block)
        for _, element in parser.read_events():
            assert isinstance(element, Element)
            yield element
            element.clear()
            if (before := element.getprevious()) is not None:
                cast(Element, element.getparent()).remove(before)
    take_root(parser.close())


def serialise(root: Element) -> bytes:
    tree = root.getroottree()
    return etree.tostring(tree, xml_declaration=True, encoding="UTF-8", standalone=True)


def ensure_child(parent: Element, tag: str, after: tuple[str, ...]) -> Element:
    """Find a child, or add it after these siblings: Excel insists on the schema's order."""
    child = parent.find(MAIN + tag)
    if child is None:
        earlier = {MAIN + name for name in after}
        place = max((i + 1 for i, each in enumerate(parent) if each.tag in earlier), default=0)
        child = etree.SubElement(parent, MAIN + tag)
        parent.insert(place, child)
    return child


def is_true(flag: str | None) -> bool:
    return flag in ("1", "true")


def escape(text: str) -> str:
    """Text as a cell stores it: characters that XML forbids are written _x0001_."""
    return _UNSAFE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_TEXT])


def unescape(text: str) -> str:
    """The reverse of `escape`: each _x0001_ becomes its character."""
    if "_x" not in text:
        return text
    plain = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
