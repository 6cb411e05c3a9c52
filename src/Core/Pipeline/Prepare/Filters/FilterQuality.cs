using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Filters;

/// <summary>How noisy a picture is, and what a filter did to it.</summary>
internal static class FilterQuality
{
    /// <summary>The equivalent number of looks, mean² over variance (Cai et al., 2020, eq. 5). Higher is smoother.</summary>
    public static double EquivalentLooks(Raster picture)
    {
        var mean = picture.Values.Average(value => (double)value);
        return mean * mean / picture.Values.Average(value => (value - mean) * (value - mean));
    }

    /// <summary>The edge preserving index (eq. 6): the share of the differences between neighbours that is left.</summary>
    public static double EdgePreservation(Raster filtered, Raster original) => Variation(filtered) / Variation(original);

    /// <summary>The noise's standard deviation, from the median difference between neighbours in a row. Blank and clipped pixels are left out.</summary>
    public static float Noise(Raster picture)
    {
        const float medianDifferenceInSigmas = 0.9539f;
        var differences = Spread.Indices(picture.Values.Length - 1, 20_000).Select(at => Math.Abs(picture.Values[at + 1] - picture.Values[at]));
        var median = Quantiles.Median(differences.Where(difference => difference > 0));
        return float.IsNaN(median) ? 0 : median / medianDifferenceInSigmas;
    }

    private static double Variation(Raster picture)
    {
        var (sum, steps) = (0.0, new float[picture.Columns - 1]);
        for (var row = 0; row < picture.Rows - 1; row++)
        {
            TensorPrimitives.Subtract(picture.Row(row)[..^1], picture.Row(row + 1)[..^1], steps);
            sum += TensorPrimitives.SumOfMagnitudes(steps);
            TensorPrimitives.Subtract(picture.Row(row)[..^1], picture.Row(row)[1..], steps);
            sum += TensorPrimitives.SumOfMagnitudes(steps);
        }

        return sum;
    }
}
