' Reads from Excel what a formula sends to Python, as records of xlfuzzy.excel.connection.wire.
Option Explicit

Private host As New FuzzyHost
Private lists As New FuzzyLists
Private reader As New FuzzySheets
Private survey As New FuzzySurvey
Private wire As New FuzzyWire

' A formula's first question: the call, and a record for each argument. "home" is the calling cells.
Public Function Opening(ByVal formulaName As String, ByVal home As Object, _
        ByVal given As Variant) As String
    Dim records As String, i As Long
    records = "call|" & XLFUZZY_VERSION & "|" & formulaName
    If Not home Is Nothing Then
        records = records & "|" & wire.Escaped(home.Worksheet.Name) & "|" & _
            home.Rows.Count & "|" & home.Columns.Count
    End If
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            records = records & ";" & RangeRecord(given(i), home)
        Else
            records = records & ";" & ValueRecord(given(i))
        End If
    Next i
    Opening = records
End Function

' The records that meet one want. They come from the calling workbook alone.
Public Function Wanted(ByVal book As Object, ByVal want As String) As String
    Dim f As Variant
    f = Split(want, "|")
    Select Case f(0)
        Case "names": Wanted = NameRecords(book)
        Case "cells": Wanted = CellRecords(book.Worksheets(wire.Plain(CStr(f(1)))).Range(CStr(f(2))))
        Case Else: Wanted = reader.Wanted(book, want)
    End Select
End Function

' The record for an argument that is a range. A range in another workbook has that name in brackets.
Private Function RangeRecord(ByVal block As Object, ByVal home As Object) As String
    Dim title As String, used As Object
    title = block.Worksheet.Name
    If home Is Nothing Then
        title = "[" & host.BookOf(block).Name & "]" & title
    ElseIf host.BookOf(block).Name <> host.BookOf(home).Name Then
        title = "[" & host.BookOf(block).Name & "]" & title
    End If
    If block.Areas.Count > 1 Then
        RangeRecord = "range|" & wire.Escaped(title) & "|" & wire.Escaped(block.Address)
    Else
        Set used = Clipped(block)
        RangeRecord = "range|" & wire.Escaped(title) & "|" & used.Address & "|" & Contents(used)
    End If
End Function

' The record for an argument that is a value or an array.
Private Function ValueRecord(ByVal values As Variant) As String
    Dim found As New Collection, across As Long, r As Long, c As Long
    If Not IsArray(values) Then
        across = 1
        found.Add wire.Field(values)
    ElseIf IsFlat(values) Then
        across = UBound(values) - LBound(values) + 1
        For c = LBound(values) To UBound(values)
            found.Add wire.Field(values(c))
        Next c
    Else
        across = UBound(values, 2) - LBound(values, 2) + 1
        For r = LBound(values, 1) To UBound(values, 1)
            For c = LBound(values, 2) To UBound(values, 2)
                found.Add wire.Field(values(r, c))
            Next c
        Next r
    End If
    ValueRecord = "values|" & across & "|" & Join(lists.Texts(found), "|")
End Function

' The records for the want "names": the sheets, and each defined name with fz_ in it.
Private Function NameRecords(ByVal book As Object) As String
    Dim records As String, sheet As Object, defined As Variant, block As Object
    records = "names"
    For Each sheet In book.Worksheets
        records = records & "|" & wire.Escaped(sheet.Name)
    Next sheet
    For Each defined In host.NamesWith(book, "fz_")
        records = records & ";name|" & wire.Escaped(CStr(defined(0))) & "|" & wire.Escaped(CStr(defined(1)))
        Set block = defined(2)
        If Not block Is Nothing Then
            If block.Areas.Count = 1 And host.BookOf(block).Name = book.Name Then
                records = records & "|" & wire.Escaped(block.Worksheet.Name) & "|" & Clipped(block).Address
            End If
        End If
    Next defined
    NameRecords = records
End Function

' The records for the want "cells": a range's values, and its merged cells.
Private Function CellRecords(ByVal block As Object) As String
    Dim place As String
    place = wire.Escaped(block.Worksheet.Name) & "|" & block.Address & "|"
    CellRecords = "cells|" & place & Contents(block) & _
        ";merged|" & place & Replace(survey.Merged(block), vbLf, "|")
End Function

' A range's cells as fields, in reading order.
' A formula that Excel has not calculated yet reads as empty, and must not pass for a blank.
Private Function Contents(ByVal block As Object) As String
    Dim shown As Variant, exact As Variant, formulas As Variant, fields() As String
    Dim r As Long, c As Long, i As Long
    shown = host.Shown(block)
    exact = host.Exact(block)
    formulas = survey.FormulasOf(block)
    ReDim fields(0 To UBound(shown, 1) * UBound(shown, 2) - 1)
    For r = 1 To UBound(shown, 1)
        For c = 1 To UBound(shown, 2)
            If IsEmpty(shown(r, c)) Then
                If Left(formulas(r, c), 1) = "=" Then fields(i) = "u"
            ElseIf VarType(shown(r, c)) = vbDate Then
                fields(i) = wire.Field(shown(r, c))
            Else
                fields(i) = wire.Field(exact(r, c))
            End If
            i = i + 1
        Next c
    Next r
    Contents = Join(fields, "|")
End Function

' A range, with whole rows and whole columns cut down to the part of their sheet that is in use.
Private Function Clipped(ByVal block As Object) As Object
    Dim sheet As Object, down As Long, across As Long
    Set sheet = block.Worksheet
    down = block.Rows.Count
    across = block.Columns.Count
    If down = sheet.Rows.Count Then down = sheet.UsedRange.Row + sheet.UsedRange.Rows.Count - 1
    If across = sheet.Columns.Count Then across = sheet.UsedRange.Column + sheet.UsedRange.Columns.Count - 1
    Set Clipped = block.Resize(down, across)
End Function

' Whether an array has one dimension, which is how Excel hands over a single row of values.
Private Function IsFlat(ByVal values As Variant) As Boolean
    On Error GoTo flat
    IsFlat = UBound(values, 2) < LBound(values, 2)
    Exit Function
flat:
    IsFlat = True
End Function
