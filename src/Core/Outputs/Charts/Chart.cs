using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using IcePipeline.Common;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace IcePipeline.Outputs.Charts;

/// <summary>A ScottPlot plot in the product's style. Its data area has exactly the pixels of its axes, so an echogram is not resampled twice.</summary>
internal sealed partial class Chart : IDisposable
{
    public const int Left = 78, Top = 74;
    public const float LabelSize = 12;
    private const int Right = 90, Bottom = 62, LegendHeight = 34, LongestTitle = 70;

    private readonly Axis across, down;
    private readonly bool simulated;
    private (int Width, int Height)? size;

    // The program's own typeface, so that the machine needs none and every machine draws the same picture.
    static Chart()
    {
        Fonts.FontResolvers.Insert(0, new InterFont());
        Fonts.Default = InterFont.Name;
    }

    public Chart(Axis across, Axis down, string title, string subtitle, bool simulated, bool grid = true)
    {
        (this.across, this.down, this.simulated, Plot) = (across, down, simulated, new Plot());
        Plot.Title(title.Length > LongestTitle ? $"…{title[^LongestTitle..]}" : title, 19);
        Plot.Axes.Title.Label.OffsetY = -16;
        Plot.Axes.Top.Label.OffsetY = 4;
        Plot.Axes.Top.Label.Text = subtitle;
        (Plot.Axes.Top.Label.FontSize, Plot.Axes.Top.Label.ForeColor) = (13, Palette.FaintInk);
        Style(Plot.Axes.Bottom, across);
        Style(Plot.Axes.Left, down);
        Plot.Grid.XAxisStyle.IsVisible = false;
        (Plot.Grid.YAxisStyle.IsVisible, Plot.Grid.MajorLineColor) = (grid, Palette.Pale);
    }

    public Plot Plot { get; }

    public static string[] FileNames(string name) => [$"{name}.png", $"{name}.svg"];

    /// <summary>A figure's PNG and SVG. It is drawn only when a file is written.</summary>
    public static (string Name, Action<Stream> Write)[] Files(string name, Func<Chart> draw)
    {
        return [($"{name}.png", stream => WriteWith(chart => chart.WritePng(stream))), ($"{name}.svg", stream => WriteWith(chart => chart.WriteSvg(stream)))];

        void WriteWith(Action<Chart> write)
        {
            using var chart = draw();
            write(chart);
        }
    }

    /// <summary>A NaN among the points leaves a gap.</summary>
    public Scatter Line(IEnumerable<(double X, double Y)> points, Color colour, float width = 1.5f, LinePattern? pattern = null)
    {
        var line = Plot.Add.ScatterLine(ToCoordinates(points), colour);
        (line.LineWidth, line.LinePattern) = (width, pattern ?? LinePattern.Solid);
        return line;
    }

    public void Area(IEnumerable<(double X, double Y)> outline, Color colour)
    {
        var area = Plot.Add.Polygon(ToCoordinates(outline));
        (area.FillColor, area.LineWidth) = (colour, 0);
    }

    public void Dots(IEnumerable<(double X, double Y)> points, Color colour, float size = 8, MarkerShape shape = MarkerShape.FilledCircle) =>
        Plot.Add.Markers(ToCoordinates(points), shape, size, colour);

    public void Label(string text, double x, double y, Color colour, Alignment alignment = Alignment.MiddleLeft)
    {
        var label = Plot.Add.Text(text, x, y);
        (label.LabelFontSize, label.LabelFontColor, label.LabelAlignment) = (LabelSize, colour, alignment);
    }

    /// <summary>Names heights along the right edge, in the order given, as far as there is room.</summary>
    public void LabelRightEdge(IEnumerable<(double Y, string Text)> labels)
    {
        var (ticks, taken) = (new NumericManual(), new List<double>());
        foreach (var (y, text) in labels.Where(label => taken.TrueForAll(other => Math.Abs(other - down.PixelAt(label.Y)) >= LabelSize)))
        {
            taken.Add(down.PixelAt(y));
            ticks.AddMajor(y, text);
        }

        (Plot.Axes.Right.TickGenerator, Plot.Axes.Right.TickLabelStyle.FontSize) = (ticks, LabelSize);
        Plot.Axes.Right.Range.Set(down.To, down.From);
    }

