using IcePipeline.Accumulation;
using SkiaSharp;

namespace IcePipeline.Exports.Charts;

/// <summary>depth.png: a transect's layers by depth, each with its year.</summary>
internal static class DepthChart
{
    private const float LabelSize = 12;

    // A year keeps its colour from one transect to the next. Red is kept for doubts.
    private static readonly SKColor[] YearColours = [Chart.Blue, new(0xc9, 0x8a, 0x00), new(0x00, 0x9e, 0x73), new(0xb8, 0x5c, 0x92), Figure.Ink];

    public static void Write(Stream stream, DatedTransect transect)
    {
        var track = new TrackAxis(transect);
        var lines = Columns(transect, track);
        var deepest = lines.Values.SelectMany(columns => columns).Select(column => column.Depth).DefaultIfEmpty(1).Max();
        using var chart = new Chart(
            track.Axis, new Axis("Depth (m)", 0, 1.04 * Math.Max(0.1, deepest), 560), $"{transect.Transect.Id}: layers by depth and year",
            "A year is the summer in which the layer formed. Grey: undated. Red dashes: likely a second layer within a year. *: a layer was likely missed above.", transect.Transect.Simulated, grid: false);
        var widestStep = Math.Max(3, 3.0 * track.Axis.Pixels / transect.Soundings.Count);
        LayerStanding? Standing(int layer) => transect.Ages.GetValueOrDefault(layer)?.Standing;
        foreach (var ((layer, year), columns) in lines)
        {
            var doubled = Standing(layer) == LayerStanding.Doubled;
            foreach (var run in TrackAxis.Runs(columns, (left, right) => right.Pixel - left.Pixel > widestStep))
            {
                chart.Line(run.Select(column => (track.Axis.ValueAt(column.Pixel + 0.5), column.Depth)), year is { } known ? Colour(known) : doubled ? Chart.Red : Chart.Grey, dashed: doubled);
            }
        }

        // Years are named where they end, the youngest first, as far as there is room.
        var taken = new List<SKPoint>();
        foreach (var year in lines.Where(line => line.Key.Year is not null).GroupBy(line => line.Key.Year!.Value).OrderByDescending(year => year.Key))
        {
            var end = year.Select(line => line.Value[^1]).MaxBy(column => column.Pixel);
            var place = chart.At(end.Pixel > 0.97 * track.Axis.Pixels ? track.Axis.To : track.Axis.ValueAt(end.Pixel), end.Depth);
            if (taken.TrueForAll(other => Math.Abs(other.Y - place.Y) >= LabelSize - 1 || Math.Abs(other.X - place.X) > 40))
            {
                taken.Add(place);
                chart.Figure.Text($"{year.Key}{(year.Any(line => Standing(line.Key.Layer) == LayerStanding.AfterMissedLayer) ? "*" : "")}", place.X + 6, place.Y + 4, LabelSize, Colour(year.Key));
            }
        }

        chart.WritePng(stream);
    }

    private static SKColor Colour(int year) => YearColours[Math.Abs(year) % YearColours.Length];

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
