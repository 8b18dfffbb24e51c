' The ribbon's buttons. Each runs the function of that name in xlfuzzy.excel.macros.
Option Explicit
Option Private Module

Public Sub XlfuzzySolve(control As Object)
    If HasWorkbook() Then Launch "solve()"
End Sub

Public Sub XlfuzzyCheck(control As Object)
    If HasWorkbook() Then Launch "check()"
End Sub

Public Sub XlfuzzySweep(control As Object)
    If HasWorkbook() Then Launch "sweep()"
End Sub

Public Sub XlfuzzyCompare(control As Object)
    If HasWorkbook() Then Launch "compare()"
End Sub

Public Sub XlfuzzyImport(control As Object)
    If HasWorkbook() Then Launch "import_solver()"
End Sub

Public Sub XlfuzzyNewModel(control As Object)
    If Not XlfuzzyHasWorkbook() Then Workbooks.Add
    Launch "new_model()"
End Sub

Public Sub XlfuzzyNewComparedModel(control As Object)
    If Not XlfuzzyHasWorkbook() Then Workbooks.Add
    Launch "new_model(3)"
End Sub

Public Sub XlfuzzyExample(control As Object)
    Workbooks.Add xlWBATWorksheet
    Launch "show_example('" & control.Tag & "')"
End Sub

Public Sub XlfuzzyHelp(control As Object)
    Workbooks.Add xlWBATWorksheet
    Launch "show_help()"
End Sub

Private Function HasWorkbook() As Boolean
    HasWorkbook = XlfuzzyHasWorkbook()
    If Not XlfuzzyHasWorkbook() Then
        XlfuzzySay "Open a workbook first, or click New Model or Examples. " & _
            "If yours is in Protected View, click Enable Editing."
    End If
End Function

Private Sub Launch(ByVal task As String)
    Dim mode As Long, problem As String
    On Error GoTo failed
    mode = Application.Calculation
    If XlfuzzyIsInstalled() Then
        MendLinks ActiveWorkbook
        Application.StatusBar = "xlfuzzy: starting"
        RunPython "import xlfuzzy.excel.macros as m; m." & task
        ' On a Mac, Python is still running here, and tidies up by itself.
        If XlfuzzyOnMac() Then Exit Sub
    Else
        problem = XLFUZZY_NOT_INSTALLED
    End If
tidy:
    On Error Resume Next
    If Application.Calculation <> mode Then Application.Calculation = mode
    Application.ScreenUpdating = True
    Application.StatusBar = False
    If problem <> "" Then XlfuzzySay problem
    Exit Sub
failed:
    problem = XLFUZZY_NO_PYTHON & " (" & Err.Description & ")"
    Resume tidy
End Sub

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
