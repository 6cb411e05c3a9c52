namespace IcePipeline.Transects;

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

        var first = _last is null ? 0 : SharedTraces(_last, frame, path, warnings);
        if (first >= outline.Traces)
        {
            return new PlacedFrame(frame, outline.Traces, [], false, 0, [.. warnings, "every trace is already in the frame before it."]);
        }

        var measured = path.Fixes?.AlongTrackMetres();
        var spacing = measured is not null ? measured[^1] / (outline.Traces - 1)
            : _lastFix is not null ? _last!.SpacingMetres
            : NominalColumnMetres / outline.Mapping.TracesPerColumn;
        var along = measured ?? [.. Enumerable.Range(0, outline.Traces).Select(trace => trace * spacing)];
        var step = _last is null ? 0 : StepMetres(_last, frame, path, first, along, spacing);
        var origin = (_last?.EndMetres ?? 0) + step - along[first];
        along = [.. along.Select(metres => metres + origin)];

        var gap = first == 0 && step > 50 + 4 * Math.Max(spacing, _last?.SpacingMetres ?? 0) ? step : 0;
        if (gap > 0)
        {
            var length = path.Fixes is not null && _lastFix is not null ? FormattableString.Invariant($" of {gap / 1000:0.0#} km") : "";
            warnings.Add($"a gap{length} lies between it and {_last!.Frame.Id}.");
        }

        _last = new Leg(frame, path, along[^1], spacing);
        var lastFix = Enumerable.Range(0, outline.Traces).LastOrDefault(trace => path.PositionAt(trace) is not null);
        _lastFix = path.PositionAt(lastFix) is { } at ? (at, along[lastFix]) : _lastFix;
        return new PlacedFrame(frame, first, along, path.Fixes is not null, gap, warnings);
    }

    private static int SharedTraces(Leg last, SegmentFrame frame, FlightPath path, List<string> warnings)
    {
        if (last.Path.Seconds is not { } before || path.Seconds is not { } after)
        {
            return frame.Number - last.Frame.Number > 1 ? 0 : PictureOverlap.SharedTraces(last.Frame.Frame.Outline, frame.Frame.Outline);
        }

        var direction = last.Path.IntervalSeconds < 0 && path.IntervalSeconds < 0 ? -1 : 1;
        var interval = Math.Max(Math.Abs(last.Path.IntervalSeconds), Math.Abs(path.IntervalSeconds));
        var shared = after.TakeWhile(time => direction * (time - before[^1]) <= interval / 4).Count();
        if (shared == 0)
        {
            return 0;
        }

        // Traces are dropped only if they are the same ground as well: a clock that was reset must lose nothing.
        var twin = Enumerable.Range(0, before.Length).MinBy(trace => Math.Abs(before[trace] - after[shared - 1]));
        var sameGround = last.Path.PositionAt(twin) is { } there && path.PositionAt(shared - 1) is { } here
            ? there.MetresTo(here) <= 10 + 2 * last.SpacingMetres
            : shared < after.Length || frame.InputDigest == last.Frame.InputDigest;
        if (sameGround && Math.Abs(before[twin] - after[shared - 1]) <= interval)
        {
            return shared;
        }

        warnings.Add($"its GPS time is earlier than the end of {last.Frame.Id}, but it is not the same ground; every trace is kept.");
        return 0;
    }

    /// <summary>From the last trace so far to the frame's first new one: by position, else by the clock, else by the frames' numbers.</summary>
    private double StepMetres(Leg last, SegmentFrame frame, FlightPath path, int first, double[] along, double spacing)
    {
        var fix = Enumerable.Range(first, along.Length - first).FirstOrDefault(trace => path.PositionAt(trace) is not null, first);
        if (_lastFix is { } from && path.PositionAt(fix) is { } to)
        {
            return Math.Max(0, from.At.MetresTo(to) - (last.EndMetres - from.AlongMetres) - (along[fix] - along[first]));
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
