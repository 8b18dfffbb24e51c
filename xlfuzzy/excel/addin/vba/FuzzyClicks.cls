' Tracks a click on a button until it ends. Python runs beside Excel, so Excel never waits for it.
' Each click has a "turn": an id that Python sends back with its progress, and that Cancel clears.
Option Explicit

' The seconds that Python may take to start.
Private Const PATIENCE As Long = 60

Private host As New FuzzyHost
Private bridge As New FuzzyBridge
Private known As New FuzzyCommands

' Runs the command that a button's tag names, or says why it cannot run now.
Public Sub Press(ByVal task As String)
    Dim needs As String
    needs = known.Needs(task)
    If task = "cancel" Then
        Finish xlfuzzyTurn
    ElseIf needs = "" Then
        Exit Sub
    ElseIf xlfuzzyTurn <> 0 Then
        host.Say "xlfuzzy is still working on " & xlfuzzyBook & ". Wait for it, or click Cancel."
    ElseIf bridge.Setting("KEY") = "" Then
        host.Say XLFUZZY_NOT_INSTALLED
    ElseIf needs = "open" And Not host.HasWorkbook() Then
        host.Say "Open a workbook first, or click New Model or Examples. " & _
            "If yours is in Protected View, click Enable Editing."
    Else
        Launch task, needs
    End If
End Sub

' Notes that Python has started. Returns the workbook that was clicked in, or "" after Cancel.
Public Function Arrive(ByVal turn As Long) As String
    If turn <> xlfuzzyTurn Then Exit Function
    xlfuzzyDue = 0
    Arrive = xlfuzzyBook
End Function

' Shows progress in the status bar, and returns whether to go on: "on", "cancelled", or "closed"
' if the workbook is no longer there.
Public Function Progress(ByVal turn As Long, ByVal words As String) As String
    If turn <> xlfuzzyTurn Then
        Progress = "cancelled"
    ElseIf Not IsOpen(xlfuzzyBook) Then
        Progress = "closed"
    Else
        host.ShowStatus "xlfuzzy: " & words
        Progress = "on"
    End If
End Function

' Ends the click, and gives the status bar back to Excel.
Public Sub Finish(ByVal turn As Long)
    If turn <> xlfuzzyTurn Then Exit Sub
    xlfuzzyTurn = 0
    xlfuzzyDue = 0
    host.ShowStatus ""
End Sub

' Reports a Python that has not started in time, since it has no way to say so itself.
Public Sub Watch()
    If xlfuzzyDue = 0 Or Now < xlfuzzyDue Then Exit Sub
    Finish xlfuzzyTurn
    host.Say XLFUZZY_NO_PYTHON
End Sub

' Gives the click its turn, adds a workbook if one is needed, and starts Python.
Private Sub Launch(ByVal task As String, ByVal needs As String)
    Dim problem As String
    On Error GoTo failed
    If needs = "new" Then Workbooks.Add xlWBATWorksheet
    If Not host.HasWorkbook() Then Workbooks.Add
    MendLinks ActiveWorkbook
    ' From the clock, so that neither a second Excel nor a reset of VBA repeats a turn.
    If xlfuzzyLastTurn = 0 Then xlfuzzyLastTurn = CLng(Timer) * 10000
    xlfuzzyLastTurn = xlfuzzyLastTurn + 1
    xlfuzzyTurn = xlfuzzyLastTurn
    xlfuzzyBook = ActiveWorkbook.Name
    xlfuzzyDue = DateAdd("s", PATIENCE, Now)
    host.ShowStatus "xlfuzzy: starting"
    bridge.StartClick XLFUZZY_VERSION & "," & bridge.Setting("KEY") & "," & xlfuzzyTurn & "," & task
    host.RunLater "XlfuzzyWatch", PATIENCE + 2
    Exit Sub
failed:
    problem = XLFUZZY_NO_PYTHON & " (" & Err.Description & ")"
    Finish xlfuzzyTurn
    host.Say problem
End Sub

Private Function IsOpen(ByVal bookName As String) As Boolean
    On Error Resume Next
    IsOpen = Workbooks(bookName).Name <> ""
End Function

' Points the workbook's external references to xlfuzzy.xlam at this add-in.
' A FUZZY_ formula is saved with the add-in's path, which is another one on another machine.
Private Sub MendLinks(ByVal book As Object)
    Dim links As Variant, link As Variant
    On Error GoTo done
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If LCase(Right(link, 12)) = "xlfuzzy.xlam" And link <> ThisWorkbook.FullName Then
            book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        End If
    Next link
done:
End Sub
