using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>Removes the faint lines that the radar's own electronics draw at constant time.</summary>
internal static class CoherentNoise
{
    private const int Blocks = 8;
    private const int BackgroundRows = 8;
    private const float LeastSigmas = 2.5f;

    /// <summary>
    /// A layer echoes the aircraft's ups and downs and a line does not. Where the surface does not move enough to tell
    /// them apart, nothing is removed.
    /// </summary>
    public static CleanSamples Remove(CleanSamples samples, float[] surfaceBins, double binsPerRow)
    {
        var shifts = samples.ShiftBins ?? new float[samples.Traces];
        float[] surface = [.. surfaceBins.Zip(shifts, (bin, shift) => bin - shift)];
        var (highest, lowest) = (surface.Min(), surface.Max());
        if (samples.Traces < 8 * Blocks || Wobble(surface) < 2 * binsPerRow)
        {
            return samples;
        }

        var excess = Resampling.Apply(samples, new PictureMapping(samples.Bins, Blocks, 1, shifts));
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
        var lineBins = Enumerable.Range(0, samples.Bins)
            .Where(bin => bin < highest - reach || bin > lowest + reach)
            .Where(bin => Enumerable.Range(0, Blocks).Count(block => excess[block, bin] > LeastSigmas * sigmas[bin]) >= Blocks - 1)
            .SelectMany(bin => Enumerable.Range(bin - 1, 3)).Where(bin => bin >= 0 && bin < samples.Bins).Distinct().ToArray();
        (int Bin, float Level)[] lines = [.. lineBins.Select(bin => (bin, Level: Quantiles.Median(Enumerable.Range(0, Blocks).Select(block => excess[block, bin])))).Where(line => line.Level > 0)];
        return samples with { Lines = lines };
    }

    /// <summary>The spread near each bin. Among layers it is wide, so that their chance alignments are not taken for a line.</summary>
    private static float[] LocalSigmas(Raster excess, double reachBins)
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
    public static float Wobble(float[] bins)
    {
        var step = bins.Length / Blocks;
        return Quantiles.Median(Enumerable.Range(step, bins.Length - 2 * step).Select(at => Math.Abs(bins[at - step] - 2 * bins[at] + bins[at + step])));
    }
}
