using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>Checks each frame's surface against its neighbours'. Where it jumps at a join and the layers run on, one of the two is not the surface.</summary>
internal static class SurfaceJoins
{
    private const double LeastJumpRows = 6, SameRows = 2.5, NearColumns = 16;

    /// <summary>How far the second frame's surface lies under the first's; 0 if they meet, or if the layers jump too, as with a new time axis.</summary>
    public static double JumpRows(TracedFrame before, TracedFrame after, int firstNewTrace)
    {
        var (left, right, last) = (Datum.Of(before.Outline), Datum.Of(after.Outline), before.Outline.Traces - 1);
        if (!left.IsSurface || !right.IsSurface || (before.Outline.Time is null) != (after.Outline.Time is null))
        {
            return 0;
        }

        // Frames that share no trace are compared a step along the slope.
        var slope = firstNewTrace > 0 || last == 0 ? 0
            : Quantiles.Median(Enumerable.Range(0, Math.Min(5, last)).Select(back => (float)(left.LevelAt(last - back) - left.LevelAt(last - back - 1))));
        var jump = (right.LevelAt(Math.Max(0, firstNewTrace - 1)) - left.LevelAt(last) - slope) / right.RowSize;
        if (!(Math.Abs(jump) > LeastJumpRows))
        {
            return 0;
        }

        double[] above = [.. DepthsNear(before, left, last).Select(rows => rows * left.RowSize / right.RowSize)];
        double[] below = [.. DepthsNear(after, right, firstNewTrace)];
        static int Matches(double[] these, double[] those, double shift) => those.Count(depth => these.Any(other => Math.Abs(depth + shift - other) <= SameRows));
        return Matches([0, .. above], [0, .. below], jump) > Matches(above, below, 0) ? jump : 0;
    }

    /// <summary>Which frames disagree with most of those that they join. With no clear majority, all do.</summary>
    /// <param name="jumps">Each frame's jump from the one before; null after a gap.</param>
    public static List<bool> OddFrames(IReadOnlyList<double?> jumps)
    {
        var chains = new List<List<double>>();
        foreach (var jump in jumps)
        {
            if (jump is null || chains.Count == 0)
            {
                chains.Add([0]);
            }
            else
            {
                chains[^1].Add(chains[^1][^1] + jump.Value);
            }
        }

        // A year's thickness differs a little between the two ends of an odd frame.
        var tolerance = jumps.Where(jump => jump is not (null or 0)).Select(jump => Math.Abs(jump!.Value) / 2).DefaultIfEmpty().Min();
        return [.. chains.SelectMany(offsets => offsets.Select(offset => 3 * offsets.Count(other => Math.Abs(other - offset) <= tolerance) < 2 * offsets.Count))];
    }

    public static SegmentFrame Doubted(SegmentFrame source)
    {
        var outline = source.Frame.Outline;
        outline = outline with { SurfaceDoubt = outline.SurfaceDoubt ?? "it does not meet that of the neighbouring frames, though the layers do" };
        return source with { Frame = source.Frame with { Outline = outline } };
    }

    private static IEnumerable<double> DepthsNear(TracedFrame frame, Datum datum, int trace) =>
        from layer in frame.Layers
        let nearest = Math.Clamp(trace, layer.FirstTrace, layer.EndTrace - 1)
        where Math.Abs(frame.Outline.Mapping.ColumnAt(nearest) - frame.Outline.Mapping.ColumnAt(trace)) <= NearColumns
        select datum.RowsBelow(nearest, layer.BinAt(nearest));
}
