' Stands in for the calls that LibreOffice lacks, or answers otherwise than Excel.
Option Explicit

Private lists As New FuzzyLists

Public Function HasWorkbook() As Boolean
    HasWorkbook = standInWorkbook <> "none"
End Function

Public Sub Say(ByVal message As String)
    standInSaid = message
End Sub

Public Sub ShowStatus(ByVal words As String)
    standInStatus = standInStatus & vbLf & words
End Sub

Public Sub RunLater(ByVal procedure As String, ByVal seconds As Long)
    standInLater = procedure
End Sub

Public Sub CatchEscape()
End Sub

Public Function CallingCells() As Object
    Set CallingCells = standInHome
End Function

Public Sub Describe(ByVal formulaName As String, ByVal summary As String, ByVal notes As Variant)
    standInSaid = standInSaid & formulaName & ":" & (UBound(notes) + 1) & " "
End Sub

Public Function Shown(ByVal block As Object) As Variant
    Shown = AsInExcel(block, False)
End Function

Public Function Exact(ByVal block As Object) As Variant
    Exact = AsInExcel(block, True)
End Function

' LibreOffice has no Value2, gives an error as 0, and does not round currency.
Private Function AsInExcel(ByVal block As Object, ByVal isExact As Boolean) As Variant
    Dim grid As Variant, cell As Object, r As Long, c As Long
    Dim area As Object, value As Variant
    grid = lists.Grid(block.Value)
    Set area = block.CellRange
    For r = 1 To UBound(grid, 1)
        For c = 1 To UBound(grid, 2)
            value = grid(r, c)
            If VarType(value) = vbDate Then
                If isExact Then grid(r, c) = CDbl(value)
            ElseIf VarType(value) = vbDouble Then
                ' Fetching a cell is slow, and an exact value needs it only where it may be an error.
                If value = 0 Or Not isExact Then
                    Set cell = area.getCellByPosition(c - 1, r - 1)
                    If cell.getError() <> 0 Then
                        grid(r, c) = CVErr(IIf(cell.getError() = 532, 2007, 2042))
                    ElseIf Not isExact Then
                        If InStr(cell.String, "$") > 0 Then grid(r, c) = CCur(value)
                    End If
                End If
            End If
        Next c
    Next r
    AsInExcel = grid
End Function

Public Function CountsFrom1904(ByVal book As Object) As Boolean
    CountsFrom1904 = DocumentOf(book).NullDate.Year = 1904
End Function

Public Function ArrayFormula(ByVal cell As Object) As String
    If Left(cell.Formula, 3) = "={=" Then ArrayFormula = Mid(cell.Formula, 3, Len(cell.Formula) - 3)
End Function

Public Function ModernFormula(ByVal cell As Object) As String
End Function

Public Function SpillOf(ByVal cell As Object) As Object
    Set SpillOf = Nothing
End Function

Public Function TablesOf(ByVal book As Object) As Collection
    Dim found As New Collection, title As Variant, block As Object
    Dim fields As Variant, i As Long
    For Each title In DocumentOf(book).DatabaseRanges.ElementNames
        Set block = BlockAt(book, DocumentOf(book).DatabaseRanges.getByName(title).DataArea)
        fields = Array(title, block.Worksheet.Name, block.Address, 1, 0)
        ReDim Preserve fields(0 To 4 + block.Columns.Count)
        For i = 1 To block.Columns.Count
            fields(4 + i) = block.Cells(1, i).Value
        Next i
        found.Add fields
    Next title
    Set TablesOf = found
End Function

' The tests give the selection as a sheet and an address, and the answers one to a line.
Public Function Picked() As Object
    Dim f As Variant
    f = Split(standInPicked, "!")
    Set Picked = Workbooks(xlfuzzyBook).Worksheets(f(0)).Range(f(1))
End Function

Public Function Prompted(ByVal words As String, ByVal offered As String, ByVal kinds As Long) As Variant
    Dim typed As String, f As Variant, answer(0 To 0) As Variant
    standInSaid = standInSaid & words & vbLf
    typed = Left(standInAnswers, InStr(standInAnswers & vbLf, vbLf) - 1)
    standInAnswers = Mid(standInAnswers, Len(typed) + 2)
    If typed = "Cancel" Then
        answer(0) = False
    ElseIf typed = "OK" Then
        answer(0) = offered
    ElseIf kinds = 2 Then
        answer(0) = typed
    ElseIf InStr(typed, "!") > 0 Then
        f = Split(typed, "!")
        Set answer(0) = Workbooks(xlfuzzyBook).Worksheets(f(0)).Range(f(1))
    Else
        answer(0) = Val(typed)
    End If
    Prompted = answer
End Function

' LibreOffice's Names leaves out those of a sheet.
Public Function NamesWith(ByVal book As Object, ByVal part As String) As Collection
    Dim found As New Collection, sheet As Object, document As Object, i As Long
    Set document = DocumentOf(book)
    AddNames found, book, document.NamedRanges, "", part
    For i = 0 To document.Sheets.Count - 1
        Set sheet = document.Sheets.getByIndex(i)
        AddNames found, book, sheet.NamedRanges, "'" & Replace(sheet.Name, "'", "''") & "'!", part
    Next i
    Set NamesWith = found
End Function

Private Function DocumentOf(ByVal book As Object) As Object
    Dim listed As Object, document As Object
    Set listed = StarDesktop.Components.createEnumeration()
    Do While listed.hasMoreElements()
        Set document = listed.nextElement()
        If document.Title = book.Name Then Set DocumentOf = document
    Loop
End Function

Private Sub AddNames(ByVal found As Collection, ByVal book As Object, ByVal defined As Object, _
        ByVal prefix As String, ByVal part As String)
    Dim title As Variant, block As Object, words As String, sheet As Variant, quoted As String
    Dim sheetNames As Variant, entry As Object, referred As Object
    sheetNames = DocumentOf(book).Sheets.ElementNames
    For Each title In defined.ElementNames
        If part = "" Or InStr(LCase(title), part) > 0 Then
            Set block = Nothing
            Set entry = defined.getByName(title)
            Set referred = entry.getReferredCells()
            If Not IsNull(referred) Then Set block = BlockAt(book, referred.RangeAddress)
            words = Replace(Replace(entry.Content, ";", ","), "~", ",")
            For Each sheet In sheetNames
                quoted = "'" & Replace(sheet, "'", "''") & "'"
                words = Replace(Replace(words, "$" & sheet & ".", quoted & "!"), "$" & quoted & ".", quoted & "!")
            Next sheet
            found.Add Array(prefix & title, "=" & words, block)
        End If
    Next title
End Sub

Private Function BlockAt(ByVal book As Object, ByVal at As Object) As Object
    Set BlockAt = book.Worksheets(at.Sheet + 1).Cells(at.StartRow + 1, at.StartColumn + 1) _
        .Resize(at.EndRow - at.StartRow + 1, at.EndColumn - at.StartColumn + 1)
End Function

' Here the sheet of a range has no Parent, so it is looked for in every document.
Public Function BookOf(ByVal block As Object) As Object
    Dim listed As Object, document As Object, sheet As Object
    Set sheet = block.CellRange.Spreadsheet
    Set listed = StarDesktop.Components.createEnumeration()
    Do While listed.hasMoreElements()
        Set document = listed.nextElement()
        If document.Sheets.hasByName(sheet.Name) Then
            If EqualUnoObjects(document.Sheets.getByName(sheet.Name).DrawPage, sheet.DrawPage) Then
                Set BookOf = Workbooks(document.Title)
            End If
        End If
    Loop
End Function
