"""The zip file behind a workbook: its parts, their types and the links between them."""

import itertools
import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from xlfuzzy.batch.xlsx import archive
from xlfuzzy.batch.xlsx.archive import Packed
from xlfuzzy.batch.xlsx.xml.markup import LINK, Element, parse, serialise
from xlfuzzy.model.errors import InputError

DAMAGED = (
    "this workbook is damaged or cut short. Copy or download it again, or let Excel mend it "
    "(File > Open > Open and Repair) and save it."
)
ROOT = ""
_TYPES_PART = "[Content_Types].xml"
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_LINKS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"


@contextmanager
def reading() -> Iterator[None]:
    """zipfile and the XML parsers each fail in a dozen ways on a damaged file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, etree.XMLSyntaxError) and error.code == etree.ErrorTypes.ERR_NO_MEMORY:
            raise MemoryError from None
        raise InputError(DAMAGED) from error


class Relationship(NamedTuple):
    """`kind` is the last word of the relationship's type, and `target` a part's full name."""

    id: str
    kind: str
    target: str


class Package:
    """Part names match in any letter case, as they do for Excel."""

    def __init__(self, data: bytes) -> None:
        self._parts: dict[str, tuple[str, bytes | Packed]] = {
            name.lower(): (name, packed) for name, packed in archive.entries(data)
        }
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    @property
    def size(self) -> int:
        """In bytes, unpacked."""
        held = (each for _, each in self._parts.values())
        return sum(each.size if isinstance(each, Packed) else len(each) for each in held)

    def check(self) -> None:
        """Raise InputError unless every part is as it was packed."""
        with reading():
            for part in self._parts:
                for _ in self.blocks(part):
                    pass

    def blocks(self, part: str) -> Iterator[bytes]:
        key = part.lower()
        held = serialise(self._trees[key]) if key in self._edited else self._parts[key][1]
        return held.blocks() if isinstance(held, Packed) else iter([held])

    def data(self, part: str) -> bytes:
        return b"".join(self.blocks(part))

    def tree(self, part: str) -> Element:
        """The part's XML, to look at."""
        key = part.lower()
        if key not in self._trees:
            with reading():
                self._trees[key] = parse(self.data(part))
        return self._trees[key]

    def edit(self, part: str) -> Element:
        """The part's XML, to change."""
        tree = self.tree(part)
        self._edited.add(part.lower())
        return tree

    def put(self, part: str, data: bytes | Packed, content_type: str | None = None) -> None:
        key = part.lower()
        self._parts[key] = (self._parts[key][0] if key in self._parts else part, data)
        self._trees.pop(key, None)
        self._edited.discard(key)
        if content_type:
            self.set_content_type(part, content_type)

    def free_name(self, like: str) -> str:
        """A name such as xl/charts/chart3.xml that no part has."""
        stem, ending = posixpath.splitext(like)
        names = (f"{re.sub(r'[0-9]+$', '', stem)}{number}{ending}" for number in itertools.count(1))
        return next(name for name in names if name not in self and _links_part(name) not in self)

    def content_type(self, part: str) -> str:
        if (override := self._override(part)) is not None:
            return override.get("ContentType", "")
        for default in self.tree(_TYPES_PART).iter(_TYPES + "Default"):
            if part.lower().endswith("." + default.get("Extension", "").lower()):
                return default.get("ContentType", "")
        return ""

    def set_content_type(self, part: str, content_type: str) -> None:
        if self.content_type(part) != content_type:
            types, override = self.edit(_TYPES_PART), self._override(part)
            if override is None:
                override = etree.SubElement(types, _TYPES + "Override", PartName=f"/{part}")
            override.set("ContentType", content_type)

    def links(self, part: str, kind: str | None = None) -> list[Relationship]:
        """The links from a part to other parts of this file."""
        if _links_part(part) not in self:
            return []
        found = []
        for link in self.tree(_links_part(part)).iter(f"{{{_LINKS}}}Relationship"):
            path = link.get("Target", "").replace("\\", "/")
            target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), path))
            target = target.lstrip("/")
            its_kind = link.get("Type", "").rpartition("/")[2]
            if link.get("TargetMode") != "External" and kind in (None, its_kind):
                target = target if target in self else unquote(target)
                found.append(Relationship(link.get("Id", ""), its_kind, target))
        return found

    def target(self, part: str, kind: str) -> str | None:
        """The part that a link of this kind leads to, if there is one and it is in the file."""
        return next((link.target for link in self.links(part, kind) if link.target in self), None)

    def link(self, part: str, kind: str, target: str, link_id: str | None = None) -> str:
        """Add a link, and return its id."""
        if _links_part(part) not in self:
            self.put(_links_part(part), f'<Relationships xmlns="{_LINKS}"/>'.encode(), _LINKS_TYPE)
        links = self.edit(_links_part(part))
        taken = {each.get("Id") for each in links}
        link_id = link_id or next(f"rId{n}" for n in itertools.count(1) if f"rId{n}" not in taken)
        path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        tag = f"{{{_LINKS}}}Relationship"
        etree.SubElement(links, tag, Id=link_id, Type=f"{LINK}/{kind}", Target=path)
        return link_id

    def unlink(self, part: str, kind: str | None = None) -> None:
        """Drop a part's links of one kind, or all, and the parts that only they led to."""
        if _links_part(part) not in self:
            return
        before = self._reachable()
        if kind is None:
            self._remove(_links_part(part))
        else:
            ids, links = {link.id for link in self.links(part, kind)}, self.edit(_links_part(part))
            links[:] = [link for link in links if link.get("Id") not in ids]
        for orphan in before - self._reachable():
            self._remove(orphan)
            self._remove(_links_part(orphan))

    def to_bytes(self) -> bytes:
        return archive.to_bytes(
            (
                name,
                held if isinstance(held, Packed) and key not in self._edited else self._pack(key),
            )
            for key, (name, held) in self._parts.items()
        )

    def _pack(self, part: str) -> Packed:
        return Packed.of(self.blocks(part))

    def _reachable(self) -> set[str]:
        seen, waiting = {ROOT}, [ROOT]
        while waiting:
            found = {link.target.lower() for link in self.links(waiting.pop())} - seen
            seen |= found
            waiting += found
        return seen

    def _override(self, part: str) -> Element | None:
        for override in self.tree(_TYPES_PART).iter(_TYPES + "Override"):
            name = unquote(override.get("PartName", "")).replace("\\", "/").lstrip("/")
            if name.lower() == unquote(part).lower():
                return override
        return None

    def _remove(self, part: str) -> None:
        self._parts.pop(part.lower(), None)
        self._trees.pop(part.lower(), None)
        self._edited.discard(part.lower())
        if (override := self._override(part)) is not None:
            self.edit(_TYPES_PART).remove(override)


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
