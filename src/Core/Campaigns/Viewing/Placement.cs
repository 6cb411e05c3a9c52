namespace IcePipeline.Campaigns.Viewing;

/// <summary>An axis of the viewer, and how far the data reach along it.</summary>
/// <param name="Unit">Such as km, ns, or nothing for a count.</param>
internal sealed record ViewAxis(string Title, string Unit, double From, double To)
{
    public double Length() => To - From;

    public static ViewAxis Of(string title, double from, double to) =>
        new(title, title.EndsWith(')') ? title[(title.LastIndexOf('(') + 1)..^1] : "", from, to > from ? to : from + 1);
}

/// <summary>Where a transect's traces and picks lie in the viewer. A NaN is a pick that has no place.</summary>
internal sealed record Placement(ViewAxis Across, ViewAxis Down, Func<TraceRows, double> X, Func<PickTable, TraceRows, PickRow, double> Y)
{
    public static Placement On(EchogramView view) => new(
        view.Across, view.Down, trace => view.X(view.Transect.Pieces[trace.Frame], trace.Trace), (_, trace, pick) => view.Y(view.Transect.Pieces[trace.Frame], trace.Trace, pick.Bin));

    /// <summary>By the table alone.</summary>
    public static Placement Of(PickTable table)
    {
        var starts = new double[table.Frames.Count + 1];
        foreach (var (index, frame) in table.Frames.Index())
        {
            starts[index + 1] = starts[index] + frame.Traces;
        }

        var (timed, deepestBin, deepestTime) = (table.Traces.Count > 0, 0f, 0.0);
        foreach (var trace in table.Traces)
        {
            var deepest = table.RowsOf(trace)[^1];
            var nanoseconds = 1e9 * table.SecondsBelowSurface(deepest);
            timed &= double.IsFinite(nanoseconds);
            (deepestBin, deepestTime) = (Math.Max(deepestBin, deepest.Bin), Math.Max(deepestTime, nanoseconds));
        }

        var located = table.Traces.Count > 1 && table.Traces.All(trace => double.IsFinite(trace.DistanceKm)) && table.Traces[^1].DistanceKm > table.Traces[0].DistanceKm;
        return new Placement(
            located ? ViewAxis.Of("Distance along the segment (km)", table.Traces[0].DistanceKm, table.Traces[^1].DistanceKm) : ViewAxis.Of("Trace", -0.5, starts[^1] - 0.5),
            timed ? ViewAxis.Of("Two-way time below the surface (ns)", -0.03 * deepestTime, 1.1 * deepestTime) : ViewAxis.Of("Range bin", 0, 1.1 * deepestBin),
            trace => located ? trace.DistanceKm : starts[trace.Frame] + trace.Trace - table.Frames[trace.Frame].FirstTrace,
            (source, _, pick) => timed ? 1e9 * source.SecondsBelowSurface(pick) : pick.Bin);
    }
}
