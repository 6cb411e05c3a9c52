using System.Numerics;
using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>Removes the trend with depth and evens out the contrast, so that dB and grey levels, shallow and deep, all look alike.</summary>
internal static class Contrast
{
    private const double GainRows = 40;
    private const float Ceiling = 8;

    /// <summary>In place. It gives the picture for display: layers are bright, and 0 is no data.</summary>
    /// <param name="picture">NaN where there is no data, which becomes 0.</param>
    /// <param name="firstFirnRow">The air above this row takes no part in the trend, or its edge would ring in the firn.</param>
    public static byte[] Normalise(Raster picture, int firstFirnRow)
    {
        var (spread, count) = RemoveTrend(picture, Math.Min(firstFirnRow, picture.Rows - 1));
        var unmeasured = Math.Min(firstFirnRow + 3, picture.Rows - 1);
        Array.Clear(spread, 0, unmeasured);
        Array.Clear(count, 0, unmeasured);
        return Compress(picture, Gains(spread, count));
    }

    /// <summary>Gives each row's sum of deviations, and its count of samples.</summary>
    private static (float[] Spread, float[] Count) RemoveTrend(Raster picture, int firstRow)
    {
        // Running sums in single precision stay exact enough only for values near zero.
        var level = new Vector<float>(Array.Find(picture.Values, float.IsFinite));
        var (width, spread, count) = (VectorLength.Holding(picture.Columns), new float[picture.Rows], new float[picture.Rows]);
        var (trend, cover) = (new Trend(picture.Rows, width), new Trend(picture.Rows, width));
        var (values, weights) = (new float[width], new float[width]);
        for (var row = 0; row < picture.Rows + Trend.Lag; row++)
        {
            Load(row >= firstRow && row < picture.Rows ? picture.Row(row) : [], values);
            Split(values, level, weights);
            trend.Add(values);
            cover.Add(weights);
            if (row < picture.Rows)
            {
                count[row] = TensorPrimitives.Sum<float>(weights);
            }

            if (row >= Trend.Lag)
            {
                var done = picture.Row(row - Trend.Lag);
                Load(done, values);
                Subtract(values, level, trend.Blurred(), cover.Blurred(), deviations: weights);
                values.AsSpan(0, done.Length).CopyTo(done);
                spread[row - Trend.Lag] = TensorPrimitives.SumOfMagnitudes(weights.AsSpan(0, done.Length));
            }
        }

        return (spread, count);
    }

    /// <summary>Makes the values known ones less the level, and the weights 1 for each of those.</summary>
    private static void Split(Span<float> values, Vector<float> level, Span<float> weights)
    {
        for (var at = 0; at < values.Length; at += Vector<float>.Count)
        {
            var vector = new Vector<float>(values[at..]);
            Vector.AndNot(vector - level, Vector.IsNaN(vector)).CopyTo(values[at..]);
            Vector.AndNot(Vector<float>.One, Vector.IsNaN(vector)).CopyTo(weights[at..]);
        }
    }

    /// <summary>The values stay NaN where there is no data; the deviations are 0 there.</summary>
    private static void Subtract(Span<float> values, Vector<float> level, ReadOnlySpan<float> trend, ReadOnlySpan<float> cover, Span<float> deviations)
    {
        for (var at = 0; at < values.Length; at += Vector<float>.Count)
        {
            var (vector, covered) = (new Vector<float>(values[at..]), new Vector<float>(cover[at..]));
            var unknown = Vector.IsNaN(vector) | Vector.LessThan<float>(covered, new Vector<float>(0.5f));
            var deviation = Vector.AndNot(vector - level - new Vector<float>(trend[at..]) / covered, unknown);
            deviation.CopyTo(deviations[at..]);
            Vector.ConditionalSelect(Vector.IsNaN(vector), vector, deviation).CopyTo(values[at..]);
        }
    }

    private static byte[] Compress(Raster picture, float[] gains)
    {
        var preview = GC.AllocateUninitializedArray<byte>(picture.Values.Length);
        LargeArrays.InParts(picture.Rows, picture.Values.Length, (first, end) =>
        {
            var (values, greys) = (new float[VectorLength.Holding(picture.Columns)], new int[VectorLength.Holding(picture.Columns)]);
            for (var row = first; row < end; row++)
            {
                Load(picture.Row(row), values);
                Compress(values, gains[row], greys);
                values.AsSpan(0, picture.Columns).CopyTo(picture.Row(row));
                TensorPrimitives.ConvertTruncating<int, byte>(greys.AsSpan(0, picture.Columns), preview.AsSpan(row * picture.Columns));
            }
        });
        return preview;
    }

    private static void Compress(Span<float> values, float gain, Span<int> greys)
    {
        for (var at = 0; at < values.Length; at += Vector<float>.Count)
        {
            var vector = new Vector<float>(values[at..]);
            var sigmas = Vector.AndNot(vector, Vector.IsNaN(vector)) * gain;
            var value = Vector.MaxNative(new Vector<float>(-Ceiling / 2), sigmas / Vector.SquareRoot(Vector<float>.One + sigmas * sigmas * (1 / (Ceiling * Ceiling))));
            var grey = Vector.ClampNative(new Vector<float>(96) + 38 * value, Vector<float>.One, new Vector<float>(255));
            value.CopyTo(values[at..]);
            Vector.ConvertToInt32Native(Vector.AndNot(grey, Vector.IsNaN(vector))).CopyTo(greys[at..]);
        }
    }

    private static void Load(ReadOnlySpan<float> row, Span<float> padded)
    {
        row.CopyTo(padded);
        padded[row.Length..].Fill(float.NaN);
    }

    /// <summary>One over the spread near each row. A picture with no noise has empty rows, which must not be amplified into texture.</summary>
    private static float[] Gains(float[] spread, float[] count)
    {
        const float sigmaPerMeanDeviation = 1.253f;
        var kernel = Smoothing.Gaussian(GainRows);
        var (nearSpread, nearCount) = (new float[spread.Length], new float[spread.Length]);
        Smoothing.Convolve(spread, kernel, nearSpread);
        Smoothing.Convolve(count, kernel, nearCount);
        var least = Math.Max(0.02f, 0.3f * TensorPrimitives.Sum(spread) / Math.Max(1, TensorPrimitives.Sum(count)));
        return [.. nearSpread.Zip(nearCount, (sum, samples) => 1 / (sigmaPerMeanDeviation * Math.Max(least, sum / Math.Max(1e-3f, samples))))];
    }
}
