using IcePipeline.Common;

namespace IcePipeline.Pipeline.Read;

internal readonly record struct Position(double Latitude, double Longitude)
{
    public double MetresTo(Position other) => Geodesy.DistanceMetres(Latitude, Longitude, other.Latitude, other.Longitude);
}

/// <summary>Where the platform was when it recorded a trace.</summary>
internal sealed record Fix(int Trace, Position At);

/// <summary>A frame's way along the ground, from positions that may be missing, wild, jittering, or updated less often than traces were recorded.</summary>
/// <param name="Fixes">The positions that can be trusted. The platform moves at a steady speed from each to the next.</param>
/// <param name="AlongMetres">Each trace's distance from the first; null with under two fixes.</param>
internal sealed record GroundTrack(IReadOnlyList<Fix> Fixes, double[]? AlongMetres)
{
    // A receiver that stands still wanders by a metre or two, which must not add up to a journey.
    private const double JitterMetres = 5;

    public static GroundTrack Of(Navigation navigation)
    {
        var traces = navigation.LatitudeDegrees.Length;
        var recorded = Enumerable.Range(0, traces).Select(trace => navigation.PositionAt(trace) is { } at ? new Fix(trace, at) : null).OfType<Fix>().ToList();
        var stays = Stays(WithoutWild(recorded));
        var usualStep = Quantiles.Median(stays.Zip(stays.Skip(1), (from, to) => (float)Speed(from.First, to.First)));
        var fixes = Trusted(stays, usualStep);
        return new GroundTrack(fixes, fixes.Count < 2 ? null : Distances(fixes, traces));
    }

    /// <summary>In metres a trace.</summary>
    private static double Speed(Fix from, Fix to) => from.At.MetresTo(to.At) / Math.Abs(to.Trace - from.Trace);

    /// <summary>A fix is wild if it is far from its two nearest neighbours, and they are close together.</summary>
    private static IEnumerable<Fix> WithoutWild(List<Fix> fixes) => fixes.Where((fix, index) =>
    {
        var first = Math.Clamp(index - 1, 0, Math.Max(0, fixes.Count - 3));
        var (a, b) = (index == first ? first + 1 : first, index == first + 2 ? first + 1 : first + 2);
        return fixes.Count < 3 || Speed(fix, fixes[a]) <= 1000 + 10 * fixes[a].At.MetresTo(fixes[b].At);
    });

    /// <summary>The runs of traces that are given one place.</summary>
    private static List<(Fix First, int LastTrace)> Stays(IEnumerable<Fix> fixes)
    {
        var stays = new List<(Fix First, int LastTrace)>();
        foreach (var fix in fixes)
        {
            if (stays is [.., var (first, _)] && first.At.MetresTo(fix.At) < JitterMetres)
            {
                stays[^1] = (first, fix.Trace);
            }
            else
            {
                stays.Add((fix, fix.Trace));
            }
        }

        return stays;
    }

    /// <summary>A stay is a stop only for as long as it outlasts the way to the next place. The rest of it is a position that was not updated.</summary>
    private static List<Fix> Trusted(List<(Fix First, int LastTrace)> stays, double usualStep)
    {
        var usualLength = Quantiles.Median(stays.Select(stay => stay.LastTrace - stay.First.Trace + 1f));
        var fixes = new List<Fix>();
        foreach (var (index, (first, lastTrace)) in stays.Index())
        {
            var next = index + 1 < stays.Count ? stays[index + 1].First : null;
            var moving = next is not null ? (int)Math.Ceiling(first.At.MetresTo(next.At) / usualStep) : stays.Count > 2 ? (int)usualLength : 0;
            var stops = lastTrace > first.Trace && lastTrace - first.Trace >= 2 * moving;

            // The frame's first position may be from before the frame began.
            if (index > 0 || stops || usualLength < 2 || stays.Count <= 2)
            {
                fixes.Add(first);
            }

            if (stops)
            {
                fixes.Add(first with { Trace = next is null ? lastTrace : Math.Min(lastTrace, next.Trace - moving) });
            }
        }

        return fixes;
    }

    /// <summary>Before the first fix and after the last, the platform is taken to keep the speed of the nearest few.</summary>
    private static double[] Distances(List<Fix> fixes, int traces)
    {
        var metres = new double[traces];
        foreach (var (from, to) in fixes.Zip(fixes.Skip(1)))
        {
            var speed = Speed(from, to);
            for (var trace = from.Trace + 1; trace <= to.Trace; trace++)
            {
                metres[trace] = metres[trace - 1] + speed;
            }
        }

        double MeanSpeed(Fix from, Fix to) => (metres[to.Trace] - metres[from.Trace]) / (to.Trace - from.Trace);
        var (first, last, few) = (fixes[0].Trace, fixes[^1].Trace, Math.Min(4, fixes.Count - 1));
        var (before, after) = (MeanSpeed(fixes[0], fixes[few]), MeanSpeed(fixes[^(few + 1)], fixes[^1]));
        return [.. metres.Select((along, trace) => trace < first ? trace * before : first * before + (trace > last ? metres[last] + (trace - last) * after : along))];
    }
}
