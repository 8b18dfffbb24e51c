' Dispatches each request that Python may send, once XlfuzzyAsk has checked the key.
Option Explicit

Public Function Answer(ByVal request As String, ByVal bookName As String, ByVal a As String, _
        ByVal b As String, ByVal c As String, ByVal d As String) As String
    Dim clicks As New FuzzyClicks, survey As New FuzzySurvey, drawing As New FuzzyDrawing
    Dim reader As New FuzzySheets, prompts As New FuzzyPrompts, failing As New FuzzyFailures
    Select Case request
        Case "Press": clicks.Press a
        Case "Turn": Answer = CStr(xlfuzzyTurn)
        Case "Begin": Answer = clicks.Arrive(CLng(a))
        Case "Progress": Answer = clicks.Progress(CLng(a), b)
        Case "Finish": clicks.Finish CLng(a)
        Case "Front": Workbooks(bookName).Activate
        Case "OddCells": Answer = survey.OddCells(Place(bookName, a, b))
        Case "Merged": Answer = survey.Merged(Place(bookName, a, b))
        Case "Obstacles": Answer = survey.Obstacles(Place(bookName, a, b))
        Case "Guards": Answer = survey.Guards(bookName)
        Case "Wipe": drawing.Wipe bookName, a
        Case "Show": drawing.ShowCells bookName, a, b
        Case "Draw": Answer = drawing.Draw(bookName, a, b)
        Case "Insert": Place(bookName, a, b).EntireRow.Insert
        Case "Sheets": Answer = reader.Wanted(Workbooks(bookName), a)
        Case "Selected": Answer = prompts.Selected(bookName)
        Case "AskText": Answer = prompts.AskText(a, b)
        Case "AskLimit": Answer = prompts.AskLimit(bookName, a, b)
        Case "Failures": Answer = failing.Failures(bookName)
        Case Else: Err.Raise 5
    End Select
End Function

Private Function Place(ByVal bookName As String, ByVal sheetName As String, _
        ByVal address As String) As Object
    Set Place = Workbooks(bookName).Worksheets(sheetName).Range(address)
End Function
