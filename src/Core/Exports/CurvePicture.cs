using IcePipeline.Contracts;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>The precision-recall plot, over lines of equal F.</summary>
internal static class CurvePicture
{
    public static void Write(Stream stream, Scores scores)
    {
        var (across, down) = (new Axis("Recall", 0, 1, 590), new Axis("Precision", 1, 0, 590));
        using var figure = new Figure(across, down);
        SKPoint At(double recall, double precision) => new(Figure.Left + (float)across.PixelAt(recall), Figure.Top + (float)down.PixelAt(precision));
        void Draw(IEnumerable<SKPoint> points, SKColor colour, float width)
        {
            using var pen = new SKPaint { IsAntialias = true, IsStroke = true, StrokeWidth = width, Color = colour, StrokeCap = SKStrokeCap.Round };
            figure.Canvas.DrawPoints(SKPointMode.Polygon, [.. points], pen);
        }

        figure.Fill(figure.Plot, SKColors.White);
        foreach (var f in Enumerable.Range(1, 9).Select(tenths => tenths / 10.0))
        {
            var least = f / (2 - f);
            Draw(Enumerable.Range(0, 101).Select(step => double.Lerp(least, 1, step * step / 1e4)).Select(recall => At(recall, f * recall / (2 * recall - f))), new SKColor(0xd9, 0xe1, 0xe8), 1);
            figure.Text(FormattableString.Invariant($"F = {f:F1}"), figure.Plot.Right + 6, At(1, least).Y + 4, 12, Figure.FaintInk);
        }

        Draw(scores.Curve.Where(point => point.Precision > 0).Select(point => At(point.Recall, point.Precision)), new SKColor(0x00, 0x72, 0xb2), 2.5f);
        var chosen = scores.Curve.MinBy(point => Math.Abs(point.Threshold - scores.Threshold))!;
        var centre = At(chosen.Recall, chosen.Precision);
        figure.Fill(SKRect.Create(centre.X - 5, centre.Y - 5, 10, 10), new SKColor(0xd5, 0x5e, 0x00), radius: 5);
        figure.Text($"Precision and recall on {Words.Count(scores.Frames, scores.Simulated ? "simulated frame" : "frame")}", Figure.Left, 32, 19, Figure.Ink);
        figure.Text(FormattableString.Invariant($"ODS {scores.Ods:F3}, AP {scores.Ap:F3}. The dot is the threshold, {scores.Threshold:F2}."), Figure.Left, 56, 14, Figure.FaintInk);
        figure.WritePng(stream);
    }
}
