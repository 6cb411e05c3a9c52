using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>Tells pictures of bright layers on dark from dark layers on bright.</summary>
internal static class Polarity
{
    private const int BlockTraces = 10;
    private const int RidgeBins = 7;
    private const int FadeBins = 48;

    /// <summary>The picture, inverted if its layers are dark.</summary>
    public static CleanSamples BrightLayers(CleanSamples picture) => Vote(picture) >= 0 ? picture : picture with { Inverted = true };

    /// <summary>Echoes are the rare extremes of a trace, they are its ridges, and they fade with depth. Each of these votes from -1 to 1.</summary>
    private static double Vote(CleanSamples picture)
    {
        var blocks = Resampling.Apply(picture, new PictureMapping(picture.Bins, Math.Max(1, picture.Traces / BlockTraces), 1, new float[picture.Traces]));
        TensorPrimitives.Subtract(blocks.Values, Quantiles.Median(Quantiles.Sample(blocks.Values, 4000)), blocks.Values);
        var levels = Smoothing.Across(blocks, Smoothing.Gaussian(1));
        var ridges = blocks;
        Array.Clear(ridges.Values);
        var (fading, steps) = (0.0, 1);
        for (var block = 0; block < levels.Rows; block++)
        {
            var trace = levels.Row(block);
            for (var bin = RidgeBins; bin < trace.Length - RidgeBins; bin++)
            {
                // Only what differs the same way from both sides is a ridge; a step is not.
                ridges[block, bin] = Agreed(trace[bin] - trace[bin - RidgeBins], trace[bin] - trace[bin + RidgeBins]);
                if (bin >= FadeBins && !float.IsNaN(trace[bin - FadeBins] - trace[bin]))
                {
                    (fading, steps) = (fading + Math.Sign(trace[bin - FadeBins] - trace[bin]), steps + 1);
                }
            }
        }

        return 0.5 * Lean(levels) + Lean(ridges) + 2 * fading / steps;
    }

    /// <summary>Which way the largest values go. They must last through three blocks, which speckle, whose extremes lie the other way, does not.</summary>
    private static double Lean(Raster blocks)
    {
        var (values, step) = (blocks.Values, blocks.Rows < 3 ? 0 : blocks.Columns);
        double cubes = 0, sizes = 1;
        for (var at = step; at < values.Length - step; at++)
        {
            var lasting = Agreed(Agreed(values[at - step], values[at]), values[at + step]);
            cubes += lasting * lasting * lasting;
            sizes += Math.Abs(lasting * lasting * lasting);
        }

        return cubes / sizes;
    }

    private static float Agreed(float one, float other) => one * other > 0 ? float.MinMagnitude(one, other) : 0;
}
