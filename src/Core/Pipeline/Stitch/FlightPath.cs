using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>A frame's navigation, made fit for joining frames.</summary>
/// <param name="Recorded">As the file has it.</param>
/// <param name="Track">Null if the frame has no navigation.</param>
/// <param name="Seconds">The GPS time of every trace, with missing and repeated times interpolated; null if the frame has no running clock.</param>
internal sealed record FlightPath(Navigation? Recorded, GroundTrack? Track, double[]? Seconds)
{
    public bool Located => Track?.Fixes.Count > 0;

    /// <summary>Whether the clock ticks less often than traces were recorded, so that <see cref="Seconds"/> may be a trace out.</summary>
    public bool CoarseClock => Recorded?.GpsTimeSeconds is { } times && times.Zip(times.Skip(1)).Any(pair => pair.First == pair.Second);

    /// <summary>The mean time from one trace to the next: negative if the clock runs backwards, 0 if it is unknown.</summary>
    public double IntervalSeconds => Seconds is { Length: > 1 } ? (Seconds[^1] - Seconds[0]) / (Seconds.Length - 1) : 0;

    public bool ClockStepsBack => Seconds is not null && Seconds.Zip(Seconds.Skip(1)).Any(pair => pair.Second < pair.First);

    public static FlightPath Of(Navigation? navigation) =>
        navigation is null ? new FlightPath(null, null, null) : new FlightPath(navigation, GroundTrack.Of(navigation), Interpolated(navigation.GpsTimeSeconds));

    /// <summary>The position that the file gives a trace, which may be that of an earlier one.</summary>
    public Position? RecordedAt(int trace) => Recorded is null || trace < 0 || trace >= Recorded.LatitudeDegrees.Length ? null : Recorded.PositionAt(trace);

    private static double[]? Interpolated(double[] seconds)
    {
        // A time that is repeated is true of its first trace alone. The frame's first time may have begun before the frame did.
        var known = Enumerable.Range(0, seconds.Length).Where(trace => double.IsFinite(seconds[trace])).ToList();
        var ticks = known.Where((trace, index) => index == 0 || seconds[trace] != seconds[known[index - 1]]).ToList();
        known = ticks.Count < known.Count && ticks.Count > 2 ? ticks[1..] : ticks;
        if (known.Count == 0 || seconds[known[0]] == seconds[known[^1]])
        {
            return known.Count == 1 && seconds.Length == 1 ? seconds : null;
        }

        var (filled, next) = (new double[seconds.Length], 1);
        for (var trace = 0; trace < filled.Length; trace++)
        {
            next += next < known.Count - 1 && known[next] < trace ? 1 : 0;
            var (a, b) = (known[next - 1], known[next]);
            filled[trace] = seconds[a] + (seconds[b] - seconds[a]) * (trace - a) / (b - a);
        }

        return filled;
    }
}
