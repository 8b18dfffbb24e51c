"""Generates VBA modules from Python's tables of formulas and commands."""

from xlfuzzy import __version__
from xlfuzzy.excel.buttons.commands import COMMANDS
from xlfuzzy.excel.connection import messages
from xlfuzzy.sheet.formulas.table import FUNCTIONS, WorksheetFunction

_HEADER = "' Written by xlfuzzy.excel.addin.generated.\nOption Explicit\n"


def generated_modules() -> dict[str, str]:
    """The source of each generated module, by file name."""
    wrappers = (_wrapper(name, each) for name, each in FUNCTIONS.items())
    return {
        "FuzzyFormulas.bas": "\n".join([_HEADER, *wrappers]),
        "FuzzyWords.bas": _constants_module(),
        "FuzzyHelp.cls": _help_module(),
        "FuzzyCommands.cls": _commands_module(),
    }


def _wrapper(name: str, function: WorksheetFunction) -> str:
    """The VBA function that a cell calls for one FUZZY_ formula."""
    required = 0 if function.reads_model else function.required
    parameters = [
        f"{'' if place < required else 'Optional '}{parameter} As Variant"
        for place, parameter in enumerate(function.parameters)
    ]
    optional = list(function.parameters)[required:]
    lines = [
        f"Public Function {name}({', '.join(parameters)}) As Variant",
        f"Attribute {name}.VB_Description = {_quoted(function.help)}",
        "    Dim calls As New FuzzyCalls",
        # With no arguments, Excel cannot know which cells it reads.
        *(["    Application.Volatile IsMissing(objectives)"] if function.reads_model else []),
        *(f"    If IsMissing({each}) Then {each} = Null" for each in optional),
        f'    {name} = calls.Result("{name}", Array({", ".join(function.parameters)}))',
        "End Function\n",
    ]
    return "\n".join(lines)


def _constants_module() -> str:
    """The module with the version and the messages that the VBA shows."""
    texts = {
        "VERSION": __version__,
        "NOT_INSTALLED": messages.NOT_INSTALLED,
        "NO_PYTHON": messages.NO_PYTHON,
        "USE_THE_BUTTON": messages.USE_THE_BUTTON,
    }
    lines = (f"Public Const XLFUZZY_{key} As String = {_quoted(t)}\n" for key, t in texts.items())
    return f"{_HEADER}Option Private Module\n\n{''.join(lines)}"


def _help_module() -> str:
    """The class that registers each formula's help for Insert Function."""
    calls = ""
    for name, function in FUNCTIONS.items():
        notes = ", _\n        ".join(map(_quoted, function.parameters.values()))
        calls += (
            f'    host.Describe "{name}", {_quoted(function.help)}, Array( _\n        {notes})\n'
        )
    return f"{_HEADER}\nPublic Sub Register(ByVal host As Object)\n{calls}End Sub\n"


def _commands_module() -> str:
    """The class that lists the commands, and which workbook each needs."""
    cases = "".join(
        f'        Case "{name}": Needs = "{command.workbook}"\n'
        for name, command in COMMANDS.items()
    )
    return (
        f"{_HEADER}\n' The workbook that a command works in. Empty for any other text.\n"
        "Public Function Needs(ByVal task As String) As String\n"
        f"    Select Case task\n{cases}    End Select\nEnd Function\n"
    )


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
