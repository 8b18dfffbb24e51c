"""The VBA functions that cells call, and their help, written out from the table of formulas."""

from xlfuzzy.sheet.formulas.table import FUNCTIONS, Function

_HEADER = "' Written by xlfuzzy.excel.addin.wrappers.\nOption Explicit\n"


def wrappers() -> str:
    return "\n".join([_HEADER, *(_wrapper(name, each) for name, each in FUNCTIONS.items())])


def help_module() -> str:
    calls = "".join(_help(name, each) for name, each in FUNCTIONS.items())
    return f"{_HEADER}Option Private Module\n\nPublic Sub XlfuzzyRegisterHelp()\n{calls}End Sub\n"


def _wrapper(name: str, function: Function) -> str:
    required = 0 if function.reads_model else function.required
    parameters = [
        f"{'' if place < required else 'Optional '}{parameter} As Variant"
        for place, parameter in enumerate(function.parameters)
    ]
    given = ", ".join(["Application.Caller", *function.parameters])
    lines = [
        f"Public Function {name}({', '.join(parameters)}) As Variant",
        f"Attribute {name}.VB_Description = {_text(function.help)}",
        # With no arguments, Excel cannot know which cells it reads.
        *(["    Application.Volatile IsMissing(objectives)"] if function.reads_model else []),
        f'    {name} = XlfuzzyCall("{name}", Array({given}))',
        "End Function\n",
    ]
    return "\n".join(lines)


def _help(name: str, function: Function) -> str:
    notes = ", _\n            ".join(map(_text, function.parameters.values()))
    return (
        f'    Application.MacroOptions Macro:="{name}", Category:="Fuzzy", _\n'
        f"        Description:={_text(function.help)}, _\n"
        f"        ArgumentDescriptions:=Array( _\n            {notes})\n"
    )


def _text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
