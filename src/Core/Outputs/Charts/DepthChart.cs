using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Years;
using Color = ScottPlot.Color;

namespace IcePipeline.Outputs.Charts;

/// <summary>depth.png: a transect's layers by depth, each with its year.</summary>
internal static class DepthChart
{
    // A year keeps its colour from one transect to the next. Red is kept for doubts.
    private static readonly Color[] YearColours = [Palette.Blue, Palette.Orange, Palette.Green, Palette.Purple, Palette.Ink];

    public static Chart Draw(DatedTransect transect)
    {
        var track = new TrackAxis(transect);
        var lines = Columns(transect, track);
        var deepest = lines.Values.SelectMany(columns => columns).Select(column => column.Depth).DefaultIfEmpty(1).Max();
        var chart = new Chart(
            track.Axis, new Axis("Depth (m)", 0, 1.04 * Math.Max(0.1, deepest), 560), $"{transect.Transect.Id}: layers by depth and year",
            "A year is the summer in which the layer formed. Grey: undated. Red dashes: a crust within a year. *: a layer was likely missed above.", transect.Transect.Simulated, grid: false);
        var widestStep = Math.Max(3, 3.0 * track.Axis.Pixels / transect.Soundings.Count);
        LayerStanding? Standing(int layer) => transect.Ages.GetValueOrDefault(layer)?.Standing;
        foreach (var ((layer, year), columns) in lines)
        {
            var doubled = Standing(layer) == LayerStanding.Doubled;
            var points = TrackAxis.Runs(columns, (left, right) => right.Pixel - left.Pixel > widestStep)
                .SelectMany(run => run.Select(column => (track.Axis.ValueAt(column.Pixel + 0.5), column.Depth)).Append((double.NaN, double.NaN)));
            chart.Line(points, year is { } known ? Colour(known) : doubled ? Palette.Red : Palette.Grey, pattern: doubled ? ScottPlot.LinePattern.DenselyDashed : null);
        }

        // Years are named where they end, the youngest first.
        var ends = lines.Where(line => line.Key.Year is not null).GroupBy(line => line.Key.Year!.Value).OrderByDescending(year => year.Key)
            .Select(year => (
                Year: year.Key,
                Text: $"{year.Key}{(year.Any(line => Standing(line.Key.Layer) == LayerStanding.AfterMissedLayer) ? "*" : "")}",
                At: year.Select(line => line.Value[^1]).MaxBy(column => column.Pixel)))
            .ToLookup(end => end.At.Pixel > 0.97 * track.Axis.Pixels);
        chart.LabelRightEdge(ends[true].Select(end => (end.At.Depth, end.Text)));
        foreach (var (year, text, at) in ends[false])
        {
            chart.Label(text, track.Axis.ValueAt(at.Pixel + 6), at.Depth, Colour(year));
        }

        return chart;
    }

    private static Color Colour(int year) => YearColours[Math.Abs(year) % YearColours.Length];

    /// <summary>Each layer's depth in each column of pixels, from the column's first trace that has it.</summary>
    private static Dictionary<(int Layer, int? Year), List<(int Pixel, double Depth)>> Columns(DatedTransect transect, TrackAxis track)
    {
        var lines = new Dictionary<(int, int?), List<(int Pixel, double Depth)>>();
        foreach (var sounding in transect.Soundings)
        {
            var pixel = (int)track.Axis.PixelAt(track.At(sounding));
            foreach (var pick in sounding.Picks.Where(pick => pick.Layer > 0 && double.IsFinite(pick.DepthMetres)))
            {
                var columns = lines.TryGetValue((pick.Layer, pick.Year), out var known) ? known : lines[(pick.Layer, pick.Year)] = [];
                if (columns.Count == 0 || columns[^1].Pixel != pixel)
                {
                    columns.Add((pixel, pick.DepthMetres));
                }
            }
        }

        return lines;
    }
}
