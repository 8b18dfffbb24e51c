' Converts values to and from the ASCII text that Python reads. See xlfuzzy.excel.connection.wire.
Option Explicit

' One value as a field. Null stands for an argument that is left out.
Public Function Field(ByVal item As Variant) As String
    Select Case VarType(item)
        Case vbEmpty
            Field = ""
        Case vbNull
            Field = "m"
        Case vbString
            Field = "s" & Escaped(CStr(item))
        Case vbBoolean
            Field = IIf(item, "b1", "b0")
        Case vbError
            Field = "e" & Escaped(CStr(item))
        Case vbDate
            Field = "d" & Digits(CDbl(item))
        Case Else
            Field = "n" & Digits(CDbl(item))
    End Select
End Function

' A number as text, with every digit.
' Str writes a decimal point in every language, but only 15 digits, so the rest follows a space.
Private Function Digits(ByVal number As Double) As String
    Dim first As String
    first = Trim(Str(number))
    If Val(first) = number Then Digits = first Else Digits = first & " " & Trim(Str(number - Val(first)))
End Function

' Text in which each separator, backslash and unprintable character is a backslash and five digits.
Public Function Escaped(ByVal words As String) As String
    Dim built As String, i As Long, code As Long
    For i = 1 To Len(words)
        code = AscW(Mid(words, i, 1))
        If code < 0 Then code = code + 65536
        If code < 32 Or code > 126 Or code = 59 Or code = 92 Or code = 124 Then
            built = built & "\" & Right("0000" & code, 5)
        Else
            built = built & Chr(code)
        End If
    Next i
    Escaped = built
End Function

' The reverse of Escaped.
Public Function Plain(ByVal words As String) As String
    Dim parts As Variant, built As String, i As Long
    If words = "" Then Exit Function
    parts = Split(words, "\")
    built = parts(0)
    For i = 1 To UBound(parts)
        built = built & ChrW(CLng(Left(parts(i), 5))) & Mid(parts(i), 6)
    Next i
    Plain = built
End Function

' The array that a "table" reply holds, or a plain value if it has one cell.
Public Function Table(ByVal records As String) As Variant
    Dim lines As Variant, f As Variant, grid() As Variant, r As Long, c As Long
    lines = Split(records, ";")
    ReDim grid(1 To UBound(lines) + 1, 1 To UBound(Split(lines(0), "|")) + 1)
    For r = 0 To UBound(lines)
        f = Split(lines(r), "|")
        For c = 0 To UBound(f)
            If Left(f(c), 1) = "n" Then
                grid(r + 1, c + 1) = Val(Mid(f(c), 2))
            Else
                grid(r + 1, c + 1) = Plain(Mid(f(c), 2))
            End If
        Next c
    Next r
    If UBound(grid, 1) * UBound(grid, 2) = 1 Then Table = grid(1, 1) Else Table = grid
End Function
