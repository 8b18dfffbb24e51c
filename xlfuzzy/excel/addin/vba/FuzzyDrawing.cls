' Formats a sheet in one call, from the steps that xlfuzzy.excel.workbook.drawing lists.
' A step is a line: its kind, an address, and further fields, all separated by tabs.
Option Explicit

Private painter As New FuzzyCharts

' Empties a sheet but keeps it, so that formulas which point at it still do.
Public Sub Wipe(ByVal bookName As String, ByVal sheetName As String)
    Dim sheet As Object
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    sheet.Visible = True
    sheet.UsedRange.EntireRow.Hidden = False
    DropLayout sheet
    With sheet.UsedRange
        .UnMerge
        .Clear
        .EntireRow.AutoFit
    End With
    Do While sheet.ChartObjects.Count > 0
        sheet.ChartObjects(1).Delete
    Loop
End Sub

' Selects cells. A hidden or locked cell cannot be selected, but the message names it anyway.
Public Sub ShowCells(ByVal bookName As String, ByVal sheetName As String, ByVal address As String)
    On Error GoTo done
    Workbooks(bookName).Worksheets(sheetName).Activate
    Workbooks(bookName).Worksheets(sheetName).Range(address).Select
done:
End Sub

' Runs the steps, and returns the kinds of those that failed. One failure does not stop the rest.
Public Function Draw(ByVal bookName As String, ByVal sheetName As String, _
        ByVal steps As String) As String
    Dim sheet As Object, entry As Variant, fields As Variant
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    For Each entry In Split(steps, vbLf)
        fields = Split(entry, vbTab)
        If Not Succeeds(sheet, fields) Then Draw = Draw & fields(0) & vbLf
    Next entry
End Function

' Runs one step, whose fields are f, and returns whether it worked.
Private Function Succeeds(ByVal sheet As Object, ByVal f As Variant) As Boolean
    Dim block As Object
    On Error GoTo failed
    Set block = sheet.Range(CStr(f(1)))
    Select Case f(0)
        Case "style": ApplyStyle block, f
        Case "merge": block.Merge
        Case "width": block.EntireColumn.ColumnWidth = Val(f(2))
        Case "height": block.EntireRow.RowHeight = Val(f(2))
        Case "list": AddCheck block, f, xlValidateList
        Case "number": AddCheck block, f, xlValidateDecimal
        Case "bar": AddBar block, CLng(f(2))
        Case "bars": painter.DrawBars block, f
        Case "lines": painter.DrawLines block, f, False
        Case "sideways": painter.DrawLines block, f, True
        Case "fold": Fold block.EntireRow
        Case "print": SetPrinting sheet, f(2) = "1"
        Case "break": sheet.HPageBreaks.Add block
        Case "view": SetView block
        Case "hide": sheet.Names(CStr(f(2))).Visible = False
        Case Else: Exit Function
    End Select
    Succeeds = True
failed:
End Function

' Styles cells. The fields are size, bold, italic, colour, fill, box, rule, alignment, indent, wrap
' and number format.
Private Sub ApplyStyle(ByVal block As Object, ByVal f As Variant)
    Dim edge As Variant
    With block.Font
        .Name = "Calibri"
        .Size = Val(f(2))
        .Bold = (f(3) = "1")
        .Italic = (f(4) = "1")
        .Color = CLng(f(5))
    End With
    If f(6) <> "" Then block.Interior.Color = CLng(f(6))
    If f(7) <> "" Then
        For Each edge In Array(xlEdgeLeft, xlEdgeTop, xlEdgeRight, xlEdgeBottom)
            DrawEdge block, edge, CLng(f(7))
        Next edge
        If block.Columns.Count > 1 Then DrawEdge block, xlInsideVertical, CLng(f(7))
        If block.Rows.Count > 1 Then DrawEdge block, xlInsideHorizontal, CLng(f(7))
    End If
    If f(8) <> "" Then
        DrawEdge block, xlEdgeBottom, CLng(f(8))
        If block.Rows.Count > 1 Then DrawEdge block, xlInsideHorizontal, CLng(f(8))
    End If
    Select Case f(9)
        Case "left": block.HorizontalAlignment = xlLeft
        Case "center": block.HorizontalAlignment = xlCenter
        Case "right": block.HorizontalAlignment = xlRight
    End Select
    block.VerticalAlignment = xlCenter
    If f(10) <> "0" Then block.IndentLevel = CLng(f(10))
    block.WrapText = (f(11) = "1")
    If f(12) <> "General" Then block.NumberFormat = CStr(f(12))
End Sub

Private Sub DrawEdge(ByVal block As Object, ByVal edge As Long, ByVal colour As Long)
    With block.Borders(edge)
        .LineStyle = xlContinuous
        .Weight = xlThin
        .Color = colour
    End With
End Sub

' Adds data validation. The fields are the message, whether it is shown, and then a list, or the
' lowest and highest number.
Private Sub AddCheck(ByVal block As Object, ByVal f As Variant, ByVal kind As Long)
    With block.Validation
        .Delete
        If kind = xlValidateList Then
            .Add kind, xlValidAlertStop, xlBetween, CStr(f(4))
        ElseIf f(5) = "" Then
            .Add kind, xlValidAlertStop, xlGreaterEqual, CStr(f(4))
        Else
            .Add kind, xlValidAlertStop, xlBetween, CStr(f(4)), CStr(f(5))
        End If
        .ErrorMessage = CStr(f(2))
        .ShowError = (f(3) = "1")
    End With
End Sub

' Adds solid data bars, on a scale from 0 to 1.
Private Sub AddBar(ByVal block As Object, ByVal colour As Long)
    With block.FormatConditions.AddDatabar
        .MinPoint.Modify xlConditionValueNumber, 0
        .MaxPoint.Modify xlConditionValueNumber, 1
        .PercentMin = 0
        .PercentMax = 100
        .BarFillType = xlDataBarFillSolid
        .BarColor.Color = colour
    End With
End Sub

' Hides the gridlines, and freezes the rows above this cell and the columns to its left.
Private Sub SetView(ByVal corner As Object)
    corner.Worksheet.Activate
    ActiveWindow.DisplayGridlines = False
    If corner.Row > 1 Or corner.Column > 1 Then
        corner.Select
        ActiveWindow.FreezePanes = True
    End If
End Sub

' Groups rows, and collapses the group.
Private Sub Fold(ByVal stripe As Object)
    stripe.Group
    stripe.Hidden = True
End Sub

' Removes row groups and page breaks.
Private Sub DropLayout(ByVal sheet As Object)
    On Error Resume Next
    sheet.UsedRange.EntireRow.ClearOutline
    sheet.ResetAllPageBreaks
End Sub

' Sets the sheet to print one page wide. With no printer this fails, which does no harm.
Private Sub SetPrinting(ByVal sheet As Object, ByVal isPortrait As Boolean)
    With sheet.PageSetup
        .Orientation = IIf(isPortrait, xlPortrait, xlLandscape)
        .Zoom = False
        .FitToPagesWide = 1
        .FitToPagesTall = False
        .LeftMargin = 36
        .RightMargin = 36
    End With
End Sub
