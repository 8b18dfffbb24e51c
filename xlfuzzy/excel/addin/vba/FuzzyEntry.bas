' The add-in's entry points, beside the FUZZY_ formulas, and its global state.
' A workbook with no macros can call any procedure of a standard module, even a private one, from a
' cell, a shape or a ribbon of its own. It cannot call a class.
' So all the work is done in classes, and nothing here acts on a stranger's text.
Option Explicit
Option Private Module

' The click under way, for FuzzyClicks. Its turn is 0 when there is none.
Global xlfuzzyTurn As Long
Global xlfuzzyLastTurn As Long
Global xlfuzzyBook As String
Global xlfuzzyDue As Date
Global xlfuzzyIsDescribed As Boolean

' For FuzzyCalls and FuzzyAnswers: the reason for the last error value, the reply that all formulas
' get for a moment after a failure, and the cache of replies.
Global xlfuzzyFailure As String
Global xlfuzzyRestUntil As Date
Global xlfuzzyRestAnswer As String
Global xlfuzzyQuestions(0 To 255) As String
Global xlfuzzyAnswers(0 To 255) As String
Global xlfuzzyNextPlace As Long

' Handles every button of the ribbon. Its tag is only ever looked up in the list of commands.
Public Sub XlfuzzyClick(control As Object)
    Dim clicks As New FuzzyClicks
    On Error GoTo done
    clicks.Press CStr(control.Tag)
done:
End Sub

' Takes every request from Python, and returns "+" and the answer, or "-" and the reason for none.
' The key is in the user's own config, which no workbook can read.
Public Function XlfuzzyAsk(ByVal key As String, ByVal request As String, ByVal bookName As String, _
        ByVal a As String, ByVal b As String, ByVal c As String, ByVal d As String) As String
    Dim bridge As New FuzzyBridge, requests As New FuzzyRequests
    On Error GoTo failed
    XlfuzzyAsk = "-the key is not this add-in's"
    If key = "" Then Exit Function
    If key <> bridge.Setting("KEY") Then Exit Function
    XlfuzzyAsk = "+" & requests.Answer(request, bookName, a, b, c, d)
    Exit Function
failed:
    XlfuzzyAsk = "-error " & Err.Number & ", " & Err.Description
End Function

' Registers the formulas' help for Insert Function. Excel takes it only while some workbook is in
' view, so until then this runs again every two seconds.
Public Sub XlfuzzyDescribe()
    Dim host As New FuzzyHost, notes As New FuzzyHelp
    On Error GoTo done
    If xlfuzzyIsDescribed Then Exit Sub
    If host.HasWorkbook() Then
        xlfuzzyIsDescribed = True
        notes.Register host
        ThisWorkbook.Saved = True
    Else
        host.RunLater "XlfuzzyDescribe", 2
    End If
done:
End Sub

' Runs on a timer after a click, to report a Python that did not start.
Public Sub XlfuzzyWatch()
    Dim clicks As New FuzzyClicks
    On Error Resume Next
    clicks.Watch
End Sub

Public Sub Auto_Open()
    Dim host As New FuzzyHost
    On Error Resume Next
    host.RunLater "XlfuzzyDescribe", 0
End Sub
