' The few calls that only Excel can answer. In LibreOffice the tests stand in for this class.
Option Explicit

Private lists As New FuzzyLists

Public Function HasWorkbook() As Boolean
    HasWorkbook = Not ActiveWorkbook Is Nothing
End Function

Public Sub Say(ByVal message As String)
    MsgBox message, vbExclamation, "xlfuzzy"
End Sub

' Sets the status bar. Empty text gives it back to Excel. While it calculates, Excel may refuse.
Public Sub ShowStatus(ByVal words As String)
    On Error GoTo done
    If words = "" Then Application.StatusBar = False Else Application.StatusBar = words
done:
End Sub

Public Sub RunLater(ByVal procedure As String, ByVal seconds As Long)
    On Error Resume Next
    Application.OnTime DateAdd("s", seconds, Now), "'" & ThisWorkbook.Name & "'!" & procedure
End Sub

' Until the running macro ends, Esc raises error 18 in it.
Public Sub CatchEscape()
    On Error Resume Next
    Application.EnableCancelKey = xlErrorHandler
End Sub

' The cells that a formula stands in. Nothing, where a macro calls it.
Public Function CallingCells() As Object
    If TypeName(Application.Caller) = "Range" Then Set CallingCells = Application.Caller
End Function

Public Function BookOf(ByVal block As Object) As Object
    Set BookOf = block.Worksheet.Parent
End Function

' Registers one formula's help for Insert Function.
' Excel for Mac has no ArgumentDescriptions, and would not compile an early-bound call with it.
Public Sub Describe(ByVal formulaName As String, ByVal summary As String, ByVal notes As Variant)
    Dim app As Object
    Set app = Application
    On Error Resume Next
    app.MacroOptions Macro:=formulaName, Description:=summary, Category:="Fuzzy", _
        ArgumentDescriptions:=notes
    If Err.Number <> 0 Then app.MacroOptions Macro:=formulaName, Description:=summary
End Sub

' A range's values as a grid, in which errors, dates and currency keep their types.
Public Function Shown(ByVal block As Object) As Variant
    Shown = lists.Grid(block.Value)
End Function

' A range's values as a grid, in which dates and currency are plain numbers, with every digit.
Public Function Exact(ByVal block As Object) As Variant
    Exact = lists.Grid(block.Value2)
End Function

Public Function CountsFrom1904(ByVal book As Object) As Boolean
    CountsFrom1904 = book.Date1904
End Function

' A cell's formula, or "" unless it was entered with Ctrl+Shift+Enter.
Public Function ArrayFormula(ByVal cell As Object) As String
    If cell.HasArray Then ArrayFormula = cell.Formula
End Function

' A cell's Formula2, or "" in Excel 2019 and earlier, which have neither that nor spills.
Public Function ModernFormula(ByVal cell As Object) As String
    On Error Resume Next
    ModernFormula = cell.Formula2
End Function

' All that a formula spills over, or Nothing.
Public Function SpillOf(ByVal cell As Object) As Object
    If ModernFormula(cell) = "" Then Exit Function
    If cell.HasSpill Then Set SpillOf = cell.SpillParent.SpillingToRange
End Function

' For each table: its name, sheet and address, its heading and total rows, and its columns' names.
Public Function TablesOf(ByVal book As Object) As Collection
    Dim sheet As Object, table As Object, fields() As Variant, i As Long, found As New Collection
    For Each sheet In book.Worksheets
        For Each table In sheet.ListObjects
            fields = Array(table.Name, sheet.Name, table.Range.Address, _
                IIf(table.ShowHeaders, 1, 0), IIf(table.ShowTotals, 1, 0))
            ReDim Preserve fields(0 To 4 + table.ListColumns.Count)
            For i = 1 To table.ListColumns.Count
                fields(4 + i) = table.ListColumns(i).Name
            Next i
            found.Add fields
        Next table
    Next sheet
    Set TablesOf = found
End Function

' The selected cells, even while a chart or a shape has the focus.
Public Function Picked() As Object
    Set Picked = ActiveWindow.RangeSelection
End Function

' Shows an input box, and returns what is typed or pointed at, or False for Cancel.
' That is wrapped in an array, so that a range stays one.
Public Function Prompted(ByVal words As String, ByVal offered As String, ByVal kinds As Long) As Variant
    Prompted = Array(Application.InputBox(words, "xlfuzzy", offered, Type:=kinds))
End Function

' The defined names that contain "part".
' For each: its name with any sheet, what it stands for, and its cells or Nothing.
Public Function NamesWith(ByVal book As Object, ByVal part As String) As Collection
    Dim defined As Object, found As New Collection
    For Each defined In book.Names
        If InStr(LCase(defined.Name), part) > 0 Then
            found.Add Array(defined.Name, defined.RefersTo, CellsOf(defined))
        End If
    Next defined
    Set NamesWith = found
End Function

Private Function CellsOf(ByVal defined As Object) As Object
    On Error Resume Next
    Set CellsOf = defined.RefersToRange
End Function
