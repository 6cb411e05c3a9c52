using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Methods.Sounder;

/// <summary>The surface's echo bounces off the aircraft and arrives again at twice its time, where it can pass for a bed.</summary>
internal static class SurfaceMultiple
{
    // A bed may cross the multiple, but does not keep to it for this long: about 2 km.
    private const int LongestCrossingColumns = 12;
    private const double SameRows = 1;

    /// <summary>NaN in a frame with no time axis.</summary>
    public static double RowAt(FrameOutline outline, int column, double surfaceRow)
    {
        var (mapping, trace) = (outline.Mapping, outline.Mapping.NearestTrace(column));
        return outline.Time is { } time ? mapping.RowAt(trace, time.BinAt(trace, 2 * time.TwoWayTimeSeconds(trace, mapping.BinAt(trace, surfaceRow)))) : double.NaN;
    }

    /// <summary>The bed with a gap wherever it follows the multiple.</summary>
    public static Curve RemoveFrom(Curve bed, Curve surface, FrameOutline outline)
    {
        float[] rows = [.. bed.Rows];
        var onMultiple = bed with { Rows = [.. rows.Select((row, column) => Math.Abs(row - RowAt(outline, column, surface.Rows[column])) <= SameRows ? row : float.NaN)] };
        foreach (var (first, end) in onMultiple.Runs())
        {
            // A true bed comes to the multiple from elsewhere, and leaves it again.
            var joinedEnds = (first > 0 && Math.Abs(bed.Rows[first - 1] - bed.Rows[first]) < 3 ? 1 : 0) + (end < rows.Length && Math.Abs(bed.Rows[end] - bed.Rows[end - 1]) < 3 ? 1 : 0);
            if (joinedEnds < (end - first > LongestCrossingColumns ? 2 : 1))
            {
                rows.AsSpan(first..end).Fill(float.NaN);
            }
        }

        return bed with { Rows = rows };
    }
}
