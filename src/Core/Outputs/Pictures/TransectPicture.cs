using IcePipeline.Common;
using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Stitch;
using Color = ScottPlot.Color;

namespace IcePipeline.Outputs.Pictures;

/// <summary>echogram.png: a transect's echogram with its layers.</summary>
internal static class TransectPicture
{
    // Those that show on grey. Neighbouring layers get different ones.
    private static readonly Color[] LayerColours = [Palette.SkyBlue, Palette.Orange, Palette.Green, Palette.Yellow, Palette.Purple];

    public static void Write(Stream stream, Transect transect)
    {
        var view = new TransectView(transect);
        var length = transect.LengthKm is { } km ? FormattableString.Invariant($"{km:0.0#} km") : "no navigation";
        using var chart = new Chart(
            view.Across,
            view.Down,
            FormattableString.Invariant($"{transect.SegmentId}, transect {transect.Number}"),
            $"{Words.Count(transect.Layers.Count, "layer")} · {Words.Count(transect.Pieces.Count, "frame")} · {length}. Red: the surface. White dots: bridged. Pale blue: no data.",
            transect.Simulated,
            grid: false);
        using var echogram = EchogramRaster.Render(transect, view);
        chart.Backdrop(echogram);

        var colours = transect.Layers.Index().ToDictionary(layer => layer.Item, layer => LayerColours[layer.Index % LayerColours.Length]);
        colours[0] = Palette.Red;
        var lines = LayerLines.Of(transect, view);
        foreach (var (number, layer) in lines)
        {
            // In a long transect a bridge is a pixel or two wide: too short for dots to show, so it has its own colour as well.
            chart.Line(layer.Seen, colours[number]);
            chart.Line(layer.Bridged, ScottPlot.Colors.White, pattern: new ScottPlot.LinePattern([2, 3], 0, "bridged"));
        }

        var atRightEdge = lines.Where(line => view.Across.PixelAt(line.Value.End.X) > 0.95 * view.Across.Pixels).OrderByDescending(line => line.Value.Picks);
        chart.LabelRightEdge(atRightEdge.Select((line, index) => (line.Value.End.Y, FormattableString.Invariant($"{(index == 0 ? "layer " : "")}{line.Key}"))));
        chart.WritePng(stream);
    }
}
