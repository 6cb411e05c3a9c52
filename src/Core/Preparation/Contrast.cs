using System.Numerics.Tensors;
using IcePipeline.Imaging;

namespace IcePipeline.Preparation;

/// <summary>Removes the trend with depth and evens out the contrast, so that dB and grey levels, shallow and deep, all look alike.</summary>
internal static class Contrast
{
    private const int TrendRows = 14;
    private const double TrendColumns = 3;
    private const double GainRows = 40;
    private const float Ceiling = 8;

    /// <param name="stacked">NaN where there is no data.</param>
    /// <param name="firstFirnRow">The air above this row takes no part in the trend, or its edge would ring in the firn.</param>
    public static Grid Normalise(Grid stacked, int firstFirnRow)
    {
        var (known, weight) = (new Grid(stacked.Rows, stacked.Columns), new Grid(stacked.Rows, stacked.Columns));
        var start = Math.Min(firstFirnRow, stacked.Rows - 1) * stacked.Columns;

        // Running sums in single precision stay exact enough only for values near zero.
        var level = Array.Find(stacked.Values, float.IsFinite);
        for (var at = start; at < stacked.Values.Length; at++)
        {
            if (!float.IsNaN(stacked.Values[at]))
            {
                (known.Values[at], weight.Values[at]) = (stacked.Values[at] - level, 1);
            }
        }

        var (trend, cover) = (Blur(known), Blur(weight));
        var (picture, spread, count) = (known, new float[stacked.Rows], new float[stacked.Rows]);
        for (var at = 0; at < picture.Values.Length; at++)
        {
            picture.Values[at] = float.IsNaN(stacked.Values[at]) || cover.Values[at] < 0.5f ? 0 : stacked.Values[at] - level - trend.Values[at] / cover.Values[at];
        }

        for (var row = Math.Min(firstFirnRow + 3, stacked.Rows - 1); row < stacked.Rows; row++)
        {
            (spread[row], count[row]) = (TensorPrimitives.SumOfMagnitudes(picture.Row(row)), TensorPrimitives.Sum(weight.Row(row)));
        }

        var gains = Gains(spread, count);
        for (var row = 0; row < picture.Rows; row++)
        {
            foreach (ref var value in picture.Row(row))
            {
                var sigmas = value * gains[row];
                value = float.MaxNative(-Ceiling / 2, sigmas / MathF.Sqrt(1 + sigmas * sigmas / (Ceiling * Ceiling)));
            }
        }

        return picture;
    }

    public static byte[] Preview(Grid picture, Grid stacked)
    {
        var preview = new byte[picture.Values.Length];
        for (var at = 0; at < preview.Length; at++)
        {
            preview[at] = float.IsNaN(stacked.Values[at]) ? (byte)0 : (byte)float.ClampNative(96 + 38 * picture.Values[at], 1, 255);
        }

        return preview;
    }

    private static Grid Blur(Grid grid) => Smoothing.Across(Smoothing.SumDown(Smoothing.SumDown(grid, TrendRows), TrendRows), Smoothing.Gaussian(TrendColumns));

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
