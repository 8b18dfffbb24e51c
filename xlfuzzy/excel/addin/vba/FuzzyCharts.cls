' Draws a chart over a block of cells. The fields are those of a step in FuzzyDrawing.
Option Explicit

' Draws a bar chart. The fields are the title, the cells of the labels and of the values,
' and a colour.
Public Sub DrawBars(ByVal block As Range, ByVal f As Variant)
    Dim drawn As Chart, bars As Series
    Set drawn = EmptyChart(block)
    Set bars = drawn.SeriesCollection.NewSeries
    bars.Values = block.Worksheet.Range(CStr(f(4)))
    bars.XValues = block.Worksheet.Range(CStr(f(3)))
    drawn.ChartType = xlBarClustered
    Finish drawn, CStr(f(2)), False
    bars.Format.Fill.ForeColor.RGB = CLng(f(5))
    bars.HasDataLabels = True
    bars.DataLabels.Position = xlLabelPositionInsideEnd
    drawn.ChartGroups(1).GapWidth = 60
    drawn.Axes(xlCategory).ReversePlotOrder = True
    drawn.Axes(xlCategory).Crosses = xlMaximum
    SetScale drawn.Axes(xlValue), 0.25
    drawn.Axes(xlValue).TickLabels.NumberFormat = "0%"
End Sub

' Draws a line chart. The fields are the title, the title of the x axis, the lowest y, and for each
' curve its name, x, y and colour. Sideways, x is drawn upright.
Public Sub DrawLines(ByVal block As Range, ByVal f As Variant, ByVal isSideways As Boolean)
    Dim drawn As Chart, curve As Series, levels As Axis, amounts As Axis, i As Long
    Set drawn = EmptyChart(block)
    drawn.ChartType = xlXYScatterLines
    For i = 5 To UBound(f) Step 4
        Set curve = drawn.SeriesCollection.NewSeries
        curve.Values = block.Worksheet.Range(CStr(f(i + IIf(isSideways, 1, 2))))
        curve.XValues = block.Worksheet.Range(CStr(f(i + IIf(isSideways, 2, 1))))
        curve.Name = CStr(f(i))
        curve.Format.Line.ForeColor.RGB = CLng(f(i + 3))
        curve.MarkerStyle = xlMarkerStyleCircle
        curve.MarkerForegroundColor = CLng(f(i + 3))
        curve.MarkerBackgroundColor = CLng(f(i + 3))
    Next i
    Finish drawn, CStr(f(2)), UBound(f) > 8
    drawn.DisplayBlanksAs = xlNotPlotted
    Set levels = drawn.Axes(IIf(isSideways, xlValue, xlCategory))
    Set amounts = drawn.Axes(IIf(isSideways, xlCategory, xlValue))
    SetScale levels, IIf(isSideways, 0.2, 0.1)
    levels.TickLabels.NumberFormat = "0%"
    levels.TickLabelPosition = xlTickLabelPositionLow
    levels.HasTitle = True
    levels.AxisTitle.Text = CStr(f(3))
    amounts.MinimumScale = Val(f(4))
End Sub

' A new chart with no series. Excel may fill a new chart from the cells around the selection.
Private Function EmptyChart(ByVal block As Range) As Chart
    Dim drawn As Chart
    Set drawn = block.Worksheet.ChartObjects.Add(block.Left, block.Top, block.Width, block.Height).Chart
    Do While drawn.SeriesCollection.Count > 0
        drawn.SeriesCollection(1).Delete
    Loop
    Set EmptyChart = drawn
End Function

' Sets the title and the legend.
Private Sub Finish(ByVal drawn As Chart, ByVal heading As String, ByVal withLegend As Boolean)
    ' Its figures lie in rows that are folded away.
    drawn.PlotVisibleOnly = False
    drawn.HasLegend = withLegend
    If withLegend Then drawn.Legend.Position = xlLegendPositionBottom
    drawn.HasTitle = True
    drawn.ChartTitle.Text = heading
    drawn.ChartTitle.Font.Size = 12
    drawn.ChartTitle.Font.Bold = True
End Sub

' Makes an axis run from 0 to 1.
Private Sub SetScale(ByVal ruler As Axis, ByVal unit As Double)
    ruler.MinimumScale = 0
    ruler.MaximumScale = 1
    ruler.MajorUnit = unit
End Sub
