' The few calls that only Excel can answer. The tests stand in for this module, and run the rest.
Option Explicit
Option Private Module

Public Const XLFUZZY_NOT_INSTALLED As String = "The add-in does not know where Python is. In a terminal, run: xlfuzzy addin install"
Public Const XLFUZZY_NO_PYTHON As String = "Python could not be run. To see why, run this in a terminal: xlfuzzy doctor"

Public Function XlfuzzyOnMac() As Boolean
    XlfuzzyOnMac = InStr(Application.OperatingSystem, "Mac") > 0
End Function

Public Function XlfuzzyHasWorkbook() As Boolean
    XlfuzzyHasWorkbook = Not ActiveWorkbook Is Nothing
End Function

Public Sub XlfuzzySay(ByVal message As String)
    MsgBox message, vbExclamation, "xlfuzzy"
End Sub

' Errors, dates and currency keep their types.
Public Function XlfuzzyShown(ByVal block As Object) As Variant
    XlfuzzyShown = XlfuzzyGrid(block.Value)
End Function

' Dates and currency are plain numbers, with every digit.
Public Function XlfuzzyExact(ByVal block As Object) As Variant
    XlfuzzyExact = XlfuzzyGrid(block.Value2)
End Function

Public Function XlfuzzyEvaluate(ByVal sheet As Object, ByVal formula As String) As Variant
    XlfuzzyEvaluate = sheet.Evaluate(formula)
End Function
