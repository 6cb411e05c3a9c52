using System.Globalization;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>An axis of a figure, from its value at the left or top to that at the right or bottom.</summary>
internal sealed record Axis(string Title, double From, double To, int Pixels, double MinTickStep = 0)
{
    public double PixelAt(double value) => (value - From) / (To - From) * Pixels;

    public double ValueAt(double pixel) => From + pixel / Pixels * (To - From);

    /// <summary>Round values, at least some pixels apart.</summary>
    public IEnumerable<(double Value, string Label)> Ticks(int pixelsApart)
    {
        var least = Math.Max(MinTickStep, Math.Abs(To - From) * pixelsApart / Pixels);
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        var step = power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        for (var index = (long)Math.Ceiling(Math.Min(From, To) / step); index * step <= Math.Max(From, To); index++)
        {
            yield return (index * step, (index * step).ToString("0.######", CultureInfo.InvariantCulture));
        }
    }
}

/// <summary>A white sheet with a plot and its axes. Text is set in the program's own font, so the machine needs none.</summary>
internal sealed class Figure : IDisposable
{
    public const int Left = 78;
    public const int Top = 74;
    private const int Right = 84;
    private const int Bottom = 62;
    private const int MinWidth = 760;

    private static readonly SKTypeface Typeface = SKTypeface.FromData(SKData.CreateCopy(Assets.Read("Inter.ttf")));

    private readonly SKBitmap _bitmap;
    private readonly SKFont _font = new(Typeface) { Subpixel = true, Hinting = SKFontHinting.None };
    private readonly SKPaint _paint = new() { IsAntialias = true };

    public Figure(Axis across, Axis down)
    {
        _bitmap = new SKBitmap(Math.Max(MinWidth, Left + across.Pixels + Right), Top + down.Pixels + Bottom, SKColorType.Rgba8888, SKAlphaType.Opaque);
        Canvas = new SKCanvas(_bitmap);
        Canvas.Clear(SKColors.White);
        Plot = SKRect.Create(Left, Top, across.Pixels, down.Pixels);
        DrawAxes(across, down);
    }

    public static SKColor Ink { get; } = new(0x1b, 0x27, 0x33);

    public static SKColor FaintInk { get; } = new(0x55, 0x64, 0x73);

    public SKCanvas Canvas { get; }

    public SKRect Plot { get; }

    public int Width => _bitmap.Width;

    /// <summary>Draws one line, cut short with an ellipsis if it is too wide, and returns its width.</summary>
    public float Text(string text, float x, float baseline, float size, SKColor colour, SKTextAlign align = SKTextAlign.Left, float maxWidth = 10_000)
    {
        (_font.Size, _paint.Color) = (size, colour);
        text = string.Concat(text.Select(letter => _font.ContainsGlyph(letter) ? letter : '?'));
        text = _font.MeasureText(text) <= maxWidth ? text : text[.._font.BreakText(text, maxWidth - size)] + "…";
        Canvas.DrawText(text, x, baseline, align, _font, _paint);
        return _font.MeasureText(text);
    }

    public void Fill(SKRect box, SKColor colour, float radius = 0)
    {
        _paint.Color = colour;
        Canvas.DrawRoundRect(box, radius, radius, _paint);
    }

    public void MarkSimulated()
    {
        Fill(SKRect.Create(Width - 160, 14, 136, 26), new SKColor(0xff, 0xe9, 0xb3), 13);
        Text("SIMULATED DATA", Width - 92, 32, 13, new SKColor(0x6b, 0x45, 0x00), SKTextAlign.Center);
    }

    /// <param name="effort">From 1 to 9. Speckle hardly compresses, so more is worth its time only for line drawings.</param>
    public void WritePng(Stream stream, int effort = 1)
    {
        using var pixels = _bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, effort)) ?? throw new IOException("The picture could not be encoded.");
        png.SaveTo(stream);
    }

    public void Dispose()
    {
        _paint.Dispose();
        _font.Dispose();
        Canvas.Dispose();
        _bitmap.Dispose();
    }

    private void DrawAxes(Axis across, Axis down)
    {
        Fill(SKRect.Inflate(Plot, 1, 1), FaintInk);
        foreach (var (value, label) in across.Ticks(75))
        {
            var x = MathF.Floor(Left + (float)across.PixelAt(value));
            Fill(SKRect.Create(x, Plot.Bottom, 1, 6), FaintInk);
            Text(label, x, Plot.Bottom + 23, 14, Ink, SKTextAlign.Center);
        }

        foreach (var (value, label) in down.Ticks(50))
        {
            var y = MathF.Floor(Top + (float)down.PixelAt(value));
            Fill(SKRect.Create(Left - 6, y, 6, 1), FaintInk);
            Text(label, Left - 10, y + 5, 14, Ink, SKTextAlign.Right);
        }

        Text(across.Title, Plot.MidX, Plot.Bottom + 48, 15, Ink, SKTextAlign.Center);
        Canvas.Save();
        Canvas.RotateDegrees(-90, 19, Plot.MidY);
        Text(down.Title, 19, Plot.MidY, 15, Ink, SKTextAlign.Center);
        Canvas.Restore();
    }
}
