' Reads the user's selection, and asks for input. Cells come as lines of a sheet and an address.
Option Explicit

Private Const TAKES_TEXT As Long = 2
Private Const TAKES_NUMBER_OR_CELLS As Long = 9

Private host As New FuzzyHost
Private wire As New FuzzyWire

Public Function Selected(ByVal bookName As String) As String
    Selected = Listed(bookName, host.Picked())
End Function

' Asks for text. Returns "" for Cancel, and otherwise a field of xlfuzzy.excel.connection.wire.
Public Function AskText(ByVal words As String, ByVal offered As String) As String
    Dim answer As Variant
    answer = host.Prompted(words, offered, TAKES_TEXT)
    If VarType(answer(0)) <> vbBoolean Then AskText = wire.Field(CStr(answer(0)))
End Function

' Asks for a number or for cells. Returns what AskText does, unless the user points at cells.
Public Function AskLimit(ByVal bookName As String, ByVal words As String, _
        ByVal offered As String) As String
    Dim answer As Variant
    answer = host.Prompted(words, offered, TAKES_NUMBER_OR_CELLS)
    If IsObject(answer(0)) Then
        AskLimit = Listed(bookName, answer(0))
    ElseIf VarType(answer(0)) <> vbBoolean Then
        AskLimit = wire.Field(answer(0))
    End If
End Function

' A line for each area of a range. The sheet is left empty for cells of another workbook.
Private Function Listed(ByVal bookName As String, ByVal block As Object) As String
    Dim title As String, lines As String, i As Long
    If host.BookOf(block.Areas(1)).Name = bookName Then title = block.Areas(1).Worksheet.Name
    For i = 1 To block.Areas.Count
        lines = lines & title & vbTab & block.Areas(i).Address & vbLf
    Next i
    Listed = lines
End Function
