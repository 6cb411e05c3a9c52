namespace IcePipeline.Numerics;

internal static class Quantiles
{
    /// <summary>The nearest-rank quantile of the values that are not NaN; NaN if there are none.</summary>
    public static float Of(IEnumerable<float> values, double fraction)
    {
        var sorted = values.Where(value => !float.IsNaN(value)).ToArray();
        Array.Sort(sorted);
        return sorted.Length == 0 ? float.NaN : sorted[(int)Math.Round(fraction * (sorted.Length - 1))];
    }

    public static float Median(IEnumerable<float> values) => Of(values, 0.5);

    /// <summary>At most about <paramref name="count"/> values, taken evenly.</summary>
    public static IEnumerable<float> Sample(float[] values, int count)
    {
        // An odd stride does not fall into step with the usual, even, picture sizes.
        for (int i = 0, stride = values.Length / count | 1; i < values.Length; i += stride)
        {
            yield return values[i];
        }
    }
}
