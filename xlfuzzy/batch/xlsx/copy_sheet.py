"""Copies a sheet that openpyxl drew, with its styles and charts, into the user's workbook."""

from xlfuzzy.batch.xlsx.package import Package
from xlfuzzy.batch.xlsx.styles import StyleMap
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element, ensure_child, serialise


def copy_sheet(source: Workbook, target: Workbook, title: str) -> None:
    """Copy the sheet with this title from `source` to `target`.

    If `target` has a sheet so named, it is replaced in place, so references to it keep working.
    """
    drawn = source.sheets[title]
    root, package = source.package.edit(drawn.part), target.package
    styles = StyleMap(source, target)
    for cell in root.iter(MAIN + "c"):
        if style := cell.get("s"):
            cell.set("s", styles.target_index(style))
    # Two selected tabs would be a group, and the user's next edit would go to both.
    for view in root.iter(MAIN + "sheetView"):
        view.attrib.pop("tabSelected", None)

    if old := target.sheets.get(title):
        _keep_identity(package.tree(old.part), root)
        if old.fills:
            target.drop_calculation_chain()
        package.remove_relationships(old.part)
    part = (old or target.add_sheet(title)).part
    package.put(part, serialise(root), source.package.content_type(drawn.part))
    _copy_related_parts(source.package, drawn.part, package, part)
    target.sheets[title] = Worksheet(package, part, title)


def _keep_identity(old: Element, new: Element) -> None:
    """Carry over the old sheet's code name, which macros use, and whether its tab is selected."""
    for properties in old.iterchildren(MAIN + "sheetPr"):
        if name := properties.get("codeName"):
            ensure_child(new, "sheetPr", ()).set("codeName", name)
    path = f"{MAIN}sheetViews/{MAIN}sheetView"
    for before, after in zip(old.iterfind(path), new.iterfind(path), strict=False):
        if selected := before.get("tabSelected"):
            after.set("tabSelected", selected)


def _copy_related_parts(source: Package, part: str, target: Package, copy: str) -> None:
    """Copy every part that `part` leads to, such as drawings and charts, for its `copy`."""
    for related in source.relationships(part):
        name = target.free_name(related.target)
        target.put(name, source.data(related.target), source.content_type(related.target))
        target.add_relationship(copy, related.kind, name, related.id)
        _copy_related_parts(source, related.target, target, name)