    /// <summary>Stretches a picture over the data area. The caller keeps it until the chart is written.</summary>
    public void Backdrop(SKImage picture)
    {
        Plot.DataBackground.Color = Palette.NoData;
        Plot.PlottableList.Insert(0, new BackdropPlottable(picture));
    }

    public void Legend(params IEnumerable<(string Text, Color Colour)> entries) =>
        Plot.Legend.ManualItems.AddRange(entries.Select(entry => new LegendItem { LabelText = entry.Text, LineColor = entry.Colour, LineWidth = 4 }));

    public void WritePng(Stream stream)
    {
        var (width, height) = size ??= Finish();
        using var surface = SKSurface.Create(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        Plot.Render(surface.Canvas, width, height);

        // Speckle hardly compresses, so more effort is worth its time only for line drawings.
        var effort = Plot.PlottableList is [BackdropPlottable, ..] ? 1 : 3;
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, effort)) ?? throw new IOException("The picture could not be encoded.");
        png.SaveTo(stream);
    }

    public void WriteSvg(Stream stream)
    {
        var (width, height) = size ??= Finish();

        // Skia numbers its clip paths from the start of the process. They are numbered again, so that the same chart gives the same bytes.
        var numbers = new Dictionary<string, int>();
        var svg = ClipPathId().Replace(Plot.GetSvgXml(width, height), id => $"clip{(numbers.TryGetValue(id.Value, out var known) ? known : numbers[id.Value] = numbers.Count)}");
        svg = svg.Replace("<svg ", $"<svg viewBox=\"0 0 {width} {height}\" ", StringComparison.Ordinal)
            .Replace($"font-family=\"{InterFont.Name}\"", $"font-family=\"{InterFont.Name}, Helvetica, Arial, sans-serif\"", StringComparison.Ordinal);
        stream.Write(Encoding.UTF8.GetBytes(svg));
    }

    public void Dispose() => Plot.Dispose();

    [GeneratedRegex(@"(?<=<clipPath id=""|clip-path=""url\(#)\w+")]
    private static partial Regex ClipPathId();

    private static Coordinates[] ToCoordinates(IEnumerable<(double X, double Y)> points) => [.. points.Select(point => new Coordinates(point.X, point.Y))];

    private static void Style(IAxis drawn, Axis axis)
    {
        (drawn.Label.Text, drawn.Label.FontSize, drawn.TickLabelStyle.FontSize, drawn.MinorTickStyle.Length) = (axis.Title, 15, 14, 0);
        drawn.TickGenerator = new NumericAutomatic
        {
            IntegerTicksOnly = axis.WholeTicks,
            MinimumTickSpacing = 40,
            LabelFormatter = value => (Math.Round(value, 6) + 0).ToString("0.######", CultureInfo.InvariantCulture),
        };
    }

    private (int Width, int Height) Finish()
    {
        if (simulated)
        {
            var mark = Plot.Add.Annotation("SIMULATED DATA", Alignment.LowerRight);
            (mark.LabelFontSize, mark.LabelFontColor, mark.LabelBackgroundColor) = (13, new Color("#6b4500"), new Color("#ffe9b3"));
            (mark.LabelBorderWidth, mark.LabelShadowColor) = (0, Colors.Transparent);
        }

        var bottom = Bottom;
        if (Plot.Legend.ManualItems.Count > 0)
        {
            (Plot.Legend.OutlineWidth, Plot.Legend.ShadowColor) = (0, Colors.Transparent);
            Plot.ShowLegend(Edge.Bottom).Padding = PixelPadding.Zero;
            bottom += LegendHeight;
        }

        Plot.Layout.Fixed(new PixelPadding(Left, Right, bottom, Top));
        Plot.Axes.SetLimits(across.From, across.To, down.To, down.From);
        return (Left + across.Pixels + Right, Top + down.Pixels + bottom);
    }

    private sealed class InterFont : IFontResolver
    {
        public const string Name = "Inter";

        private static readonly SKTypeface Typeface = SKTypeface.FromData(SKData.CreateCopy(Assets.Read("Inter.ttf")));

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => Typeface;

        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => Typeface;
    }
}
