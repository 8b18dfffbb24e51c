' Which Python runs.
Option Explicit
Option Private Module

' With no interpreter on record, xlwings would run whatever "python" is at hand.
Public Function XlfuzzyIsInstalled() As Boolean
    XlfuzzyIsInstalled = GetConfig(IIf(XlfuzzyOnMac(), "INTERPRETER_MAC", "INTERPRETER_WIN")) <> ""
End Function

' The start of a command for the Mac's shell. -P keeps the present folder off the import path.
Public Function XlfuzzyMacPython(ByVal interpreter As String) As String
    XlfuzzyMacPython = "'" & Replace(interpreter, "'", "'\''") & "' -P"
End Function
