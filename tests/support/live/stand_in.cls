Option Explicit

Public Tag As String

Public Function CallUDF(ByVal home As String, ByVal formulaName As String, ByVal given As Variant, _
        ByVal book As Variant, ByVal caller As Variant) As Variant
    SetStandIn "command", home & "." & formulaName & " " & UBound(given) & " " & book.Name
    If IsNumeric(StandInState("answer")) Then
        CallUDF = Val(StandInState("answer"))
    Else
        CallUDF = StandInState("answer")
    End If
End Function
