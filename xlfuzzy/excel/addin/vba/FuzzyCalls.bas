' Carries the FUZZY_ formulas to Python, and turns a failure into an error that Excel knows.
Option Explicit
Option Private Module

Private lastFailure As String

Public Function XlfuzzyCall(ByVal formulaName As String, ByVal given As Variant) As Variant
    Dim answer As Variant
    On Error GoTo failed
    If XlfuzzyOnMac() Then
        answer = "2042 Excel for Mac cannot run the FUZZY_ formulas. " & _
            "Click Solve Fuzzy, and use =fz_alpha or =fz_solution instead."
    ElseIf Not XlfuzzyIsInstalled() Then
        answer = "2042 " & XLFUZZY_NOT_INSTALLED
    Else
        ' xlwings looks for Python code in the workbook that it is handed, so it gets the add-in.
        answer = XLPy().CallUDF("xlfuzzy.excel.udfs", formulaName, given, ThisWorkbook, given(0))
    End If
done:
    ' No formula gives text. Text is the number of an error, and the reason.
    If VarType(answer) = vbString Then
        lastFailure = Mid(answer, 6)
        XlfuzzyCall = CVErr(CLng(Left(answer, 4)))
    Else
        XlfuzzyCall = answer
    End If
    Exit Function
failed:
    answer = "2042 " & XLFUZZY_NO_PYTHON
    Resume done
End Function

' A line for each FUZZY_ formula that shows an error: its sheet, its cell and the reason.
Public Function XlfuzzyFailures(ByVal bookName As String) As String
    Const MOST_CELLS As Long = 10
    Dim sheet As Object, suspected As Object, cell As Object, found As Long
    For Each sheet In Workbooks(bookName).Worksheets
        Set suspected = Suspects(sheet)
        For Each cell In suspected.Cells
            If IsOursAndFails(cell) Then
                If Reason(cell) <> "" Then
                    XlfuzzyFailures = XlfuzzyFailures & _
                        sheet.Name & vbTab & cell.Address & vbTab & lastFailure & vbLf
                    found = found + 1
                    If found = MOST_CELLS Then Exit Function
                End If
            End If
        Next cell
    Next sheet
End Function

' SpecialCells fails where there are none, and on a protected sheet.
Private Function Suspects(ByVal sheet As Object) As Object
    Dim found As Object
    If sheet.ProtectContents Then Set found = sheet.UsedRange
    On Error Resume Next
    Set found = sheet.UsedRange.SpecialCells(xlCellTypeFormulas, xlErrors)
    If found Is Nothing Then Set found = sheet.Range("A1")
    Set Suspects = found
End Function

Private Function IsOursAndFails(ByVal cell As Object) As Boolean
    Dim shown As Variant
    On Error GoTo done
    shown = XlfuzzyShown(cell)
    If IsError(shown(1, 1)) Then IsOursAndFails = InStr(UCase(cell.Formula), "FUZZY_") > 0
done:
End Function

Private Function Reason(ByVal cell As Object) As String
    lastFailure = ""
    On Error Resume Next
    cell.Calculate
    If lastFailure = "" Then cell.CurrentArray.Calculate
    Reason = lastFailure
End Function

' Excel takes help for Insert Function only while some workbook is in view.
Public Sub XlfuzzyDescribe()
    On Error Resume Next
    If Not XlfuzzyHasWorkbook() Then
        Application.OnTime Now + TimeSerial(0, 0, 2), "XlfuzzyDescribe"
    Else
        XlfuzzyRegisterHelp
        ThisWorkbook.Saved = True
    End If
End Sub

Public Sub Auto_Open()
    On Error Resume Next
    Application.OnTime Now, "XlfuzzyDescribe"
End Sub
