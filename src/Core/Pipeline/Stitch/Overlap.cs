using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>Finds how many of a frame's first traces the frame before it holds too.</summary>
internal static class Overlap
{
    // How far a count from the ticks of a coarse clock may be out.
    private const int TickTraces = 2;

    public static int SharedTraces((SegmentFrame Frame, FlightPath Path) before, (SegmentFrame Frame, FlightPath Path) after, double spacingMetres, List<string> warnings)
    {
        int BySpeckle() => after.Frame.Number - before.Frame.Number > 1 ? 0 : PictureOverlap.SharedTraces(before.Frame.Frame.Outline, after.Frame.Frame.Outline);

        if (before.Path.Seconds is not { } earlier || after.Path.Seconds is not { } later)
        {
            var speckled = BySpeckle();
            return Repeats(before.Path, after.Path, byClock: false).DefaultIfEmpty(speckled).MinBy(count => Math.Abs(count - speckled));
        }

        var coarse = before.Path.CoarseClock || after.Path.CoarseClock;
        var direction = before.Path.IntervalSeconds < 0 && after.Path.IntervalSeconds < 0 ? -1 : 1;
        var interval = Math.Max(Math.Abs(before.Path.IntervalSeconds), Math.Abs(after.Path.IntervalSeconds));
        var shared = later.TakeWhile(time => direction * (time - earlier[^1]) <= interval / (coarse ? 2 : 4)).Count();
        if (coarse && Repeats(before.Path, after.Path, byClock: true) is [_, ..] repeats)
        {
            var count = repeats.Count > 1 && BySpeckle() is > 0 and var speckled && repeats.Contains(speckled) ? speckled : repeats.MinBy(each => Math.Abs(each - shared));
            if (repeats.Count == 1 || Math.Abs(count - shared) <= TickTraces)
            {
                return count;
            }
        }

        if (shared <= (coarse ? 1 : 0))
        {
            return 0;
        }

        // Traces are dropped only if they are the same ground as well: a clock that was reset must lose nothing.
        var twin = Enumerable.Range(0, earlier.Length).MinBy(trace => Math.Abs(earlier[trace] - later[shared - 1]));
        var sameGround = before.Path.RecordedAt(twin) is { } there && after.Path.RecordedAt(shared - 1) is not null
            ? Enumerable.Range(shared - 2, 3).Any(trace => after.Path.RecordedAt(trace)?.MetresTo(there) <= 10 + spacingMetres)
            : shared < later.Length || after.Frame.InputDigest == before.Frame.InputDigest;
        if (sameGround && Math.Abs(earlier[twin] - later[shared - 1]) <= interval)
        {
            return shared;
        }

        warnings.Add($"its GPS time is earlier than the end of {before.Frame.Id}, but it is not the same ground; every trace is kept.");
        return 0;
    }

    /// <summary>
    /// Every overlap in which both files give each trace the same time and place. There are several, and 0 is among them,
    /// where the join lies within one tick of the clock and of the receiver.
    /// </summary>
    private static List<int> Repeats(FlightPath before, FlightPath after, bool byClock)
    {
        if (before.Recorded is not { } earlier || after.Recorded is not { } later)
        {
            return [];
        }

        // Null where nothing is known of both traces.
        bool? Same(Navigation one, int trace, Navigation other, int otherTrace)
        {
            var apart = byClock ? one.GpsTimeSeconds[trace] - other.GpsTimeSeconds[otherTrace] : double.NaN;
            var samePlace = one.PositionAt(trace) is { } here && other.PositionAt(otherTrace) is { } there ? here == there : (bool?)null;
            return double.IsNaN(apart) ? samePlace : apart == 0 && samePlace != false;
        }

        var (traces, laterTraces) = (earlier.GpsTimeSeconds.Length, later.GpsTimeSeconds.Length);
        IEnumerable<bool?> Pairs(int count) => Enumerable.Range(0, count).Select(trace => Same(earlier, traces - count + trace, later, trace));
        var counts = Enumerable.Range(1, Math.Min(traces, laterTraces)).Where(count => !Pairs(count).Contains(false) && Pairs(count).Contains(true)).ToList();
        var held = (traces > 1 && Same(earlier, traces - 2, earlier, traces - 1) == true) || (laterTraces > 1 && Same(later, 0, later, 1) == true);
        return counts is [1, ..] && held ? [0, .. counts] : counts;
    }
}
