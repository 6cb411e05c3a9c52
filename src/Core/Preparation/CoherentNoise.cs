using IcePipeline.Imaging;
using IcePipeline.Numerics;

namespace IcePipeline.Preparation;

/// <summary>Removes the lines that the radar's own electronics draw at constant time.</summary>
internal static class CoherentNoise
{
    private const int Blocks = 8;
    private const int BackgroundRows = 8;
    private const float LeastSigmas = 2.5f;

    /// <summary>
    /// A layer echoes the aircraft's ups and downs and a line does not. Where the surface does not move enough to tell
    /// them apart, nothing is removed.
    /// </summary>
    public static Grid Remove(Grid samples, float[] surfaceBins, double[]? shiftBins, double binsPerRow)
    {
        float[] shifts = shiftBins is null ? new float[samples.Rows] : [.. shiftBins.Select(shift => (float)Math.Round(shift))];
        if (samples.Rows < 8 * Blocks || Wobble([.. surfaceBins.Zip(shifts, (bin, shift) => bin - shift)]) < 2 * binsPerRow)
        {
            return samples;
        }

        var excess = Resampling.Apply(samples, new PictureMapping(samples.Columns, Blocks, 1, shifts));
        var reach = (int)Math.Ceiling(BackgroundRows * binsPerRow);
        for (var block = 0; block < Blocks; block++)
        {
            var mean = excess.Row(block).ToArray();
            for (var bin = 0; bin < mean.Length; bin++)
            {
                var (above, below) = (mean[Math.Max(0, bin - reach)], mean[Math.Min(mean.Length - 1, bin + reach)]);
                excess[block, bin] = mean[bin] - (float.IsNaN(above) ? below : float.IsNaN(below) ? above : (above + below) / 2);
            }
        }

        var threshold = LeastSigmas * 1.48f * Quantiles.Median(Quantiles.Sample(excess.Values, 2000).Select(Math.Abs));
        var lineBins = Enumerable.Range(0, samples.Columns)
            .Where(bin => Enumerable.Range(0, Blocks).Count(block => excess[block, bin] > threshold) >= Blocks - 1)
            .SelectMany(bin => Enumerable.Range(bin - 1, 3)).Where(bin => bin >= 0 && bin < samples.Columns).Distinct().ToArray();
        if (lineBins.Length == 0)
        {
            return samples;
        }

        var cleaned = new Grid(samples.Rows, samples.Columns, [.. samples.Values]);
        foreach (var bin in lineBins)
        {
            var line = Math.Max(0, Quantiles.Median(Enumerable.Range(0, Blocks).Select(block => excess[block, bin])));
            for (var trace = 0; trace < samples.Rows; trace++)
            {
                var stored = bin + (int)shifts[trace];
                if (stored >= 0 && stored < samples.Columns && line > 0)
                {
                    cleaned[trace, stored] -= line;
                }
            }
        }

        return cleaned;
    }

    /// <summary>How much the surface bends between blocks. A steady slope does not count: a dipping layer can cancel one.</summary>
    private static float Wobble(float[] bins)
    {
        var step = bins.Length / Blocks;
        return Quantiles.Median(Enumerable.Range(step, bins.Length - 2 * step).Select(at => Math.Abs(bins[at - step] - 2 * bins[at] + bins[at + step])));
    }
}
