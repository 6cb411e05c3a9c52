using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>Finds the constant fill at the ends of traces, whose edge would otherwise pass for a reflector.</summary>
internal static class Padding
{
    private const int ShortestRun = 8;

    /// <summary>The samples with their padding as NaN.</summary>
    /// <param name="tolerance">How far padding may stray from its value, as it does in a lossy picture.</param>
    public static CleanSamples Mask(Raster samples, float tolerance)
    {
        var runs = new (int Top, int Bottom)[samples.Rows];
        for (var trace = 0; trace < samples.Rows; trace++)
        {
            runs[trace] = (Run(samples.Row(trace), fromTop: true, tolerance), Run(samples.Row(trace), fromTop: false, tolerance));
        }

        return new CleanSamples(samples) { Padded = runs };
    }

    /// <summary>How many bins at one end are padding, counting any NaN outside it.</summary>
    private static int Run(ReadOnlySpan<float> trace, bool fromTop, float tolerance)
    {
        var (fill, length) = (float.NaN, 0);
        var at = 0;
        for (; at < trace.Length; at++)
        {
            var value = trace[fromTop ? at : trace.Length - 1 - at];
            fill = float.IsNaN(fill) ? value : fill;
            if (Math.Abs(value - fill) > tolerance)
            {
                break;
            }

            length += float.IsNaN(value) ? 0 : 1;
        }

        // A few bins of an empty sky stay, so that a surface right under it still has a background to stand out from.
        return length < ShortestRun ? 0 : fromTop && at < trace.Length ? at - ShortestRun / 2 : at;
    }
}
