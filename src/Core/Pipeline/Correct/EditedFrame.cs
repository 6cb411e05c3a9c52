using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Correct;

/// <summary>A frame's picks while corrections are applied. Every layer spans the whole frame, with NaN where it has no pick. Each edit says whether it replaced any pick.</summary>
internal sealed class EditedFrame
{
    // A line that ends this near a layer continues it, and a pick this near the line is on the same reflector.
    private const double SameReflectorRows = 2.5;

    // The picker saves all of a frame's picks. One this near the model's was not touched, and stays the model's.
    private const double UntouchedBins = 0.02;

    private readonly FrameOutline _outline;
    private List<TracedLayer> _layers;
    private TracedLayer? _surface;

    public EditedFrame(TracedFrame frame)
    {
        _outline = frame.Outline;
        _layers = [.. frame.Layers.Select(layer => Copy(layer, Empty(), 0, Traces))];
        _surface = _outline.Surface is { } surface ? Copy(surface, Empty(), 0, Traces) : null;
    }

    private int Traces => _outline.Traces;

    private double NearBins => SameReflectorRows * _outline.Mapping.BinsPerRow;

    public bool DrawSurface(float[] bins)
    {
        var (replaced, surface) = (false, _surface ??= Empty());
        foreach (var trace in Picked(bins).Where(trace => !(Math.Abs(surface.Bins[trace] - bins[trace]) <= UntouchedBins)))
        {
            replaced |= float.IsFinite(surface.Bins[trace]);
            Draw(surface, trace, bins[trace]);

            // What the model took for a layer may be the surface itself, or lie in the air above it.
            _layers.FindAll(layer => layer.Bins[trace] < bins[trace] + NearBins && !layer.Drawn![trace]).ForEach(layer => layer.Bins[trace] = float.NaN);
        }

        return replaced;
    }

    /// <summary>The line takes the place of the layers on which it begins and ends, and joins them.</summary>
    public bool DrawLine(float[] bins)
    {
        var (line, first, last) = (Empty(), Picked(bins).First(), Picked(bins).Last());
        TracedLayer? On(int trace) => _layers.Where(layer => Math.Abs(layer.Bins[trace] - bins[trace]) <= NearBins).MinBy(layer => Math.Abs(layer.Bins[trace] - bins[trace]));
        var (start, end, replaced) = (On(first), On(last), false);
        foreach (var layer in _layers)
        {
            // Picks that cross the line are removed too, since layers never cross.
            var side = Math.Sign(Picked(bins).Sum(trace => float.IsFinite(layer.Bins[trace]) ? Math.Sign(layer.Bins[trace] - bins[trace]) : 0));
            var continued = ReferenceEquals(layer, start) || ReferenceEquals(layer, end);
            foreach (var trace in Picked(bins).Where(trace => float.IsFinite(layer.Bins[trace]) && (continued || side * (layer.Bins[trace] - bins[trace]) <= NearBins)))
            {
                (replaced, layer.Bins[trace]) = (true, float.NaN);
            }
        }

        Move(start, line, 0, first);
        Move(end, line, last + 1, Traces);
        Picked(bins).ToList().ForEach(trace => Draw(line, trace, bins[trace]));
        _layers.Add(line);
        return replaced;
    }

    /// <summary>In the traces that a picker's file covers, its layers take the place of all others.</summary>
    public bool Replace(bool[] covered, float[] surface, IEnumerable<float[]> layers)
    {
        var (replaced, saved) = (DrawSurface(surface), new List<TracedLayer>());
        foreach (var bins in layers)
        {
            saved.Add(Empty());
            foreach (var trace in Picked(bins))
            {
                Draw(saved[^1], trace, bins[trace]);
                Move(_layers.Find(layer => Math.Abs(layer.Bins[trace] - bins[trace]) <= UntouchedBins), saved[^1], trace, trace + 1);
            }
        }

        foreach (var (layer, trace) in _layers.SelectMany(layer => Picked(layer.Bins).Where(trace => covered[trace]).Select(trace => (layer, trace))))
        {
            (replaced, layer.Bins[trace]) = (true, float.NaN);
        }

        _layers = [.. _layers, .. saved];
        return replaced;
    }

    public TracedFrame Finish()
    {
        // A person who has drawn most of the surface has settled any doubt about it.
        var settled = _surface is not null && 2 * _surface.Drawn!.Count(drawn => drawn) > Traces;
        var outline = _outline with { Surface = _surface is not null && Picked(_surface.Bins).Any() ? _surface : null, SurfaceDoubt = settled ? null : _outline.SurfaceDoubt };
        var layers = _layers.Where(layer => Picked(layer.Bins).Any()).Select(layer => layer.Part(Picked(layer.Bins).First(), Picked(layer.Bins).Last() + 1));
        return new TracedFrame(outline, [.. layers.OrderBy(layer => Picked(layer.Bins).Average(at => outline.Mapping.RowAt(layer.FirstTrace + at, layer.Bins[at])))]);
    }

    private static IEnumerable<int> Picked(float[] bins) => Enumerable.Range(0, bins.Length).Where(trace => float.IsFinite(bins[trace]));

    private static void Draw(TracedLayer layer, int trace, float bin) =>
        (layer.Bins[trace], layer.Confidence[trace], layer.Bridged[trace], layer.Drawn![trace]) = (bin, 1, false, true);

    private static TracedLayer Copy(TracedLayer from, TracedLayer to, int first, int end)
    {
        for (var trace = Math.Max(first, from.FirstTrace); trace < Math.Min(end, from.EndTrace); trace++)
        {
            var at = trace - from.FirstTrace;
            (to.Bins[trace], to.Confidence[trace], to.Bridged[trace], to.Drawn![trace]) = (from.Bins[at], from.Confidence[at], from.Bridged[at], from.Drawn?[at] == true);
        }

        return to;
    }

    private static void Move(TracedLayer? from, TracedLayer to, int first, int end)
    {
        if (from is not null)
        {
            Copy(from, to, first, end);
            from.Bins.AsSpan(first..end).Fill(float.NaN);
        }
    }

    private TracedLayer Empty() => new(0, [.. Enumerable.Repeat(float.NaN, Traces)], new float[Traces], new bool[Traces]) { Drawn = new bool[Traces] };
}
