"""Carries cell formats from one workbook's style list into another's."""

import copy

from lxml import etree

from xlfuzzy.batch.xlsx.markup import MAIN, Element, ensure
from xlfuzzy.batch.xlsx.workbook import Workbook

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_FIRST_CUSTOM_FORMAT = 164


class StyleMap:
    """New styles go at the end, so no cell of the user's changes. One that is there is reused."""

    def __init__(self, source: Workbook, target: Workbook) -> None:
        part = source.package.links(source.part, "styles")[0].target
        if not target.package.links(target.part, "styles"):
            name = target.package.free_name(part)
            target.package.put(name, source.package.data(part), source.package.content_type(part))
            target.package.link(target.part, "styles", name)
        self._source = source.package.tree(part)
        self._target = target.package.edit(target.package.links(target.part, "styles")[0].target)
        self._known: dict[str, dict[object, int]] = {}
        self._done = {"0": "0"}

    def number_for(self, source_number: str) -> str:
        if source_number not in self._done:
            style = self._copy("cellXfs", source_number)
            for group in ("font", "fill", "border"):
                part = self._copy(f"{group}s", style.get(f"{group}Id", "0"))
                style.set(f"{group}Id", self._add(f"{group}s", part))
                style.set(f"apply{group.title()}", "1")
            style.set("numFmtId", self._number_format(style.get("numFmtId", "0")))
            style.set("applyNumberFormat", "1")
            self._done[source_number] = self._add("cellXfs", style)
        return self._done[source_number]

    def _copy(self, group: str, number: str) -> Element:
        return copy.deepcopy(_group(self._source, group)[int(number)])

    def _add(self, name: str, item: Element) -> str:
        group = _group(self._target, name)
        if name not in self._known:
            self._known[name] = {
                _essence(each): i for i, each in enumerate(group.iterchildren("*"))
            }
        known, key = self._known[name], _essence(item)
        if key not in known:
            known[key] = len(group.findall("*"))
            group.append(item)
            group.set("count", str(known[key] + 1))
        return str(known[key])

    def _number_format(self, number: str) -> str:
        if int(number) < _FIRST_CUSTOM_FORMAT:
            return number
        formats = self._source.iter(MAIN + "numFmt")
        code = next(each.attrib["formatCode"] for each in formats if each.get("numFmtId") == number)
        group = _group(self._target, "numFmts")
        for each in group:
            if each.get("formatCode") == code:
                return each.attrib["numFmtId"]
        # Conditional formats draw on the same numbers.
        taken = [int(each.get("numFmtId", "0")) for each in self._target.iter(MAIN + "numFmt")]
        number = str(max([*taken, _FIRST_CUSTOM_FORMAT - 1]) + 1)
        etree.SubElement(group, MAIN + "numFmt", numFmtId=number, formatCode=code)
        group.set("count", str(len(group)))
        return number


def _group(styles: Element, name: str) -> Element:
    return ensure(styles, name, _ORDER[: _ORDER.index(name)])


def _essence(item: Element) -> object:
    return tuple((each.tag, tuple(sorted(each.items()))) for each in item.iter("*"))
