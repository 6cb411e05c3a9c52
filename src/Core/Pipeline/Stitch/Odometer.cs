using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>A frame laid along its segment.</summary>
/// <param name="FirstTrace">The first trace that no earlier frame holds.</param>
/// <param name="GapMetres">The ground without data just before that trace; 0 if the frame follows on.</param>
internal sealed record PlacedFrame(SegmentFrame Source, int FirstTrace, double[] AlongMetres, bool Located, double GapMetres, IReadOnlyList<string> Warnings);

/// <summary>Lays a segment's frames end to end: finds overlaps and gaps, and measures the way along the ground.</summary>
internal sealed class Odometer
{
    /// <summary>The ground that a column of a prepared picture is taken to span where nothing says otherwise.</summary>
    public const double NominalColumnMetres = 14.5;

    private Leg? _last;
    private (Position At, double AlongMetres)? _lastFix;

    public PlacedFrame Place(SegmentFrame frame)
    {
        var outline = frame.Frame.Outline;
        var path = FlightPath.Of(outline.Navigation);
        var warnings = new List<string>();
        if (path.ClockStepsBack)
        {
            warnings.Add("GPS time runs backwards within the frame; its traces are kept in the order of the file.");
        }

        var first = _last is null ? 0 : Overlap.SharedTraces((_last.Frame, _last.Path), (frame, path), _last.SpacingMetres, warnings);
        if (first >= outline.Traces)
        {
            return new PlacedFrame(frame, outline.Traces, [], false, 0, [.. warnings, "every trace is already in the frame before it."]);
        }

        var measured = path.Track?.AlongMetres;
        var spacing = measured is not null ? measured[^1] / (outline.Traces - 1)
            : _lastFix is not null ? _last!.SpacingMetres
            : NominalColumnMetres / outline.Mapping.TracesPerColumn;
        var along = measured ?? [.. Enumerable.Range(0, outline.Traces).Select(trace => trace * spacing)];
        var step = _last is null ? 0 : StepMetres(_last, frame, path, first, along, spacing);
        var origin = frame.StartMetres ?? (_last?.EndMetres ?? 0) + step - along[first];
        step = _last is not null && frame.StartMetres is not null ? origin + along[first] - _last.EndMetres : step;
        along = [.. along.Select(metres => metres + origin)];

        var gap = first == 0 && step > 50 + 4 * Math.Max(spacing, _last?.SpacingMetres ?? 0) ? step : 0;
        if (gap > 0)
        {
            var length = path.Located && _lastFix is not null ? FormattableString.Invariant($" of {gap / 1000:0.0#} km") : "";
            warnings.Add($"a gap{length} lies between it and {_last!.Frame.Id}.");
        }

        _last = new Leg(frame, path, along[^1], spacing);
        _lastFix = path.Track?.Fixes is [.., var lastFix] ? (lastFix.At, along[lastFix.Trace]) : _lastFix;
        return new PlacedFrame(frame, first, along, path.Located, gap, warnings);
    }

    /// <summary>From the last trace so far to the frame's first new one: by position, else by the clock, else by the frames' numbers.</summary>
    private double StepMetres(Leg last, SegmentFrame frame, FlightPath path, int first, double[] along, double spacing)
    {
        if (_lastFix is { } from && path.Track?.Fixes.FirstOrDefault(fix => fix.Trace >= first) is { } to)
        {
            return Math.Max(0, from.At.MetresTo(to.At) - (last.EndMetres - from.AlongMetres) - (along[to.Trace] - along[first]));
        }

        if (last.Path.Seconds is { } before && path.Seconds is { } after && last.Path.IntervalSeconds != 0
            && (after[first] - before[^1]) / last.Path.IntervalSeconds is > 0 and var traces)
        {
            return traces * last.SpacingMetres;
        }

        var missing = Math.Max(0, (frame.Number - last.Frame.Number ?? 1) - 1);
        return spacing + missing * last.SpacingMetres * last.Frame.Frame.Outline.Traces;
    }

    private sealed record Leg(SegmentFrame Frame, FlightPath Path, double EndMetres, double SpacingMetres);
}
