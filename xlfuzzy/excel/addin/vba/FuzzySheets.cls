' Reads the formulas and values behind a linked model, as records of xlfuzzy.excel.workbook.sheets.
' It uses nothing that fails while a formula is being calculated, as SpecialCells does.
Option Explicit

Private host As New FuzzyHost
Private lists As New FuzzyLists
Private wire As New FuzzyWire

' The records that meet one want.
Public Function Wanted(ByVal book As Object, ByVal want As String) As String
    Dim f As Variant, sheet As Object, found As New Collection
    f = Split(want, "|")
    If UBound(f) > 0 Then Set sheet = book.Worksheets(wire.Plain(CStr(f(1))))
    Select Case f(0)
        Case "outline": AddOutline found, book
        Case "formulas": AddFormulas found, sheet, CStr(f(1))
        Case "bare": found.Add want & "|" & Bare(sheet.Range(CStr(f(2))))
        Case "hides": found.Add want & "|" & wire.Field(HidesRows(sheet))
        Case Else: Err.Raise 5
    End Select
    Wanted = Join(lists.Texts(found), ";")
End Function

' Adds the records for the date system, the used ranges, the defined names and the tables.
Private Sub AddOutline(ByVal found As Collection, ByVal book As Object)
    Dim record As String, sheet As Object, entry As Variant, field As Variant
    found.Add "outline|" & wire.Field(host.CountsFrom1904(book))
    For Each sheet In book.Worksheets
        found.Add "used|" & wire.Escaped(sheet.Name) & "|" & sheet.UsedRange.Address
    Next sheet
    For Each entry In host.NamesWith(book, "")
        found.Add "defined|" & wire.Escaped(CStr(entry(0))) & "|" & wire.Escaped(CStr(entry(1)))
    Next entry
    For Each entry In host.TablesOf(book)
        record = "table"
        For Each field In entry
            record = record & "|" & wire.Escaped(CStr(field))
        Next field
        found.Add record
    Next entry
End Sub

' Adds a record for each formula. A column with none, however long, takes one call to Excel.
Private Sub AddFormulas(ByVal found As Collection, ByVal sheet As Object, ByVal title As String)
    Dim stripe As Object, cell As Object, texts As Variant, r As Long, c As Long
    found.Add "formulas|" & title
    For c = 1 To sheet.UsedRange.Columns.Count
        Set stripe = sheet.UsedRange.Columns(c)
        If Not lists.IsNowhere(stripe.HasFormula) Then
            If sheet.ProtectContents And Not lists.IsNowhere(stripe.FormulaHidden) Then
                found.Add "formula|" & title & "|" & stripe.Address & "|hidden|"
            Else
                texts = lists.Grid(stripe.Formula)
                For r = 1 To UBound(texts, 1)
                    If Left(texts(r, 1), 1) = "=" Then
                        Set cell = sheet.Cells(stripe.Row + r - 1, stripe.Column)
                        If cell.HasFormula Then found.Add "formula|" & title & "|" & Told(cell)
                    End If
                Next r
            End If
        End If
    Next c
End Sub

' A formula's address, kind and text, as fields.
' Formula2 differs from Formula just where a range is cut down to one cell, which it marks with @.
Private Function Told(ByVal cell As Object) As String
    Dim kind As String, words As String, filled As Object
    words = cell.Formula
    Set filled = host.SpillOf(cell)
    If Not filled Is Nothing Then
        kind = "spill"
    ElseIf host.ArrayFormula(cell) <> "" Then
        kind = "array"
        words = host.ArrayFormula(cell)
    Else
        kind = IIf(host.ModernFormula(cell) = words, "spill", "normal")
    End If
    If filled Is Nothing Then Set filled = cell
    Told = filled.Address & "|" & kind & "|" & wire.Escaped(Mid(words, 2))
End Function

' A range's values as fields, with dates and currency as plain numbers.
Private Function Bare(ByVal block As Object) As String
    Dim exact As Variant, fields() As String, r As Long, c As Long, i As Long
    exact = host.Exact(block)
    ReDim fields(0 To UBound(exact, 1) * UBound(exact, 2) - 1)
    For r = 1 To UBound(exact, 1)
        For c = 1 To UBound(exact, 2)
            fields(i) = wire.Field(exact(r, c))
            i = i + 1
        Next c
    Next r
    Bare = Join(fields, "|")
End Function

Private Function HidesRows(ByVal sheet As Object) As Boolean
    Dim stripe As Object
    For Each stripe In sheet.UsedRange.Rows
        HidesRows = stripe.EntireRow.Hidden
        If HidesRows Then Exit Function
    Next stripe
End Function
