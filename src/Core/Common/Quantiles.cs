namespace IcePipeline.Common;

internal static class Quantiles
{
    /// <summary>The nearest-rank quantile of the values that are not NaN; NaN if there are none.</summary>
    public static float Of(IEnumerable<float> values, double fraction)
    {
        var known = values.Where(value => !float.IsNaN(value)).ToArray();
        return known.Length == 0 ? float.NaN : AtRank(known, (int)Math.Round(fraction * (known.Length - 1)));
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

    /// <summary>Hoare's selection, with no branch on the values. What is left when it is short, or stops shrinking, is sorted.</summary>
    private static float AtRank(Span<float> values, int rank)
    {
        for (var round = 0; round < 32 && values.Length > 16; round++)
        {
            var (pivot, lower) = (values[values.Length / 2], 0);
            for (var at = 0; at < values.Length; at++)
            {
                var value = values[at];
                (values[at], values[lower]) = (values[lower], value);
                lower += value < pivot ? 1 : 0;
            }

            if (lower == 0)
            {
                break;
            }

            values = rank < lower ? values[..lower] : values[lower..];
            rank -= rank < lower ? 0 : lower;
        }

        values.Sort();
        return values[rank];
    }
}
