"""Moves a sheet that openpyxl drew, with its charts, into the user's workbook."""

from xlfuzzy.batch.xlsx.package import Package
from xlfuzzy.batch.xlsx.styles import StyleMap
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element, ensure, serialise


def graft(source: Workbook, target: Workbook, title: str) -> None:
    """Add the sheet, or put it in the place of one so named: links to that one keep working."""
    drawn = source.sheets[title]
    root, package = source.package.edit(drawn.part), target.package
    styles = StyleMap(source, target)
    for cell in root.iter(MAIN + "c"):
        if style := cell.get("s"):
            cell.set("s", styles.number_for(style))
    # Two selected tabs would be a group, and the user's next edit would go to both.
    for view in root.iter(MAIN + "sheetView"):
        view.attrib.pop("tabSelected", None)

    if old := target.sheets.get(title):
        _keep_identity(package.tree(old.part), root)
        if old.fills:
            target.drop_calculation_order()
        package.unlink(old.part)
    part = (old or target.add_sheet(title)).part
    package.put(part, serialise(root), source.package.content_type(drawn.part))
    _copy_links(source.package, drawn.part, package, part)
    target.sheets[title] = Worksheet(package, part, title)


def _keep_identity(old: Element, new: Element) -> None:
    """Macros know a sheet by its code name, and the workbook knows which tab is selected."""
    for properties in old.iterchildren(MAIN + "sheetPr"):
        if name := properties.get("codeName"):
            ensure(new, "sheetPr", ()).set("codeName", name)
    path = f"{MAIN}sheetViews/{MAIN}sheetView"
    for before, after in zip(old.iterfind(path), new.iterfind(path), strict=False):
        if selected := before.get("tabSelected"):
            after.set("tabSelected", selected)


def _copy_links(source: Package, part: str, target: Package, copy: str) -> None:
    for link in source.links(part):
        name = target.free_name(link.target)
        target.put(name, source.data(link.target), source.content_type(link.target))
        target.link(copy, link.kind, name, link.id)
        _copy_links(source, link.target, target, name)
