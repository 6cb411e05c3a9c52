using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Outputs.Pictures;

/// <summary>One layer's picks as lines in the values of a view's axes: those that were seen, and those that were bridged. A NaN ends each stretch.</summary>
internal sealed class LayerLines
{
    // Points closer together than a pixel would only slow the drawing.
    private const float MinStepPixels = 1;

    public List<(double X, double Y)> Seen { get; } = [];

    public List<(double X, double Y)> Bridged { get; } = [];

    /// <summary>The last pick so far.</summary>
    public (double X, double Y) End { get; private set; }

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

    private void Add(TransectPiece piece, NumberedLayer layer, TransectView view)
    {
        var picks = layer.Picks;
        var (first, end) = (Math.Max(piece.FirstTrace, picks.FirstTrace), Math.Min(piece.EndTrace, picks.EndTrace));
        bool? StateAt(int trace) => trace < end && float.IsFinite(picks.BinAt(trace)) ? picks.Bridged[trace - picks.FirstTrace] : null;
        (double X, double Y) PointAt(int trace, double offset) => (view.Along(piece, trace + offset), view.Depth(piece, trace, picks.BinAt(trace)));

        for (var trace = first; trace < end; trace++)
        {
            if (StateAt(trace) is not { } bridged)
            {
                continue;
            }

            // A stretch spans its traces from edge to edge, so that one of a single trace shows and neighbours meet.
            var path = bridged ? Bridged : Seen;
            path.Add(PointAt(trace, -0.5));
            for (; StateAt(trace + 1) == bridged; trace++, Picks++)
            {
                if (view.X(piece, trace) - view.Across.PixelAt(path[^1].X) >= MinStepPixels)
                {
                    path.Add(PointAt(trace, 0));
                }
            }

            End = PointAt(trace, 0.5);
            path.AddRange(End, (double.NaN, double.NaN));
            Picks++;
        }
    }
}
