"""Expands the short references that Excel shows, such as [@Price] and B2#, as a file holds them."""

import re

_QUOTED = r"""(?P<quoted>"(?:[^"]|"")*")"""
_SHEET = r"(?:'(?:[^']|'')+'|[\w.]+)!"
_SPILL = rf"(?P<anchor>(?:{_SHEET})?[\w.$\\]+)#"
_ITEM = r"(?:'.|[^\[\]'])*"
_INSIDE = rf"{_ITEM}(?:\[{_ITEM}\]{_ITEM})*"
_TABLE_PART = rf"(?P<table>[\w.\\]*)\[(?P<inside>{_INSIDE})\](?![\w.]*!)"
# All else is passed over in whole pieces, as to search again within one takes quadratic time.
_OTHER = rf"'(?:[^']|'')*'?|\[{_INSIDE}|[\w.$\\]+"
_PARTS = re.compile(rf"{_QUOTED}|{_SPILL}|{_TABLE_PART}|{_OTHER}", re.DOTALL)


def to_file_syntax(text: str, own_table: str) -> str:
    """A formula's text with its table references and spill references spelt out.

    `own_table` is the table that the formula stands in, whose name Excel leaves out there.
    """

    def spelt_out(found: re.Match[str]) -> str:
        if found["anchor"]:
            return f"ANCHORARRAY({found['anchor']})"
        if (inside := found["inside"]) is None:
            return found[0]
        if inside.startswith("@"):
            columns = inside[1:] if inside[1:2] in ("", "[") else f"[{inside[1:]}]"
            inside = f"[#This Row],{columns}" if columns else "#This Row"
        return f"{found['table'] or own_table}[{inside}]"

    return _PARTS.sub(spelt_out, text) if "[" in text or "#" in text else text
