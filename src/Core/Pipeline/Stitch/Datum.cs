using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>The line from which a frame's depths are counted: the surface as the picture was flattened to it, or else the picture's top.</summary>
/// <param name="Row">The line's row in the prepared picture.</param>
internal sealed record Datum(FrameOutline Outline, double Row, bool IsSurface)
{
    /// <summary>What a row of the prepared picture spans: seconds, or bins if the frame has no time axis.</summary>
    public double RowSize => Outline.Mapping.BinsPerRow * (Outline.Time?.IntervalSeconds ?? 1);

    public static Datum Of(FrameOutline outline)
    {
        var rows = Enumerable.Range(0, outline.Traces)
            .Select(trace => outline.Mapping.RowAt(trace, outline.Surface?.BinAt(trace) ?? double.NaN))
            .Where(double.IsFinite).Order().ToList();
        return new Datum(outline, rows.Count > 0 ? rows[rows.Count / 2] : 0, rows.Count > 0);
    }

    public double BinAt(int trace) => Outline.Mapping.BinAt(trace, Row);

    public double RowsBelow(int trace, double bin) => Outline.Mapping.RowAt(trace, bin) - Row;

    /// <summary>Where the line lies on the file's own axis, in the unit of <see cref="RowSize"/>.</summary>
    public double LevelAt(int trace) => Outline.Time?.TwoWayTimeSeconds(trace, BinAt(trace)) ?? BinAt(trace);
}
