using SkiaSharp;

namespace IcePipeline.Exports.Charts;

/// <summary>A figure of lines and marks, drawn in the values of its axes.</summary>
internal sealed class Chart : IDisposable
{
    public const string RateTitle = "Accumulation (m w.e. a year)";

    private readonly Axis _across, _down;

    public Chart(Axis across, Axis down, string title, string subtitle, bool simulated, bool grid = true)
    {
        (_across, _down, Figure) = (across, down, new Figure(across, down));
        Figure.Fill(Figure.Plot, SKColors.White);
        foreach (var (value, _) in grid ? down.Ticks(50) : [])
        {
            Figure.Fill(SKRect.Create(Figure.Left, MathF.Floor(At(0, value).Y), across.Pixels, 1), Pale);
        }

        Figure.Text(title, Figure.Left, 34, 19, Figure.Ink, maxWidth: Figure.Width - Figure.Left - (simulated ? 170 : 20));
        Figure.Text(subtitle, Figure.Left, 59, 14, Figure.FaintInk, maxWidth: Figure.Width - Figure.Left - 20);
        if (simulated)
        {
            Figure.MarkSimulated();
        }
    }

    public static SKColor Blue { get; } = new(0x00, 0x72, 0xb2);

    public static SKColor Red { get; } = new(0xd5, 0x5e, 0x00);

    public static SKColor Grey { get; } = new(0xa4, 0xae, 0xb8);

    public static SKColor Pale { get; } = new(0xe6, 0xec, 0xf1);

    public Figure Figure { get; }

    /// <summary>An upright axis from zero, or from the least value if that is lower.</summary>
    public static Axis RateAxis(IReadOnlyCollection<double> values, int pixels) => new(RateTitle, 1.1 * Math.Max(0.01, values.Max()), Math.Min(0, values.Min()), pixels);

    public SKPoint At(double x, double y) => new(Figure.Left + (float)_across.PixelAt(x), Figure.Top + (float)_down.PixelAt(y));

    public void Line(IEnumerable<(double X, double Y)> points, SKColor colour, float width = 1.5f, bool dashed = false)
    {
        using var dashes = dashed ? SKPathEffect.CreateDash([5, 5], 0) : null;
        using var pen = new SKPaint { IsAntialias = true, IsStroke = true, StrokeWidth = width, Color = colour, StrokeCap = SKStrokeCap.Round, StrokeJoin = SKStrokeJoin.Bevel, PathEffect = dashes };
        Draw(points, pen);
    }

    public void Area(IEnumerable<(double X, double Y)> outline, SKColor colour)
    {
        using var brush = new SKPaint { IsAntialias = true, Color = colour };
        Draw(outline, brush);
    }

    public void Dot(double x, double y, SKColor colour, float radius = 4)
    {
        var centre = At(x, y);
        Figure.Fill(SKRect.Create(centre.X - radius, centre.Y - radius, 2 * radius, 2 * radius), colour, radius);
    }

    public void WritePng(Stream stream) => Figure.WritePng(stream, effort: 3);

    public void Dispose() => Figure.Dispose();

    private void Draw(IEnumerable<(double X, double Y)> points, SKPaint paint)
    {
        // A line of one point shows only if it has a length of nothing.
        SKPoint[] pixels = [.. points.Select(point => At(point.X, point.Y))];
        using var path = new SKPath();
        path.AddPoly(pixels is [var lone] ? [lone, lone] : pixels, close: false);
        Figure.Canvas.Save();
        Figure.Canvas.ClipRect(Figure.Plot);
        Figure.Canvas.DrawPath(path, paint);
        Figure.Canvas.Restore();
    }
}
