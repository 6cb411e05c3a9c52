using System.Numerics.Tensors;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>Finds the traces that two frames without a clock share. Layers run on in any case; only speckle that repeats shows an overlap.</summary>
internal static class PictureOverlap
{
    private const int MaxSharedTraces = 64;
    private const int ComparedTraces = 5;
    private const double MinCorrelation = 0.5;

    /// <summary>How many of the second frame's first traces repeat the first frame's last; 0 unless that is evident.</summary>
    public static int SharedTraces(FrameOutline before, FrameOutline after)
    {
        var limit = Math.Min(MaxSharedTraces, Math.Min(before.Traces, after.Traces) / 2);
        var bins = Math.Min(before.Bins, after.Bins);
        if (limit < 2 || before.Preview.Length == 0)
        {
            return 0;
        }

        var tail = Steps(before, before.Traces - limit, limit, bins);
        var head = Steps(after, 0, Math.Min(limit, ComparedTraces + 1), bins);
        var ranked = Enumerable.Range(2, limit - 1).Select(shared =>
        {
            var length = Math.Min(head.Length, (shared - 1) * bins);
            var correlation = TensorPrimitives.CosineSimilarity<float>(tail.AsSpan((limit - shared) * bins, length), head.AsSpan(0, length));
            return (Shared: shared, Correlation: float.IsFinite(correlation) ? correlation : 0);
        }).OrderByDescending(candidate => candidate.Correlation).ToList();

        // Smoothing along the track makes the offsets beside the true one correlate as well.
        var best = ranked[0];
        var rival = ranked.FirstOrDefault(candidate => Math.Abs(candidate.Shared - best.Shared) >= 2 * after.Mapping.TracesPerColumn);
        return best.Correlation > MinCorrelation && best.Correlation > 2 * rival.Correlation ? best.Shared : 0;
    }

    /// <summary>The change from each trace to the next, on the file's own bins, since each frame was flattened in its own way.</summary>
    private static float[] Steps(FrameOutline outline, int firstTrace, int traces, int bins)
    {
        var steps = new float[(traces - 1) * bins];
        for (var bin = 0; bin < bins; bin++)
        {
            var left = Sample(outline, firstTrace, bin);
            for (var trace = 1; trace < traces; trace++)
            {
                var right = Sample(outline, firstTrace + trace, bin);
                steps[(trace - 1) * bins + bin] = float.IsNaN(right - left) ? 0 : right - left;
                left = right;
            }
        }

        return steps;
    }

    private static float Sample(FrameOutline outline, int trace, int bin)
    {
        var column = Math.Clamp(outline.Mapping.ColumnAt(trace), 0, outline.Mapping.Columns - 1);
        return float.Lerp(SampleColumn(outline, (int)column, bin), SampleColumn(outline, (int)Math.Ceiling(column), bin), (float)(column % 1));
    }

    private static float SampleColumn(FrameOutline outline, int column, int bin)
    {
        var (row, columns) = (outline.Mapping.RowAt((int)Math.Round(outline.Mapping.TraceAt(column)), bin), outline.Mapping.Columns);
        if (!(row >= 0 && row < outline.Mapping.Rows - 1))
        {
            return float.NaN;
        }

        var (upper, lower) = (outline.Preview[(int)row * columns + column], outline.Preview[((int)row + 1) * columns + column]);
        return upper == 0 || lower == 0 ? float.NaN : float.Lerp(upper, lower, (float)(row % 1));
    }
}
