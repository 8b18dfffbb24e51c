"""The workbook part: its sheets, its defined names and its calculation flags."""

from lxml import etree

from xlfuzzy.batch.xlsx.package import ROOT, Package
from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml.markup import MAIN, RELATIONSHIP_ID, ensure_child, is_true, unescape
from xlfuzzy.grid.formula import DefinedName

_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
# What openpyxl and XlsxWriter put for the version of Excel that last calculated the file.
_NEVER_CALCULATED = "124519"


class Workbook:
    """The workbook part of a package. `sheets` has its worksheets, by title."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = package.relationships(ROOT, "officeDocument")[0].target
        rels = {rel.id: rel for rel in package.relationships(self.part)}
        self.titles: list[str] = []
        """Every tab in order, chart sheets too."""
        self.sheets: dict[str, Worksheet] = {}
        for sheet in package.tree(self.part).iterfind(f"{MAIN}sheets/{MAIN}sheet"):
            title, rel = sheet.get("name", ""), rels.get(sheet.get(RELATIONSHIP_ID, ""))
            self.titles.append(title)
            if rel and rel.kind == "worksheet":
                self.sheets[title] = Worksheet(package, rel.target, title)

    def names(self) -> list[DefinedName]:
        """The defined names, except any whose scope is a sheet that does not exist."""
        found = []
        for name in self.package.tree(self.part).iter(MAIN + "definedName"):
            index = name.get("localSheetId")
            if index is None or int(index) < len(self.titles):
                scope = None if index is None else self.titles[int(index)]
                formula = unescape(name.text or "").strip().removeprefix("=")
                found.append(DefinedName(name.get("name", ""), scope, formula))
        return found

    def add_sheet(self, title: str) -> Worksheet:
        """Add a tab at the end, where it shifts no sheet's index. The caller must put its part."""
        sheets = ensure_child(self.package.edit(self.part), "sheets", ())
        part = self.package.free_name("xl/worksheets/sheet1.xml")
        number = max(int(sheet.get("sheetId", "0")) for sheet in sheets) + 1
        sheet = etree.SubElement(sheets, MAIN + "sheet", name=title, sheetId=str(number))
        sheet.set(RELATIONSHIP_ID, self.package.add_relationship(self.part, "worksheet", part))
        self.titles.append(title)
        self.sheets[title] = Worksheet(self.package, part, title)
        return self.sheets[title]

    def add_name(self, name: DefinedName, *, hidden: bool = False) -> None:
        names = ensure_child(self.package.edit(self.part), "definedNames", _BEFORE_NAMES)
        element = etree.SubElement(names, MAIN + "definedName", name=name.name)
        if name.scope is not None:
            element.set("localSheetId", str(self.titles.index(name.scope)))
        if hidden:
            element.set("hidden", "1")
        element.text = name.formula

    @property
    def from_1904(self) -> bool:
        """Whether it uses the 1904 date system."""
        flags = self.package.tree(self.part).find(MAIN + "workbookPr")
        return flags is not None and is_true(flags.get("date1904"))

    @property
    def calculates_on_load(self) -> bool:
        """Whether the file asks Excel to calculate every formula on opening it."""
        return is_true(self._calculation_property("fullCalcOnLoad"))

    @property
    def never_calculated(self) -> bool:
        """Whether a library wrote the file, so that formulas' stored values mean nothing."""
        return self.calculates_on_load and self._calculation_property("calcId") == _NEVER_CALCULATED

    def ask_for_calculation(self) -> None:
        """Have Excel calculate every formula when it opens the file."""
        before = (*_BEFORE_NAMES, "definedNames")
        ensure_child(self.package.edit(self.part), "calcPr", before).set("fullCalcOnLoad", "1")

    def drop_calculation_chain(self) -> None:
        """Remove the calculation chain.

        Excel rebuilds it, but calls a file corrupt if it names a formula that is gone.
        """
        self.package.remove_relationships(self.part, "calcChain")

    def _calculation_property(self, attribute: str) -> str | None:
        """An attribute of the calcPr element."""
        flags = self.package.tree(self.part).find(MAIN + "calcPr")
        return None if flags is None else flags.get(attribute)
