using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score.Labels;
using SkiaSharp;

namespace IcePipeline.Outputs.Pictures;

/// <summary>One frame's traced layers over its labels.</summary>
internal static class ComparisonPicture
{
    public static void Write(Stream stream, string title, TracedFrame frame, LayerLabels labels)
    {
        var mapping = frame.Outline.Mapping;
        (double Trace, double Row)[] Line(Func<int, float> binAt) => [.. Enumerable.Range(0, mapping.Traces).Select(trace => (trace, mapping.RowAt(trace, binAt(trace))))];
        var labelled = labels.Layers.Select(layer => Line(trace => layer[trace])).ToList();
        var traced = frame.Layers.Prepend(frame.Outline.Surface).OfType<TracedLayer>().Select(layer => Line(layer.BinAt)).ToList();

        var deepest = labelled.Concat(traced).SelectMany(line => line).Select(pick => pick.Row).Where(double.IsFinite).DefaultIfEmpty(mapping.Rows).Max();
        var rows = (int)Math.Clamp(1.1 * deepest + 40, 1, mapping.Rows);
        using var chart = new Chart(
            new Axis("Trace", -0.5, mapping.Traces - 0.5, 600, WholeTicks: true),
            new Axis("Row", -0.5, rows - 0.5, 640, WholeTicks: true),
            title,
            "",
            labels.Simulated || frame.Outline.Recording.Simulated,
            grid: false);
        using var echogram = SKImage.FromPixelCopy(new SKImageInfo(mapping.Columns, rows, SKColorType.Gray8), frame.Outline.Preview.AsSpan(0, mapping.Columns * rows));
        chart.Backdrop(echogram);
        labelled.ForEach(line => chart.Line(line, Palette.Orange, 4));
        traced.ForEach(line => chart.Line(line, Palette.Blue, 1.6f));
        chart.Legend(("labels", Palette.Orange), ("traced layers", Palette.Blue));
        chart.WritePng(stream);
    }
}
