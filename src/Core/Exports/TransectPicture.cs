using IcePipeline.Transects;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>echogram.png: a transect's echogram with its layers.</summary>
internal static class TransectPicture
{
    private const float LabelSize = 12;

    // The colours of Okabe and Ito's colour-blind-safe palette that show on grey. Neighbouring layers get different ones.
    private static readonly SKColor SurfaceColour = new(0xd5, 0x5e, 0x00);
    private static readonly SKColor[] LayerColours = [new(0x56, 0xb4, 0xe9), new(0xe6, 0x9f, 0x00), new(0x00, 0x9e, 0x73), new(0xf0, 0xe4, 0x42), new(0xcc, 0x79, 0xa7)];
    private static readonly SKColor NoData = new(0xdd, 0xe6, 0xee);

    public static void Write(Stream stream, Transect transect)
    {
        var view = new TransectView(transect);
        using var figure = new Figure(view.Across, view.Down);
        using var echogram = EchogramRaster.Render(transect, view);
        figure.Fill(figure.Plot, NoData);
        figure.Canvas.DrawImage(echogram, figure.Plot.Location);
        DrawHeading(figure, transect);
        var lines = LayerLines.Of(transect, view);
        try
        {
            var colours = transect.Layers.Index().ToDictionary(layer => layer.Item, layer => LayerColours[layer.Index % LayerColours.Length]);
            colours[0] = SurfaceColour;
            DrawLayers(figure, lines, colours);
            DrawNumbers(figure, lines, colours);
        }
        finally
        {
            lines.Values.ToList().ForEach(layer => layer.Dispose());
        }

        figure.WritePng(stream);
    }

    private static void DrawHeading(Figure figure, Transect transect)
    {
        var right = figure.Width - 24f;
        if (transect.Simulated)
        {
            figure.MarkSimulated();
        }

        figure.Text(FormattableString.Invariant($"{transect.SegmentId}, transect {transect.Number}"), Figure.Left, 34, 20, Figure.Ink, maxWidth: right - Figure.Left - 150);
        var length = transect.LengthKm is { } km ? FormattableString.Invariant($"{km:0.0#} km") : "no navigation";
        figure.Text($"{Words.Count(transect.Layers.Count, "layer")} · {Words.Count(transect.Pieces.Count, "frame")} · {length}", Figure.Left, 59, 14, Figure.FaintInk);

        right -= figure.Text("no data", right, 59, 13, Figure.FaintInk, SKTextAlign.Right) + 6;
        figure.Fill(SKRect.Create(right - 26, 48, 26, 13), NoData);
        foreach (var (label, colour, dotted) in new[] { ("bridged", LayerColours[0], true), ("layer", LayerColours[0], false), ("surface", SurfaceColour, false) })
        {
            right -= 42;
            right -= figure.Text(label, right, 59, 13, Figure.FaintInk, SKTextAlign.Right) + 6;
            figure.Fill(SKRect.Create(right - 26, 48, 26, 13), Figure.Ink);
            using var pen = Pen(dotted ? SKColors.White : colour, dotted);
            figure.Canvas.DrawLine(right - 24, 54.5f, right - 2, 54.5f, pen);
        }
    }

    private static void DrawLayers(Figure figure, SortedDictionary<int, LayerLines> lines, Dictionary<int, SKColor> colours)
    {
        figure.Canvas.Save();
        figure.Canvas.ClipRect(figure.Plot);
        figure.Canvas.Translate(figure.Plot.Location);

        // In a long transect a bridge is a pixel or two wide: too short for dots to show, so it has its own colour as well.
        using var dots = Pen(SKColors.White, dotted: true);
        foreach (var (number, layer) in lines)
        {
            using var pen = Pen(colours[number], dotted: false);
            figure.Canvas.DrawPath(layer.Seen, pen);
            figure.Canvas.DrawPath(layer.Bridged, dots);
        }

        figure.Canvas.Restore();
    }

    /// <summary>Numbers the layers that reach the right-hand edge, the longest first, as far as there is room.</summary>
    private static void DrawNumbers(Figure figure, SortedDictionary<int, LayerLines> lines, Dictionary<int, SKColor> colours)
    {
        var taken = new List<float>();
        foreach (var (number, layer) in lines.Where(line => line.Value.End.X > 0.95 * figure.Plot.Width).OrderByDescending(line => line.Value.Picks))
        {
            var y = figure.Plot.Top + layer.End.Y;
            if (y >= figure.Plot.Top && y <= figure.Plot.Bottom && taken.TrueForAll(other => Math.Abs(other - y) >= LabelSize))
            {
                taken.Add(y);
                figure.Fill(SKRect.Create(figure.Plot.Right + 3, y - 1.5f, 10, 3), colours[number]);
                figure.Text(FormattableString.Invariant($"{(taken.Count == 1 ? "layer " : "")}{number}"), figure.Plot.Right + 17, y + 4, LabelSize, Figure.Ink);
            }
        }
    }

    private static SKPaint Pen(SKColor colour, bool dotted)
    {
        using var dots = dotted ? SKPathEffect.CreateDash([2, 3], 0) : null;
        return new SKPaint { Color = colour, IsStroke = true, IsAntialias = true, StrokeWidth = 1.5f, StrokeJoin = SKStrokeJoin.Bevel, PathEffect = dots };
    }
}
