' Arrays and flags in the shapes that the other classes work with.
Option Explicit

' A range's values as a two-dimensional array, which a single cell's value is not.
Public Function Grid(ByVal values As Variant) As Variant
    Dim one(1 To 1, 1 To 1) As Variant
    If IsArray(values) Then
        Grid = values
    Else
        one(1, 1) = values
        Grid = one
    End If
End Function

' A collection as an array of strings, for Join, which takes no collection.
Public Function Texts(ByVal found As Collection) As Variant
    Dim entries() As String, entry As Variant, i As Long
    ReDim entries(0 To IIf(found.Count = 0, 0, found.Count - 1))
    For Each entry In found
        entries(i) = entry
        i = i + 1
    Next entry
    Texts = entries
End Function

' Whether a property is False for every cell of a range. It is Null where its cells differ.
Public Function IsNowhere(ByVal flag As Variant) As Boolean
    If VarType(flag) = vbBoolean Then IsNowhere = Not flag
End Function
