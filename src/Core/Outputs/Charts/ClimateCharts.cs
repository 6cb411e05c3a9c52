using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Grid;
using ScottPlot;

namespace IcePipeline.Outputs.Charts;

/// <summary>The radar against a climate model, cell by cell: as a scatter plot, and as a map.</summary>
internal static class ClimateCharts
{
    private const int Side = 560;

    public static Chart Scatter(ClimateModelCheck check, IReadOnlyList<ComparedCell> cells)
    {
        var most = 1.1 * cells.Max(cell => Math.Max(cell.Radar, cell.Model));
        var least = Math.Min(0, cells.Min(cell => cell.Model));
        var (across, down) = (new Axis("Model (m w.e. a year)", least, most, Side), new Axis("Radar (m w.e. a year)", most, least, Side));
        var subtitle = FormattableString.Invariant($"{Words.Count((int)check.Cells, "cell")}: bias {check.Bias:+0.000;−0.000;0.000}, RMSE {check.Rmse:F3}{check.Correlation:', correlation '0.00;', correlation −'0.00}");
        var chart = new Chart(across, down, $"Radar against {Path.GetFileName(check.File)}", subtitle, check.Simulated);
        chart.Line([(least, least), (most, most)], Palette.Grey);

        // One dot for every few pixels, so that the size of the SVG does not grow with the campaign.
        foreach (var group in cells.GroupBy(cell => cell.LeansOnClimate))
        {
            var dots = group.Select(cell => ((double)cell.Model, (double)cell.Radar)).DistinctBy(dot => ((int)(across.PixelAt(dot.Item1) / 3), (int)(down.PixelAt(dot.Item2) / 3)));
            chart.Dots(dots, (group.Key ? Palette.Orange : Palette.Blue).WithAlpha(170), 6);
        }

        chart.Legend(("dated by the radar alone", Palette.Blue), ("dating leant on the climate", Palette.Orange));
        return chart;
    }

    public static Chart Difference(ClimateModelCheck check, IReadOnlyList<ComparedCell> cells, GridLayout layout)
    {
        var (box, size) = (layout.Cells, layout.CellKm);
        var spanKm = 1.1 * size * Math.Max(box.Columns, box.Rows);
        var (x, y) = (size * (box.Left + box.Right + 1) / 2, size * (box.Bottom + box.Top + 1) / 2);
        var (across, down) = (new Axis("x (km)", x - spanKm / 2, x + spanKm / 2, Side), new Axis("y (km)", y + spanKm / 2, y - spanKm / 2, Side));
        var subtitle = FormattableString.Invariant($"Cells of {size} km, {layout.Projection.Name}. Red: the model is wetter. Coast: Natural Earth.");
        var chart = new Chart(across, down, "Radar less model (m w.e. a year)", subtitle, check.Simulated, grid: false);
        new MapBackground(chart, layout.Projection, across, down).Draw();

        // Cells under three pixels wide are merged. The few beyond the colours' range take its end colours.
        var merged = (int)Math.Ceiling(3 * spanKm / Side / size);
        var squares = cells.GroupBy(cell => (Column: box.Left + (cell.Column - box.Left) / merged * merged, Row: box.Bottom + (cell.Row - box.Bottom) / merged * merged))
            .Select(square => (square.Key, Difference: square.Average(cell => cell.Radar - cell.Model))).ToList();
        var limit = Math.Max(0.01, 2 * check.Rmse);
        var scale = new ColourScale(new ScottPlot.Colormaps.CustomInterpolated([Palette.Red, new("#e8e4da"), Palette.Blue]), new ScottPlot.Range(-limit, limit));
        foreach (var ((column, row), difference) in squares)
        {
            var (left, bottom, right, top) = (size * column, size * row, size * (column + merged), size * (row + merged));
            chart.Area([(left, bottom), (right, bottom), (right, top), (left, top)], scale.Colormap.GetColor(Math.Clamp(difference, -limit, limit), scale.Range));
        }

        chart.Plot.Add.ColorBar(scale).Width = 14;
        return chart;
    }
}
