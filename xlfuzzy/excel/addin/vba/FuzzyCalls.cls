' Evaluates one FUZZY_ formula. Python never calls back: it is sent the arguments' values, and if
' it wants more cells it says so and is asked again. xlfuzzy.excel.connection.wire has the format.
Option Explicit

Private Const MOST_ROUNDS As Long = 50
Private Const ESCAPE_KEY As Long = 18

Private host As New FuzzyHost
Private bridge As New FuzzyBridge
Private wire As New FuzzyWire
Private facts As New FuzzyFacts
Private answers As New FuzzyAnswers
Private hasWaited As Boolean

' The value that the formula's cell shows: a number, text, an array or an error.
Public Function Result(ByVal formulaName As String, ByVal given As Variant) As Variant
    Dim reply As String
    On Error GoTo failed
    host.CatchEscape
    If Now < xlfuzzyRestUntil Then
        reply = xlfuzzyRestAnswer
    Else
        reply = Settled(formulaName, given)
    End If
done:
    On Error GoTo 0
    If hasWaited Then host.ShowStatus ""
    Result = Shown(reply)
    Exit Function
failed:
    reply = Excuse(Err.Number, Err.Description)
    Resume done
End Function

' Python's final reply, after sending it all the further cells that it wants.
Private Function Settled(ByVal formulaName As String, ByVal given As Variant) As String
    Dim home As Object, question As String, reply As String, wants As Variant
    Dim attempt As Long, i As Long
    Set home = host.CallingCells()
    question = facts.Opening(formulaName, home, given)
    For attempt = 1 To MOST_ROUNDS
        reply = Asked(question)
        If Left(reply, 5) <> "want;" Then Exit For
        wants = Split(reply, ";")
        For i = 1 To UBound(wants)
            wants(i) = facts.Wanted(host.BookOf(home), CStr(wants(i)))
        Next i
        wants(0) = question
        question = Join(wants, ";")
    Next attempt
    Settled = reply
End Function

' The reply to one question, from the cache or else by polling Python until it has solved.
' No one call lasts long, so Excel has no cause to say that it is waiting for another program.
Private Function Asked(ByVal question As String) As String
    Dim reply As String, started As Date
    reply = answers.Recall(question)
    If reply = "" Then
        started = Now
        reply = Sent(question)
        Do While Left(reply, 5) = "wait|"
            hasWaited = True
            host.ShowStatus "xlfuzzy: solving a formula, " & DateDiff("s", started, Now) & _
                " s. Press Esc to stop."
            reply = Sent(reply)
        Loop
        If Left(reply, 6) <> "fault|" And Left(reply, 8) <> "refused|" Then answers.Keep question, reply
    End If
    Asked = reply
End Function

' One call to Python. If that fails, the reply is one that says why.
Private Function Sent(ByVal question As String) As String
    Dim number As Long, why As String
    On Error GoTo failed
    Sent = bridge.Exchange(question)
    If Sent = "" Then Err.Raise 5
    Exit Function
failed:
    number = Err.Number
    why = XLFUZZY_NO_PYTHON & " (" & Err.Description & ")"
    If number = ESCAPE_KEY Then
        Sent = Excuse(number, "")
    ElseIf bridge.OnMac() Then
        Sent = Resting("refused|2042|" & wire.Escaped(XLFUZZY_USE_THE_BUTTON))
    ElseIf bridge.Setting("KEY") = "" Then
        Sent = "fault|2042|" & wire.Escaped(XLFUZZY_NOT_INSTALLED)
    Else
        Sent = Resting("fault|2042|" & wire.Escaped(why))
    End If
End Function

' The reply that stands for a VBA error. Esc also ends Python.
Private Function Excuse(ByVal number As Long, ByVal why As String) As String
    If number = ESCAPE_KEY Then
        bridge.Halt
        Excuse = Resting("fault|2042|this formula was stopped with Esc. Enter it again to solve.")
    Else
        Excuse = "fault|2015|" & wire.Escaped("Excel could not read this formula's cells (" & why & ").")
    End If
End Function

' Returns the reply, and keeps it for three seconds. The formulas that follow in this calculation
' then get it too, and do not start Python again.
Private Function Resting(ByVal reply As String) As String
    xlfuzzyRestUntil = DateAdd("s", 3, Now)
    xlfuzzyRestAnswer = reply
    Resting = reply
End Function

' Turns a reply into the cell's value. A failure is a real error value, so that no sum can pass
' over it. Where a Mac would not run the formula, the advice spills into the next cell.
Private Function Shown(ByVal reply As String) As Variant
    Dim f As Variant, pair(1 To 1, 1 To 2) As Variant
    If Left(reply, 6) = "table;" Then
        Shown = wire.Table(Mid(reply, 7))
        Exit Function
    End If
    f = Split(reply, "|")
    If f(0) <> "error" And f(0) <> "fault" And f(0) <> "refused" Then
        f = Array("fault", "2042", wire.Escaped(XLFUZZY_NO_PYTHON))
    End If
    xlfuzzyFailure = wire.Plain(CStr(f(2)))
    If f(0) = "refused" Then
        pair(1, 1) = CVErr(CLng(f(1)))
        pair(1, 2) = xlfuzzyFailure
        Shown = pair
    Else
        Shown = CVErr(CLng(f(1)))
    End If
End Function
