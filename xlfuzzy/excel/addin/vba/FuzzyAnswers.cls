' A cache of Python's latest replies. A question holds every value that its reply depends on, so a
' formula whose cells are unchanged needs no Python at all.
Option Explicit

Private Const MOST_LETTERS As Long = 16000000

' The cached reply to a question, or "" if there is none.
Public Function Recall(ByRef question As String) As String
    Dim i As Long
    For i = 0 To UBound(xlfuzzyQuestions)
        If Len(xlfuzzyQuestions(i)) = Len(question) Then
            If xlfuzzyQuestions(i) = question Then
                Recall = xlfuzzyAnswers(i)
                Exit Function
            End If
        End If
    Next i
End Function

' Caches a reply, and drops the oldest ones that take the cache over MOST_LETTERS characters.
Public Sub Keep(ByRef question As String, ByRef reply As String)
    Dim places As Long, age As Long, place As Long, letters As Double
    places = UBound(xlfuzzyQuestions) + 1
    ' Esc can come between any two lines, and must not leave a question with another's reply.
    xlfuzzyQuestions(xlfuzzyNextPlace) = ""
    xlfuzzyAnswers(xlfuzzyNextPlace) = reply
    xlfuzzyQuestions(xlfuzzyNextPlace) = question
    For age = 0 To places - 1
        place = (xlfuzzyNextPlace - age + places) Mod places
        letters = letters + Len(xlfuzzyQuestions(place)) + Len(xlfuzzyAnswers(place))
        If letters > MOST_LETTERS Then
            xlfuzzyQuestions(place) = ""
            xlfuzzyAnswers(place) = ""
        End If
    Next age
    xlfuzzyNextPlace = (xlfuzzyNextPlace + 1) Mod places
End Sub
