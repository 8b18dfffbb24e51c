"""The workbook part: its sheets, its defined names and its calculation flags."""

from lxml import etree

from xlfuzzy.batch.xlsx.package import ROOT, Package
from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml.markup import LINK_ID, MAIN, ensure, is_true, unescape
from xlfuzzy.grid.formula import DefinedName

_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
# What openpyxl and XlsxWriter put for the version of Excel that last calculated the file.
_NEVER_CALCULATED = "124519"


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = package.links(ROOT, "officeDocument")[0].target
        links = {link.id: link for link in package.links(self.part)}
        self.titles: list[str] = []
        """Every tab in order, chart sheets too."""
        self.sheets: dict[str, Worksheet] = {}
        for sheet in package.tree(self.part).iterfind(f"{MAIN}sheets/{MAIN}sheet"):
            title, link = sheet.get("name", ""), links.get(sheet.get(LINK_ID, ""))
            self.titles.append(title)
            if link and link.kind == "worksheet":
                self.sheets[title] = Worksheet(package, link.target, title)

    def names(self) -> list[DefinedName]:
        found = []
        for name in self.package.tree(self.part).iter(MAIN + "definedName"):
            place = name.get("localSheetId")
            if place is None or int(place) < len(self.titles):
                scope = None if place is None else self.titles[int(place)]
                formula = unescape(name.text or "").strip().removeprefix("=")
                found.append(DefinedName(name.get("name", ""), scope, formula))
        return found

    def add_sheet(self, title: str) -> Worksheet:
        """Add a tab at the end, where it moves no other sheet's number. Its part is yet to come."""
        sheets = ensure(self.package.edit(self.part), "sheets", ())
        part = self.package.free_name("xl/worksheets/sheet1.xml")
        number = max(int(sheet.get("sheetId", "0")) for sheet in sheets) + 1
        sheet = etree.SubElement(sheets, MAIN + "sheet", name=title, sheetId=str(number))
        sheet.set(LINK_ID, self.package.link(self.part, "worksheet", part))
        self.titles.append(title)
        self.sheets[title] = Worksheet(self.package, part, title)
        return self.sheets[title]

    def add_name(self, name: DefinedName, *, hidden: bool = False) -> None:
        names = ensure(self.package.edit(self.part), "definedNames", _BEFORE_NAMES)
        element = etree.SubElement(names, MAIN + "definedName", name=name.name)
        if name.scope is not None:
            element.set("localSheetId", str(self.titles.index(name.scope)))
        if hidden:
            element.set("hidden", "1")
        element.text = name.formula

    @property
    def from_1904(self) -> bool:
        flags = self.package.tree(self.part).find(MAIN + "workbookPr")
        return flags is not None and is_true(flags.get("date1904"))

    @property
    def wants_calculation(self) -> bool:
        return is_true(self._calculation("fullCalcOnLoad"))

    @property
    def never_calculated(self) -> bool:
        return self.wants_calculation and self._calculation("calcId") == _NEVER_CALCULATED

    def ask_for_calculation(self) -> None:
        """Have Excel calculate every formula when it opens the file."""
        before = (*_BEFORE_NAMES, "definedNames")
        ensure(self.package.edit(self.part), "calcPr", before).set("fullCalcOnLoad", "1")

    def drop_calculation_order(self) -> None:
        """Excel rebuilds this list, but calls a file corrupt if it names a formula that is gone."""
        self.package.unlink(self.part, "calcChain")

    def _calculation(self, attribute: str) -> str | None:
        flags = self.package.tree(self.part).find(MAIN + "calcPr")
        return None if flags is None else flags.get(attribute)
