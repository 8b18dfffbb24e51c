"""Copies cell styles from one workbook's style sheet into another's."""

import copy

from lxml import etree

from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element, ensure_child, parse

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles")
_FIRST_CUSTOM_FORMAT = 164
_FONT_FLAGS = ("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign")
_FONT_ORDER = (*_FONT_FLAGS, "sz", "color", "name")
# What a cell with no style of its own shows. Excel also keeps the second fill for itself.
_DEFAULTS = f"""<styleSheet xmlns="{MAIN[1:-1]}">
    <fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>
    <fills>
        <fill><patternFill patternType="none"/></fill>
        <fill><patternFill patternType="gray125"/></fill>
    </fills>
    <borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>
    <cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
    <cellXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>
    <cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""


def order_fonts(drawn: Workbook) -> None:
    """Sort each font's child elements into the order of Excel and its validator.

    openpyxl writes them in another.
    """
    rank = {MAIN + tag: place for place, tag in enumerate(_FONT_ORDER)}
    styles = drawn.package.edit(drawn.package.relationships(drawn.part, "styles")[0].target)
    for font in styles.iter(MAIN + "font"):
        font[:] = sorted(font, key=lambda each: rank.get(str(each.tag), len(rank)))


class StyleMap:
    """Maps the source's style indices to the target's, copying each style when first needed.

    New styles go at the end, so no cell of the user's changes. One that is there already is reused.
    """

    def __init__(self, source: Workbook, target: Workbook) -> None:
        part = source.package.relationships(source.part, "styles")[0].target
        package = target.package
        if (name := package.target(target.part, "styles")) is None:
            package.remove_relationships(target.part, "styles")
            # Some readers look for it under its usual name alone.
            name = package.free_name(part) if part in package else part
            package.put(name, _DEFAULTS.encode(), source.package.content_type(part))
            package.add_relationship(target.part, "styles", name)
        order_fonts(source)
        self._source, self._target = source.package.tree(part), package.edit(name)
        _add_defaults(self._target)
        self._known: dict[str, dict[object, int]] = {}
        self._mapped = {"0": "0"}

    def target_index(self, source_index: str) -> str:
        """The target's index for a cell style of the source, with its font, fill and border."""
        if source_index not in self._mapped:
            style = self._copy("cellXfs", source_index)
            for group in ("font", "fill", "border"):
                part = self._copy(f"{group}s", style.get(f"{group}Id", "0"))
                style.set(f"{group}Id", self._add(f"{group}s", part))
                style.set(f"apply{group.title()}", "1")
            style.set("numFmtId", self._number_format(style.get("numFmtId", "0")))
            style.set("applyNumberFormat", "1")
            self._mapped[source_index] = self._add("cellXfs", style)
        return self._mapped[source_index]

    def _copy(self, group: str, number: str) -> Element:
        return copy.deepcopy(_group(self._source, group)[int(number)])

    def _add(self, name: str, item: Element) -> str:
        """The index of an item in one of the target's lists, to which it is added if it is new."""
        group = _group(self._target, name)
        if name not in self._known:
            self._known[name] = {
                _comparison_key(each): i for i, each in enumerate(group.iterchildren("*"))
            }
        known, key = self._known[name], _comparison_key(item)
        if key not in known:
            known[key] = len(group.findall("*"))
            group.append(item)
            group.set("count", str(known[key] + 1))
        return str(known[key])

    def _number_format(self, number: str) -> str:
        """The target's id for a number format of the source. A custom one is added if it is new."""
        if int(number) < _FIRST_CUSTOM_FORMAT:
            return number
        formats = self._source.iter(MAIN + "numFmt")
        code = next(each.attrib["formatCode"] for each in formats if each.get("numFmtId") == number)
        group = _group(self._target, "numFmts")
        for each in group:
            if each.get("formatCode") == code and "numFmtId" in each.attrib:
                return each.attrib["numFmtId"]
        # Conditional formats draw on the same numbers.
        given = (each.get("numFmtId", "").strip() for each in self._target.iter(MAIN + "numFmt"))
        taken = [int(each) for each in given if each.isdecimal()]
        number = str(max([*taken, _FIRST_CUSTOM_FORMAT - 1]) + 1)
        etree.SubElement(group, MAIN + "numFmt", numFmtId=number, formatCode=code)
        group.set("count", str(len(group.findall("*"))))
        return number


def _add_defaults(styles: Element) -> None:
    """Add the default entries that the style lists lack.

    Without them our first style would be the default, and show in every cell.
    """
    for defaults in parse(_DEFAULTS.encode()):
        group = _group(styles, etree.QName(defaults).localname)
        if missing := defaults[len(group.findall("*")) :]:
            group.extend(missing)
            group.set("count", str(len(group.findall("*"))))


def _group(styles: Element, name: str) -> Element:
    """One of the style sheet's lists, such as fonts. It is added if it is missing."""
    return ensure_child(styles, name, _ORDER[: _ORDER.index(name)])


def _comparison_key(item: Element) -> object:
    """A hashable key that is the same for elements with the same tags and attributes."""
    return tuple((each.tag, tuple(sorted(each.items()))) for each in item.iter("*"))
