using IcePipeline.Labels;
using IcePipeline.Layers;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>One frame's traced layers over its labels.</summary>
internal static class ComparisonPicture
{
    private const int Width = 600;
    private const int Height = 640;

    private static readonly SKColor Labelled = new(0xe6, 0x9f, 0x00);
    private static readonly SKColor Traced = new(0x00, 0x5a, 0xe0);

    public static void Write(Stream stream, string title, TracedFrame frame, LayerLabels labels)
    {
        var mapping = frame.Outline.Mapping;
        TracedLayer[] traced = [.. frame.Layers.Prepend(frame.Outline.Surface).OfType<TracedLayer>()];
        List<(int Trace, double Row)>[] Runs(IEnumerable<Func<int, float>> layers) => [.. layers.SelectMany(binAt => Unbroken(mapping.Traces, trace => mapping.RowAt(trace, binAt(trace))))];
        var (truth, found) = (Runs(labels.Layers.Select(layer => (Func<int, float>)(trace => layer[trace]))), Runs(traced.Select(layer => (Func<int, float>)layer.BinAt)));

        var deepest = truth.Concat(found).SelectMany(run => run).Select(pick => pick.Row).DefaultIfEmpty(mapping.Rows).Max();
        var rows = (int)Math.Clamp(1.1 * deepest + 40, 1, mapping.Rows);
        var (across, down) = (new Axis("Trace", -0.5, mapping.Traces - 0.5, Width, 1), new Axis("Row", -0.5, rows - 0.5, Height, 1));
        using var figure = new Figure(across, down);
        using var backdrop = SKImage.FromPixelCopy(new SKImageInfo(mapping.Columns, rows, SKColorType.Gray8), frame.Outline.Preview.AsSpan(0, mapping.Columns * rows));
        figure.Canvas.DrawImage(backdrop, figure.Plot, new SKSamplingOptions(SKFilterMode.Linear));
        figure.Text(title, Figure.Left, 32, 17, Figure.Ink, maxWidth: Width);
        var legend = Figure.Left + figure.Text("Labels", Figure.Left, 56, 14, Labelled) + 16;
        legend += figure.Text("Traced layers", legend, 56, 14, Traced) + 16;
        figure.Text(labels.Simulated || frame.Outline.Recording.Simulated ? "Simulated data" : "", legend, 56, 14, Figure.FaintInk);

        figure.Canvas.ClipRect(figure.Plot);
        foreach (var (runs, colour, width) in new[] { (truth, Labelled, 4f), (found, Traced, 1.6f) })
        {
            using var pen = new SKPaint { IsAntialias = true, IsStroke = true, StrokeWidth = width, Color = colour, StrokeCap = SKStrokeCap.Round };
            foreach (var run in runs)
            {
                figure.Canvas.DrawPoints(SKPointMode.Polygon, [.. run.Select(pick => new SKPoint(Figure.Left + (float)across.PixelAt(pick.Trace), Figure.Top + (float)down.PixelAt(pick.Row)))], pen);
            }
        }

        figure.WritePng(stream);
    }

    private static IEnumerable<List<(int, double)>> Unbroken(int traces, Func<int, double> rowAt)
    {
        var run = new List<(int, double)>();
        for (var trace = 0; trace <= traces; trace++)
        {
            if (trace < traces && rowAt(trace) is var row && double.IsFinite(row))
            {
                run.Add((trace, row));
            }
            else if (run.Count > 0)
            {
                yield return run;
                run = [];
            }
        }
    }
}
