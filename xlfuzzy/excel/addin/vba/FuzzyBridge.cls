' Starts and calls Python. It is the only code that starts a program or opens a file. No command
' line holds a workbook's text: a formula's values go through COM or standard input.
' The build fills in the version of xlwings, whose DLL starts Python and ends it with Excel.
Option Explicit

#If Mac Then
    Private Const SCRIPT_NAME As String = "xlfuzzy.applescript"
#ElseIf Win64 Then
    Private Const DLL_NAME As String = "xlwings64-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{xlwings}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{xlwings}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
#If Mac Then
#Else
    Private Declare PtrSafe Function LoadLibraryA Lib "kernel32" (ByVal path As String) As LongPtr
    Private Declare PtrSafe Function GetEnvironmentVariableW Lib "kernel32" (ByVal wanted As LongPtr, ByVal found As LongPtr, ByVal room As Long) As Long
    Private Declare PtrSafe Function GetShortPathNameW Lib "kernel32" (ByVal path As LongPtr, ByVal found As LongPtr, ByVal room As Long) As Long
#End If

Public Function OnMac() As Boolean
#If Mac Then
    OnMac = True
#Else
    OnMac = False
#End If
End Function

' A setting from the user's own xlfuzzy.conf. Empty if it is not there.
Public Function Setting(ByVal wanted As String) As String
    Dim handle As Integer, key As String, entry As String
    On Error GoTo done
    handle = FreeFile
    Open ConfigPath() For Input As #handle
    Do While Not EOF(handle)
        Input #handle, key, entry
        If key = wanted Then
            Setting = entry
            Exit Do
        End If
    Loop
done:
    Close #handle
End Function

' Starts the Python that runs a button's command, and returns at once.
Public Sub StartClick(ByVal words As String)
#If Mac Then
    If AppleScriptTask(SCRIPT_NAME, "startClick", words) <> "started" Then Err.Raise 5
#Else
    Shell Python() & " click " & words & " " & Application.Hwnd, vbHide
#End If
End Sub

' Sends a formula's question to Python, and returns the reply. That comes within about a second,
' even if only to say that it is still solving.
Public Function Exchange(ByVal question As String) As String
#If Mac Then
    Exchange = AppleScriptTask(SCRIPT_NAME, "askFormula", question)
#Else
    Dim server As Variant
    Connect server, 1
    Exchange = server.CallUDF("xlfuzzy.excel.udfs", "reply", Array(question))
#End If
End Function

' Ends the Python that evaluates the formulas. The next formula starts another.
Public Sub Halt()
    On Error Resume Next
#If Mac Then
    Exchange "halt"
#Else
    Dim unused As Variant
    Connect unused, -1
#End If
End Sub

#If Mac Then
' The path of the config. In Excel's sandbox, HOME is its own container.
Private Function ConfigPath() As String
    ConfigPath = Environ("HOME") & "/xlfuzzy.conf"
End Function
#Else
Private Function ConfigPath() As String
    ConfigPath = HomeFolder() & "\.xlfuzzy\xlfuzzy.conf"
End Function

' The user's home folder. VBA's paths have only the letters of the system's code page, so a folder
' with other letters is given by its short name.
Private Function HomeFolder() As String
    Const ROOM As Long = 1024
    Dim wanted As String, folder As String, shortened As String, letters As Long
    wanted = "USERPROFILE"
    folder = Environ(wanted)
    If Not IsFolder(folder) Then
        folder = String(ROOM, vbNullChar)
        shortened = String(ROOM, vbNullChar)
        GetEnvironmentVariableW StrPtr(wanted), StrPtr(folder), ROOM
        letters = GetShortPathNameW(StrPtr(folder), StrPtr(shortened), ROOM)
        If letters = 0 Then Err.Raise 76
        folder = Left(shortened, letters)
    End If
    HomeFolder = folder
End Function

Private Function IsFolder(ByVal path As String) As Boolean
    On Error Resume Next
    IsFolder = (GetAttr(path) And vbDirectory) <> 0
End Function

' The command line that starts Python. Excel's current folder is often the workbook's, and -P
' keeps it off the import path.
Private Function Python() As String
    Python = """" & Interpreter() & """ -P -m xlfuzzy.excel"
End Function

' The path of Python. Given only a name, Windows would look for it in the current folder.
Private Function Interpreter() As String
    Interpreter = Setting("INTERPRETER_WIN")
    If InStr(Interpreter, "\") = 0 Then Err.Raise 53
End Function

' Loads xlwings' DLL, and has it start or reuse Python's COM server (mode 1), or end it (mode -1).
' The DLL lies beside Python, or one folder up in a virtual environment.
Private Sub Connect(ByRef server As Variant, ByVal mode As Long)
    Dim folder As String
    folder = Above(Interpreter())
    If LoadLibraryA(folder & "\" & DLL_NAME) = 0 Then
        If LoadLibraryA(Above(folder) & "\" & DLL_NAME) = 0 Then Err.Raise 48
    End If
    If XLPyDLLActivateAuto(server, Python() & " serve $(CLSID)", mode) <> 0 Then
        Err.Raise 1000, "xlfuzzy", CStr(server)
    End If
End Sub

' The parent folder.
Private Function Above(ByVal path As String) As String
    Above = Left(path, InStrRev(path, "\") - 1)
End Function
#End If
