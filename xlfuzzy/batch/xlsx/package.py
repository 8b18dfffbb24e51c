"""The Open XML package behind a workbook: its parts, content types and relationships."""

import itertools
import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from xlfuzzy.batch.xlsx import archive
from xlfuzzy.batch.xlsx.archive import Deflated
from xlfuzzy.batch.xlsx.xml.markup import RELATIONSHIPS, Element, parse, serialise
from xlfuzzy.model.errors import InputError

DAMAGED = (
    "this workbook is damaged or cut short. Copy or download it again, or let Excel mend it "
    "(File > Open > Open and Repair) and save it."
)
ROOT = ""
_TYPES_PART = "[Content_Types].xml"
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_RELS_CONTENT_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_RELS_NAMESPACE = "http://schemas.openxmlformats.org/package/2006/relationships"


@contextmanager
def reporting_damage() -> Iterator[None]:
    """Turn any failure to parse the file into the InputError that says that it is damaged.

    zipfile and the XML parsers each fail in a dozen ways on a damaged file.
    """
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, etree.XMLSyntaxError) and error.code == etree.ErrorTypes.ERR_NO_MEMORY:
            raise MemoryError from None
        raise InputError(DAMAGED) from error


class Relationship(NamedTuple):
    """A reference from one part to another.

    `kind` is the last word of the relationship's type, and `target` a part's full name.
    """

    id: str
    kind: str
    target: str


class Package:
    """The parts of an .xlsx file, each decompressed and parsed only when it is needed.

    Part names match in any letter case, as they do for Excel.
    """

    def __init__(self, data: bytes) -> None:
        self._parts: dict[str, tuple[str, bytes | Deflated]] = {
            name.lower(): (name, content) for name, content in archive.entries(data)
        }
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    @property
    def size(self) -> int:
        """The total size of the parts in bytes, uncompressed."""
        content = (each for _, each in self._parts.values())
        return sum(each.size if isinstance(each, Deflated) else len(each) for each in content)

    def check(self) -> None:
        """Raise InputError unless every part has its recorded size and checksum."""
        with reporting_damage():
            for part in self._parts:
                for _ in self.blocks(part):
                    pass

    def blocks(self, part: str) -> Iterator[bytes]:
        """A part's current bytes, a block at a time."""
        key = part.lower()
        content = serialise(self._trees[key]) if key in self._edited else self._parts[key][1]
        return content.blocks() if isinstance(content, Deflated) else iter([content])

    def data(self, part: str) -> bytes:
        return b"".join(self.blocks(part))

    def tree(self, part: str) -> Element:
        """The part's XML, to read only. A change to it is not saved."""
        key = part.lower()
        if key not in self._trees:
            with reporting_damage():
                self._trees[key] = parse(self.data(part))
        return self._trees[key]

    def edit(self, part: str) -> Element:
        """The part's XML, to change. The changes are saved."""
        tree = self.tree(part)
        self._edited.add(part.lower())
        return tree

    def put(self, part: str, data: bytes | Deflated, content_type: str | None = None) -> None:
        """Add a part, or replace its content."""
        key = part.lower()
        self._parts[key] = (self._parts[key][0] if key in self._parts else part, data)
        self._trees.pop(key, None)
        self._edited.discard(key)
        if content_type:
            self.set_content_type(part, content_type)

    def free_name(self, like: str) -> str:
        """An unused part name, such as xl/charts/chart3.xml, that differs from `like` in number."""
        stem, ending = posixpath.splitext(like)
        names = (f"{re.sub(r'[0-9]+$', '', stem)}{number}{ending}" for number in itertools.count(1))
        return next(name for name in names if name not in self and _rels_part(name) not in self)

    def content_type(self, part: str) -> str:
        """A part's content type: its override, or the default for its extension, or empty."""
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

    def relationships(self, part: str, kind: str | None = None) -> list[Relationship]:
        """A part's relationships to other parts of this file: those of one kind, or all."""
        if _rels_part(part) not in self:
            return []
        found = []
        for rel in self.tree(_rels_part(part)).iter(f"{{{_RELS_NAMESPACE}}}Relationship"):
            path = rel.get("Target", "").replace("\\", "/")
            target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), path))
            target = target.lstrip("/")
            its_kind = rel.get("Type", "").rpartition("/")[2]
            if rel.get("TargetMode") != "External" and kind in (None, its_kind):
                target = target if target in self else unquote(target)
                found.append(Relationship(rel.get("Id", ""), its_kind, target))
        return found

    def target(self, part: str, kind: str) -> str | None:
        """The part that a relationship of this kind leads to, if there is one in the file."""
        return next(
            (rel.target for rel in self.relationships(part, kind) if rel.target in self), None
        )

    def add_relationship(self, part: str, kind: str, target: str, rel_id: str | None = None) -> str:
        """Add a relationship, and return its id."""
        if _rels_part(part) not in self:
            self.put(
                _rels_part(part),
                f'<Relationships xmlns="{_RELS_NAMESPACE}"/>'.encode(),
                _RELS_CONTENT_TYPE,
            )
        rels = self.edit(_rels_part(part))
        taken = {each.get("Id") for each in rels}
        rel_id = rel_id or next(f"rId{n}" for n in itertools.count(1) if f"rId{n}" not in taken)
        path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        tag = f"{{{_RELS_NAMESPACE}}}Relationship"
        etree.SubElement(rels, tag, Id=rel_id, Type=f"{RELATIONSHIPS}/{kind}", Target=path)
        return rel_id

    def remove_relationships(self, part: str, kind: str | None = None) -> None:
        """Drop a part's relationships of one kind, or all, and the parts that only they led to."""
        if _rels_part(part) not in self:
            return
        before = self._reachable()
        if kind is None:
            self._remove(_rels_part(part))
        else:
            ids, rels = (
                {rel.id for rel in self.relationships(part, kind)},
                self.edit(_rels_part(part)),
            )
            rels[:] = [rel for rel in rels if rel.get("Id") not in ids]
        for orphan in before - self._reachable():
            self._remove(orphan)
            self._remove(_rels_part(orphan))

    def to_bytes(self) -> bytes:
        """The package as a zip file. Unchanged parts keep their compressed bytes."""
        return archive.to_bytes(
            (
                name,
                content
                if isinstance(content, Deflated) and key not in self._edited
                else self._compress(key),
            )
            for key, (name, content) in self._parts.items()
        )

    def _compress(self, part: str) -> Deflated:
        return Deflated.of(self.blocks(part))

    def _reachable(self) -> set[str]:
        """The lower-case names of all parts that relationships lead to from the root."""
        seen, waiting = {ROOT}, [ROOT]
        while waiting:
            found = {rel.target.lower() for rel in self.relationships(waiting.pop())} - seen
            seen |= found
            waiting += found
        return seen

    def _override(self, part: str) -> Element | None:
        """The part's Override element in [Content_Types].xml, if it has one."""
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


def _rels_part(part: str) -> str:
    """The name of the .rels part that holds a part's relationships."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
