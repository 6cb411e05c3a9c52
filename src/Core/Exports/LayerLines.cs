using IcePipeline.Transects;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>One layer's picks as lines in a picture: those that were seen, and those that were bridged. A gap has no line.</summary>
internal sealed class LayerLines : IDisposable
{
    // Points closer together than a pixel would only slow the drawing.
    private const float MinStepPixels = 1;

    public SKPath Seen { get; } = new();

    public SKPath Bridged { get; } = new();

    /// <summary>The last pick so far.</summary>
    public SKPoint End { get; private set; }

    public int Picks { get; private set; }

    /// <summary>By layer number.</summary>
    public static SortedDictionary<int, LayerLines> Of(Transect transect, TransectView view)
    {
        var lines = new SortedDictionary<int, LayerLines>();
        foreach (var piece in transect.Pieces)
        {
            foreach (var layer in piece.Layers.OrderBy(layer => layer.Picks.FirstTrace))
            {
                lines[layer.Number] = lines.GetValueOrDefault(layer.Number) ?? new LayerLines();
                lines[layer.Number].Add(piece, layer, view);
            }
        }

        return lines;
    }

    public void Dispose()
    {
        Seen.Dispose();
        Bridged.Dispose();
    }

    private void Add(TransectPiece piece, NumberedLayer layer, TransectView view)
    {
        var picks = layer.Picks;
        var (first, end) = (Math.Max(piece.FirstTrace, picks.FirstTrace), Math.Min(piece.EndTrace, picks.EndTrace));
        bool? StateAt(int trace) => trace < end && float.IsFinite(picks.BinAt(trace)) ? picks.Bridged[trace - picks.FirstTrace] : null;
        SKPoint PointAt(int trace, double offset) => new((float)view.X(piece, trace + offset), (float)view.Y(piece, trace, picks.BinAt(trace)));

        for (var trace = first; trace < end; trace++)
        {
            if (StateAt(trace) is not { } bridged)
            {
                continue;
            }

            // A stretch spans its traces from edge to edge, so that one of a single trace shows and neighbours meet.
            var path = bridged ? Bridged : Seen;
            var drawn = PointAt(trace, -0.5);
            path.MoveTo(drawn);
            for (; StateAt(trace + 1) == bridged; trace++, Picks++)
            {
                if (view.X(piece, trace) - drawn.X >= MinStepPixels)
                {
                    path.LineTo(drawn = PointAt(trace, 0));
                }
            }

            path.LineTo(End = PointAt(trace, 0.5));
            Picks++;
        }
    }
}
