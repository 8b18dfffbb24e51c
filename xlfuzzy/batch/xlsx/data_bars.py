"""Solid data bars. openpyxl writes only the kind that fades out, whose end is hard to see."""

from lxml import etree

from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element

_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"
_XM = "http://schemas.microsoft.com/office/excel/2006/main"


def make_bars_solid(sheet: Element) -> None:
    """Give each data bar the x14 extension rule that Excel has read in its place since 2010."""
    groups = sheet.findall(MAIN + "conditionalFormatting")
    x14_groups = _extension(
        sheet, "{78C0D931-6437-407d-A8EE-F0AAD7539E65}", "conditionalFormattings"
    )
    for number, group in enumerate(groups, start=1):
        key = f"{{F0221000-0000-4000-8000-{number:012X}}}"
        _extension(group[0], "{B025F937-C7B1-47D3-B67F-A62EFF666E3E}", "id").text = key
        x14_group = etree.SubElement(
            x14_groups, f"{{{_X14}}}conditionalFormatting", nsmap={"xm": _XM}
        )
        rule = etree.SubElement(x14_group, f"{{{_X14}}}cfRule", type="dataBar", id=key)
        bar = etree.SubElement(rule, f"{{{_X14}}}dataBar", minLength="0", maxLength="100")
        bar.set("gradient", "0")
        for end in "01":
            limit = etree.SubElement(bar, f"{{{_X14}}}cfvo", type="num")
            etree.SubElement(limit, f"{{{_XM}}}f").text = end
        etree.SubElement(bar, f"{{{_X14}}}negativeFillColor", rgb="FFFF0000")
        etree.SubElement(bar, f"{{{_X14}}}axisColor", rgb="FF000000")
        etree.SubElement(x14_group, f"{{{_XM}}}sqref").text = group.get("sqref")


def _extension(parent: Element, uri: str, tag: str) -> Element:
    """Add an extension to `parent`, and return the x14 element in it."""
    extensions = etree.SubElement(parent, MAIN + "extLst")
    extension = etree.SubElement(extensions, MAIN + "ext", nsmap={"x14": _X14}, uri=uri)
    return etree.SubElement(extension, f"{{{_X14}}}{tag}")
