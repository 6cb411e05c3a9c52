using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>Averages samples into pixels by the area they cover, leaving out those that are NaN. A pixel under half covered is NaN.</summary>
internal sealed class Resampling
{
    // Columns that are made together, and turned upright while they are in cache.
    private const int Strip = 16;

    private readonly CleanSamples _samples;
    private readonly PictureMapping _mapping;
    private readonly int _margin;
    private readonly double _window;
    private readonly Footprint[] _footprints;
    private readonly float[] _sum, _weight, _trace;

    private Resampling(CleanSamples samples, PictureMapping mapping)
    {
        (_samples, _mapping, _window) = (samples, mapping, Math.Max(1, mapping.BinsPerRow));
        _margin = (int)Math.Ceiling(_window / 2) + 1;
        var length = (int)Math.Ceiling((mapping.Rows - 1) * mapping.BinsPerRow) + 2 * _margin + 1;
        (_sum, _weight, _trace) = (new float[length], new float[length], new float[samples.Bins]);
        _footprints = new Footprint[mapping.Rows];
        for (var row = 0; row < mapping.Rows; row++)
        {
            var top = _margin + row * mapping.BinsPerRow + 0.5 - _window / 2;
            var (first, last) = ((int)top, (int)(top + _window));
            _footprints[row] = new Footprint(first, last, (float)(first + 1 - top), (float)(top + _window - last));
        }
    }

    public static Raster Apply(Raster samples, PictureMapping mapping) => Apply(new CleanSamples(samples), mapping);

    /// <summary>The mapped picture, transposed like the samples: one row a column.</summary>
    public static Raster Apply(CleanSamples samples, PictureMapping mapping)
    {
        var result = LargeArrays.Unwritten(mapping.Columns, mapping.Rows);
        LargeArrays.InParts(mapping.Columns, samples.Raw.Values.Length, (first, end) =>
        {
            var resampling = new Resampling(samples, mapping);
            for (var column = first; column < end; column++)
            {
                resampling.Column(column, result.Row(column));
            }
        });
        return result;
    }

    /// <summary>The mapped picture the right way up.</summary>
    public static Raster Upright(CleanSamples samples, PictureMapping mapping)
    {
        var result = LargeArrays.Unwritten(mapping.Rows, mapping.Columns);
        LargeArrays.InParts(mapping.Columns, samples.Raw.Values.Length, (first, end) =>
        {
            var (resampling, strip) = (new Resampling(samples, mapping), new Raster(Math.Min(Strip, mapping.Columns), mapping.Rows));
            for (var left = first; left < end; left += strip.Rows)
            {
                var columns = Math.Min(strip.Rows, end - left);
                for (var column = 0; column < columns; column++)
                {
                    resampling.Column(left + column, strip.Row(column));
                }

                Transposition.Copy(strip.Values, columns, mapping.Rows, result.Values.AsSpan(left), mapping.Columns);
            }
        });
        return result;
    }

    private static void Accumulate(ReadOnlySpan<float> trace, int firstBin, float share, Span<float> sum, Span<float> weight)
    {
        var (at, end) = (Math.Max(0, -firstBin), share > 0 ? Math.Min(sum.Length, trace.Length - firstBin) : 0);
        if (at < end)
        {
            var values = MemoryMarshal.Cast<float, Vector<float>>(trace[(firstBin + at)..(firstBin + end)]);
            var sums = MemoryMarshal.Cast<float, Vector<float>>(sum[at..])[..values.Length];
            var weights = MemoryMarshal.Cast<float, Vector<float>>(weight[at..])[..values.Length];
            for (var index = 0; index < values.Length; index++)
            {
                var known = Vector.IsFinite(values[index]);
                sums[index] += known & values[index] * share;
                weights[index] += known & new Vector<float>(share);
            }

            at += values.Length * Vector<float>.Count;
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

    // Traces are shifted and stacked at their own bin size, which vectorises, and only the stack is resampled.
    private void Column(int column, Span<float> rows)
    {
        Array.Clear(_sum);
        Array.Clear(_weight);
        var (left, right) = (_mapping.EdgeOf(column), _mapping.EdgeOf(column + 1));
        for (var trace = (int)left; trace < Math.Min(right, _mapping.Traces); trace++)
        {
            var share = (float)((Math.Min(right, trace + 1) - Math.Max(left, trace)) / (right - left));
            var whole = (int)MathF.Floor(_mapping.TopBins[trace]);
            var fraction = _mapping.TopBins[trace] - whole;
            var samples = _samples.Trace(trace, _trace);
            Accumulate(samples, whole - _margin, share * (1 - fraction), _sum, _weight);
            Accumulate(samples, whole + 1 - _margin, share * fraction, _sum, _weight);
        }

        Reduce(rows);
    }

    private void Reduce(Span<float> rows)
    {
        var (sum, weight, footprints, least) = (_sum, _weight, _footprints, 0.5 * _window);
        if (_mapping.BinsPerRow == 1 && TensorPrimitives.Min(weight.AsSpan(_margin, rows.Length)) >= 0.5f)
        {
            TensorPrimitives.Divide(sum.AsSpan(_margin, rows.Length), weight.AsSpan(_margin, rows.Length), rows);
            return;
        }

        for (var row = 0; row < rows.Length; row++)
        {
            var (bin, last, firstShare, lastShare) = footprints[row];
            var (total, covered) = (firstShare * sum[bin] + lastShare * sum[last], firstShare * weight[bin] + lastShare * weight[last]);
            while (++bin < last)
            {
                total += sum[bin];
                covered += weight[bin];
            }

            rows[row] = covered >= least ? total / covered : float.NaN;
        }
    }

    /// <summary>The bins that a row covers: the first and the last in part, and all between.</summary>
    private readonly record struct Footprint(int First, int Last, float FirstShare, float LastShare);
}
