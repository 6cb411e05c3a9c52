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
        float[] surface = [.. surfaceBins.Zip(shifts, (bin, shift) => bin - shift)];
        var (highest, lowest) = (surface.Min(), surface.Max());
        if (samples.Rows < 8 * Blocks || Wobble(surface) < 2 * binsPerRow)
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

        var sigmas = LocalSigmas(excess, 3 * reach);
        var lineBins = Enumerable.Range(0, samples.Columns)
            .Where(bin => bin < highest - reach || bin > lowest + reach)
            .Where(bin => Enumerable.Range(0, Blocks).Count(block => excess[block, bin] > LeastSigmas * sigmas[bin]) >= Blocks - 1)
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

    /// <summary>The spread near each bin. Among layers it is wide, so that their chance alignments are not taken for a line.</summary>
    private static float[] LocalSigmas(Grid excess, double reachBins)
    {
        var (sizes, sigmas) = (new float[excess.Columns], new float[excess.Columns]);
        for (var at = 0; at < excess.Values.Length; at++)
        {
            sizes[at % excess.Columns] += float.IsNaN(excess.Values[at]) ? 0 : Math.Abs(excess.Values[at]) / Blocks;
        }

        Smoothing.Convolve(sizes, Smoothing.Gaussian(reachBins), sigmas);
        return sigmas;
    }

    /// <summary>How much the surface bends between blocks. A steady slope does not count: a dipping layer can cancel one.</summary>
    private static float Wobble(float[] bins)
    {
        var step = bins.Length / Blocks;
        return Quantiles.Median(Enumerable.Range(step, bins.Length - 2 * step).Select(at => Math.Abs(bins[at - step] - 2 * bins[at] + bins[at + step])));
    }
}
