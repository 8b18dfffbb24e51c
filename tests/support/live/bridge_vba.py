"""Runs the VBA class FuzzyBridge in pyOpenVBA's interpreter, and records what it calls."""

import re

from pyopenvba.interpreter import Interpreter
from pyopenvba.interpreter._preprocess import strip_directives

from xlfuzzy.excel.addin.build import our_modules

SYSTEMS = {
    "Mac": {"Mac": True, "Win32": False, "Win64": False},
    "64 bits": {"Win64": True},
    "32 bits": {"Win64": False},
}
_OUTSIDE = """
Public Application As New Server
Function NotedShell(commandLine, style)
    Debug.Print "Shell" & vbTab & commandLine
End Function
Function AppleScriptTask(file, handler, given)
    Debug.Print file & vbTab & handler & vbTab & given
    AppleScriptTask = "started"
End Function
Function LoadLibraryA(path)
    Debug.Print "LoadLibrary" & vbTab & path
    LoadLibraryA = IIf(InStr(path, "Scripts") > 0, 0, 1)
End Function
Function XLPyDLLActivateAuto(ByRef result, commandLine, mode)
    Debug.Print "Activate" & vbTab & commandLine & vbTab & mode
    Set result = New Server
    XLPyDLLActivateAuto = 0
End Function
Sub Attempt()
    Dim bridge As New FuzzyBridge
    bridge.{statement}
End Sub
"""
_SERVER = """
Public Function Hwnd()
    Hwnd = 77
End Function
Public Function CallUDF(home, task, given)
    Debug.Print "CallUDF" & vbTab & home & vbTab & task & vbTab & given(0)
End Function
"""


def bridge_calls(system, interpreter, statement):
    """The calls to the system that one statement of FuzzyBridge makes, each as a list of fields.

    The interpreter can neither call a DLL nor read a file, so those lines are replaced.
    """
    source = strip_directives(our_modules()["FuzzyBridge.cls"], constants=SYSTEMS[system])
    source = re.sub(r".*Private Declare .*", "", source).replace(" Shell ", " NotedShell ")
    source = re.sub(
        r"(?s)(Public Function Setting.*?\n).*?(End Function)",
        lambda found: f'{found[1]}Setting = "{interpreter}"\n{found[2]}',
        source,
    )
    vba = Interpreter()
    vba.add_module(source, name="FuzzyBridge", kind="class")
    vba.add_module(_SERVER, name="Server", kind="class")
    vba.add_module(_OUTSIDE.format(statement=statement), name="Outside")
    vba.run("Attempt")
    return [line.split("\t") for line in vba.console]
