' Finds, for Check Model, the FUZZY_ formulas that show an error.
Option Explicit

Private host As New FuzzyHost

' A line for each: its sheet, its cell and the reason.
Public Function Failures(ByVal bookName As String) As String
    Const MOST_CELLS As Long = 10
    Dim sheet As Object, suspected As Object, cell As Object, found As Long
    For Each sheet In Workbooks(bookName).Worksheets
        Set suspected = Suspects(sheet)
        For Each cell In suspected.Cells
            If IsOursAndFails(cell) Then
                If Reason(cell) <> "" Then
                    Failures = Failures & _
                        sheet.Name & vbTab & cell.Address & vbTab & xlfuzzyFailure & vbLf
                    found = found + 1
                    If found = MOST_CELLS Then Exit Function
                End If
            End If
        Next cell
    Next sheet
End Function

' The cells that may show an error.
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
    shown = host.Shown(cell)
    If IsError(shown(1, 1)) Then IsOursAndFails = InStr(UCase(cell.Formula), "FUZZY_") > 0
done:
End Function

' Why a formula shows an error, found by calculating it again.
Private Function Reason(ByVal cell As Object) As String
    xlfuzzyFailure = ""
    On Error Resume Next
    cell.Calculate
    If xlfuzzyFailure = "" Then cell.CurrentArray.Calculate
    Reason = xlfuzzyFailure
End Function
