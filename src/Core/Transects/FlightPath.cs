using IcePipeline.Radar;

namespace IcePipeline.Transects;

/// <summary>A frame's navigation, made fit for joining frames: wild positions are dropped and missing times filled in.</summary>
/// <param name="Fixes">The navigation without its wild positions; null if no trace has a position.</param>
/// <param name="Seconds">The GPS time of every trace; null if the frame has no running clock.</param>
internal sealed record FlightPath(Navigation? Fixes, double[]? Seconds)
{
    /// <summary>The mean time from one trace to the next: negative if the clock runs backwards, 0 if it is unknown.</summary>
    public double IntervalSeconds => Seconds is { Length: > 1 } ? (Seconds[^1] - Seconds[0]) / (Seconds.Length - 1) : 0;

    public bool ClockStepsBack => Seconds is not null && Seconds.Zip(Seconds.Skip(1)).Any(pair => pair.Second < pair.First);

    public static FlightPath Of(Navigation? navigation) =>
        navigation is null ? new FlightPath(null, null) : new FlightPath(WithoutWildFixes(navigation), Filled(navigation.GpsTimeSeconds));

    public Position? PositionAt(int trace) =>
        Fixes is not null && Fixes.HasPosition(trace) ? new Position(Fixes.LatitudeDegrees[trace], Fixes.LongitudeDegrees[trace]) : null;

    private static Navigation? WithoutWildFixes(Navigation navigation)
    {
        // A receiver with no fix writes zeros.
        var fixes = Enumerable.Range(0, navigation.LatitudeDegrees.Length).Where(navigation.HasPosition)
            .Select(trace => (Trace: trace, At: new Position(navigation.LatitudeDegrees[trace], navigation.LongitudeDegrees[trace])))
            .Where(fix => fix.At != default).ToList();
        var latitudes = new double[navigation.LatitudeDegrees.Length];
        Array.Fill(latitudes, double.NaN);
        for (var index = 0; index < fixes.Count; index++)
        {
            // A fix is wild if it is far from its two nearest fellows, and they are close together.
            var first = Math.Clamp(index - 1, 0, Math.Max(0, fixes.Count - 3));
            var (a, b) = (index == first ? first + 1 : first, index == first + 2 ? first + 1 : first + 2);
            var wild = fixes.Count >= 3
                && fixes[index].At.MetresTo(fixes[a].At) / Math.Abs(fixes[index].Trace - fixes[a].Trace) > 1000 + 10 * fixes[a].At.MetresTo(fixes[b].At);
            latitudes[fixes[index].Trace] = wild ? double.NaN : fixes[index].At.Latitude;
        }

        return latitudes.Any(double.IsFinite) ? navigation with { LatitudeDegrees = latitudes } : null;
    }

    private static double[]? Filled(double[] seconds)
    {
        var known = Enumerable.Range(0, seconds.Length).Where(trace => double.IsFinite(seconds[trace])).ToList();
        if (known.Count == 0 || seconds[known[0]] == seconds[known[^1]])
        {
            return known.Count == 1 && seconds.Length == 1 ? seconds : null;
        }

        var (filled, next) = (new double[seconds.Length], 1);
        for (var trace = 0; trace < filled.Length; trace++)
        {
            next += next < known.Count - 1 && known[next] < trace ? 1 : 0;
            var (a, b) = (known[next - 1], known[next]);
            filled[trace] = double.IsFinite(seconds[trace]) ? seconds[trace] : seconds[a] + (seconds[b] - seconds[a]) * (trace - a) / (b - a);
        }

        return filled;
    }
}

internal readonly record struct Position(double Latitude, double Longitude)
{
    public double MetresTo(Position other) => Geodesy.DistanceMetres(Latitude, Longitude, other.Latitude, other.Longitude);
}
