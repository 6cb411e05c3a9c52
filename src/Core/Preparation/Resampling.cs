using System.Numerics;
using System.Numerics.Tensors;
using IcePipeline.Imaging;

namespace IcePipeline.Preparation;

/// <summary>Averages samples into pixels by the area they cover, leaving out those that are NaN.</summary>
internal static class Resampling
{
    /// <summary>The mapped picture, transposed like the samples: one row a column. NaN where under half a pixel has data.</summary>
    public static Grid Apply(Grid samples, PictureMapping mapping)
    {
        var result = new Grid(mapping.Columns, mapping.Rows);

        // Traces are shifted and stacked at their own bin size, which vectorises, and only the stack is resampled.
        var window = Math.Max(1, mapping.BinsPerRow);
        var margin = (int)Math.Ceiling(window / 2) + 1;
        var length = (int)Math.Ceiling((mapping.Rows - 1) * mapping.BinsPerRow) + 2 * margin + 1;
        var (sum, weight) = (new float[length], new float[length]);
        for (var column = 0; column < mapping.Columns; column++)
        {
            Array.Clear(sum);
            Array.Clear(weight);
            var (left, right) = (column * mapping.TracesPerColumn, (column + 1) * mapping.TracesPerColumn);
            for (var trace = (int)left; trace < Math.Min(right, mapping.Traces); trace++)
            {
                var share = (float)((Math.Min(right, trace + 1) - Math.Max(left, trace)) / mapping.TracesPerColumn);
                var whole = (int)MathF.Floor(mapping.TopBins[trace]);
                var fraction = mapping.TopBins[trace] - whole;
                Accumulate(samples.Row(trace), whole - margin, share * (1 - fraction), sum, weight);
                Accumulate(samples.Row(trace), whole + 1 - margin, share * fraction, sum, weight);
            }

            Reduce(sum, weight, margin, mapping.BinsPerRow, window, result.Row(column));
        }

        return result;
    }

    private static void Accumulate(ReadOnlySpan<float> trace, int firstBin, float share, Span<float> sum, Span<float> weight)
    {
        var (at, end) = (Math.Max(0, -firstBin), share > 0 ? Math.Min(sum.Length, trace.Length - firstBin) : 0);
        for (; at <= end - Vector<float>.Count; at += Vector<float>.Count)
        {
            var values = new Vector<float>(trace[(firstBin + at)..]);
            var known = Vector.IsFinite(values);
            (new Vector<float>(sum[at..]) + (known & values * share)).CopyTo(sum[at..]);
            (new Vector<float>(weight[at..]) + (known & new Vector<float>(share))).CopyTo(weight[at..]);
        }

        for (; at < end; at++)
        {
            if (float.IsFinite(trace[firstBin + at]))
            {
                sum[at] += trace[firstBin + at] * share;
                weight[at] += share;
            }
        }
    }

    private static void Reduce(float[] sum, float[] weight, int margin, double binsPerRow, double window, Span<float> rows)
    {
        if (binsPerRow == 1 && TensorPrimitives.Min(weight.AsSpan(margin, rows.Length)) >= 0.5f)
        {
            TensorPrimitives.Divide(sum.AsSpan(margin, rows.Length), weight.AsSpan(margin, rows.Length), rows);
            return;
        }

        for (var row = 0; row < rows.Length; row++)
        {
            var top = margin + row * binsPerRow + 0.5 - window / 2;
            var (bin, last) = ((int)top, (int)(top + window));
            var (firstShare, lastShare) = ((float)(bin + 1 - top), (float)(top + window - last));
            var (total, covered) = (firstShare * sum[bin] + lastShare * sum[last], firstShare * weight[bin] + lastShare * weight[last]);
            while (++bin < last)
            {
                total += sum[bin];
                covered += weight[bin];
            }

            rows[row] = covered >= 0.5 * window ? total / covered : float.NaN;
        }
    }
}
