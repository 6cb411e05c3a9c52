using System.Numerics.Tensors;
using IcePipeline.Imaging;
using IcePipeline.Numerics;

namespace IcePipeline.Preparation;

/// <summary>Tells pictures of bright layers on dark from dark layers on bright.</summary>
internal static class Polarity
{
    private const int BlockTraces = 16;
    private const int RidgeBins = 6;
    private const int FadeBins = 48;

    /// <summary>The picture, inverted if its layers are dark.</summary>
    public static Grid BrightLayers(Grid picture) =>
        RidgeSign(picture) >= 0 ? picture : new Grid(picture.Rows, picture.Columns, Array.ConvertAll(picture.Values, grey => 255 - grey));

    /// <summary>
    /// Three votes: echoes are the rare extremes of a trace, they are its sharpest turns, and they fade with depth.
    /// Stacking traces first takes out the speckle, whose extremes lie the other way.
    /// </summary>
    private static double RidgeSign(Grid picture)
    {
        var stacked = Resampling.Apply(picture, new PictureMapping(picture.Columns, Math.Max(1, picture.Rows / BlockTraces), 1, new float[picture.Rows]));
        double lean = 0, extent = 0, turns = 0, turnSize = 0, fading = 0, steps = 0;
        for (var block = 0; block < stacked.Rows; block++)
        {
            var trace = stacked.Row(block).ToArray();
            var broad = new float[trace.Length];
            TensorPrimitives.Subtract(trace, Quantiles.Median(trace), trace);
            Smoothing.Convolve(trace, Smoothing.Gaussian(2), broad);
            for (var bin = 0; bin < trace.Length; bin++)
            {
                Add(broad[bin], ref lean, ref extent);
                if (bin >= FadeBins && !float.IsNaN(trace[bin - FadeBins] - trace[bin]))
                {
                    (fading, steps) = (fading + Math.Sign(trace[bin - FadeBins] - trace[bin]), steps + 1);
                }

                if (bin >= RidgeBins && bin + RidgeBins < trace.Length)
                {
                    // Only what differs the same way from both sides is a ridge; a step is not.
                    var (above, below) = (trace[bin] - trace[bin - RidgeBins], trace[bin] - trace[bin + RidgeBins]);
                    Add(above * below > 0 ? float.MinMagnitude(above, below) : 0, ref turns, ref turnSize);
                }
            }
        }

        return 0.8 * lean / Math.Max(1, extent) + turns / Math.Max(1, turnSize) + 2 * fading / Math.Max(1, steps);
    }

    private static void Add(float deviation, ref double cubes, ref double sizes)
    {
        if (!float.IsNaN(deviation))
        {
            cubes += deviation * deviation * deviation;
            sizes += Math.Abs(deviation * deviation * deviation);
        }
    }
}
