' Takes the place of xlwings' own module and of FuzzyHost, which LibreOffice cannot run.
Option Explicit

Public Const XLFUZZY_NOT_INSTALLED As String = "not installed"
Public Const XLFUZZY_NO_PYTHON As String = "no Python"

' LibreOffice forgets variables between calls, so the state lives in the add-in's own sheet.
Private Function Slot(ByVal row As Long) As Object
    Set Slot = ThisWorkbook.Worksheets(1).Cells(row, 5)
End Function

Public Function StandInState(ByVal key As String) As String
    StandInState = CStr(Slot(InStr("csmiaw", Left(key, 1))).Value)
End Function

Public Sub SetStandIn(ByVal key As String, ByVal text As String)
    Slot(InStr("csmiaw", Left(key, 1))).Value = "'" & text
End Sub

Public Function RunPython(ByVal command As String)
    If StandInState("interpreter") = "broken" Then
        Application.Calculation = xlCalculationManual
        Application.ScreenUpdating = False
        Err.Raise 53
    End If
    SetStandIn "command", command
End Function

Public Function GetConfig(ByVal key As String) As String
    GetConfig = StandInState("interpreter")
End Function

Public Function XlfuzzyOnMac() As Boolean
    XlfuzzyOnMac = StandInState("machine") = "Mac"
End Function

Public Function XlfuzzyHasWorkbook() As Boolean
    XlfuzzyHasWorkbook = StandInState("workbook") <> "none"
End Function

Public Function FailInACell() As Variant
    ThisWorkbook.Worksheets(1).Range("G1").Formula = "=FUZZY_DEFUZZ(RAND())+NA()"
    FailInACell = Array(CStr(FUZZY_DEFUZZ(1)), XlfuzzyFailures(ThisWorkbook.Name))
    ThisWorkbook.Worksheets(1).Range("G1").ClearContents
End Function

Public Sub XlfuzzySay(ByVal message As String)
    SetStandIn "said", message
End Sub

Public Function XlfuzzyShown(ByVal block As Object) As Variant
    XlfuzzyShown = AsInExcel(block, False)
End Function

Public Function XlfuzzyExact(ByVal block As Object) As Variant
    XlfuzzyExact = AsInExcel(block, True)
End Function

' LibreOffice has no Value2, gives an error as 0, and does not round currency.
Private Function AsInExcel(ByVal block As Object, ByVal exact As Boolean) As Variant
    Dim grid As Variant, cell As Object, r As Long, c As Long
    grid = XlfuzzyGrid(block.Value)
    For r = 1 To UBound(grid, 1)
        For c = 1 To UBound(grid, 2)
            If VarType(grid(r, c)) = vbDate And exact Then
                grid(r, c) = CDbl(grid(r, c))
            ElseIf VarType(grid(r, c)) = vbDouble Then
                Set cell = block.CellRange.getCellByPosition(c - 1, r - 1)
                If cell.getError() <> 0 Then
                    grid(r, c) = CVErr(IIf(cell.getError() = 532, 2007, 2042))
                ElseIf InStr(cell.String, "$") > 0 And Not exact Then
                    grid(r, c) = CCur(grid(r, c))
                End If
            End If
        Next c
    Next r
    AsInExcel = grid
End Function

Public Function XlfuzzyEvaluate(ByVal sheet As Object, ByVal formula As String) As Variant
    sheet.Range("Z99").Formula = "=" & formula
    Application.Calculate
    XlfuzzyEvaluate = sheet.Range("Z99").Value
    sheet.Range("Z99").ClearContents
End Function

Public Function XLPy() As Object
    If StandInState("interpreter") = "broken" Then Err.Raise 53
    Set XLPy = New StandInServer
End Function

' An error that nothing handles would open LibreOffice's editor, and give no sign here.
Public Function Attempt(ByVal procedure As String, ByVal a As Variant) As Variant
    Dim answer As Variant, control As Object
    On Error GoTo failed
    Set control = New StandInServer
    If UBound(a) >= 0 Then control.Tag = CStr(a(0))
    Select Case procedure
'CASES
    End Select
    Attempt = Array("", answer)
    Exit Function
failed:
    Attempt = Array("line " & Erl & ": " & Err.Description, "")
End Function

Public Function HostState() As String
    HostState = Application.Calculation & " " & Application.ScreenUpdating
End Function
