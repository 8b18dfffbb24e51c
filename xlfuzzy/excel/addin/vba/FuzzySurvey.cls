' Reports, in one call for a whole range, what Python cannot learn from the cells' values.
' Each answer is lines of fields, separated by tabs.
Option Explicit

Private host As New FuzzyHost
Private lists As New FuzzyLists

' Kind, row, column and value of each cell that reading a range's values gets wrong or loses:
' E an error, N a number that a currency format rounds, P a percentage, U not yet calculated,
' D a date, with its number format. Read from VBA, NumberFormat is in English in every locale.
Public Function OddCells(ByVal block As Object) As String
    Dim shown As Variant, exact As Variant, formulas As Variant
    Dim found As New Collection, r As Long, c As Long, kind As String, detail As String
    Dim isVector As Boolean
    shown = host.Shown(block)
    exact = host.Exact(block)
    formulas = FormulasOf(block)
    isVector = UBound(shown, 1) = 1 Or UBound(shown, 2) = 1
    For r = 1 To UBound(shown, 1)
        For c = 1 To UBound(shown, 2)
            kind = ""
            detail = ""
            If IsError(shown(r, c)) Then
                kind = "E"
                detail = CStr(shown(r, c))
            ElseIf IsEmpty(shown(r, c)) Then
                If Left(formulas(r, c), 1) = "=" Then kind = "U"
            ElseIf VarType(shown(r, c)) = vbCurrency Then
                kind = "N"
            ElseIf VarType(shown(r, c)) = vbDate Then
                kind = "D"
                detail = Replace(Replace(block.Cells(r, c).NumberFormat, vbLf, " "), vbTab, " ")
                detail = Replace(detail, vbCr, "")
            ElseIf isVector And VarType(shown(r, c)) = vbDouble Then
                If InStr(block.Cells(r, c).NumberFormat, "%") > 0 Then kind = "P"
            End If
            If kind = "N" Or kind = "P" Then detail = Str(exact(r, c))
            If kind <> "" Then found.Add kind & vbTab & r & vbTab & c & vbTab & detail
        Next c
    Next r
    OddCells = Join(lists.Texts(found), vbLf)
End Function

' The address of each merged cell that touches a range.
Public Function Merged(ByVal block As Object) As String
    Dim stripe As Object, cell As Object, found As New Collection
    If lists.IsNowhere(block.MergeCells) Then Exit Function
    For Each stripe In block.Rows
        If Not lists.IsNowhere(stripe.MergeCells) Then
            For Each cell In stripe.Cells
                If cell.MergeCells Then found.Add cell.MergeArea.Address
            Next cell
        End If
    Next stripe
    Merged = Join(lists.Texts(found), vbLf)
End Function

' Kind and address of what must not be written to: F a formula, P a PivotTable, H a table's
' heading, L a range with locked cells on a protected sheet.
Public Function Obstacles(ByVal block As Object) As String
    Dim sheet As Object, item As Object, found As New Collection
    Set sheet = block.Worksheet
    If sheet.ProtectContents Then
        If Not lists.IsNowhere(block.Locked) Then found.Add "L" & vbTab & block.Address
    End If
    For Each item In block.Cells
        If item.HasFormula Or IsSpilled(item) Then found.Add "F" & vbTab & item.Address
    Next item
    For Each item In Members(sheet, "PivotTables")
        found.Add "P" & vbTab & item.TableRange2.Address
    Next item
    For Each item In Members(sheet, "ListObjects")
        If item.ShowHeaders Then found.Add "H" & vbTab & item.HeaderRowRange.Address
    Next item
    Obstacles = Join(lists.Texts(found), vbLf)
End Function

' Lists S if no sheet can be added, and by name each sheet that is protected (L) or has tables (T).
Public Function Guards(ByVal bookName As String) As String
    Dim sheet As Object, found As New Collection
    If Workbooks(bookName).ProtectStructure Then found.Add "S" & vbTab
    For Each sheet In Workbooks(bookName).Worksheets
        If sheet.ProtectContents Then found.Add "L" & vbTab & sheet.Name
        If Members(sheet, "PivotTables").Count + Members(sheet, "ListObjects").Count > 0 Then
            found.Add "T" & vbTab & sheet.Name
        End If
    Next sheet
    Guards = Join(lists.Texts(found), vbLf)
End Function

' A range's formulas as a grid, or blanks where a protected sheet hides them.
Public Function FormulasOf(ByVal block As Object) As Variant
    Dim formulas As Variant, blanks() As Variant
    On Error GoTo hidden
    formulas = lists.Grid(block.Formula)
    FormulasOf = formulas
    If UBound(formulas, 1) * UBound(formulas, 2) = block.Count Then Exit Function
hidden:
    ReDim blanks(1 To block.Rows.Count, 1 To block.Columns.Count)
    FormulasOf = blanks
End Function

' Whether a formula spills over this cell. Excel 2019 and earlier have no HasSpill.
Private Function IsSpilled(ByVal cell As Object) As Boolean
    On Error Resume Next
    IsSpilled = cell.HasSpill
End Function

' A sheet's PivotTables or ListObjects. Not every spreadsheet program has both.
Private Function Members(ByVal sheet As Object, ByVal kind As String) As Collection
    Dim tables As Object, item As Object
    Dim found As New Collection
    Set Members = found
    On Error GoTo done
    If kind = "PivotTables" Then Set tables = sheet.PivotTables Else Set tables = sheet.ListObjects
    For Each item In tables
        found.Add item
    Next item
done:
End Function
