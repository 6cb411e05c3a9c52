using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Support;

/// <summary>Echograms drawn from formulas, apart from the simulator: Gaussian peaks over gamma-distributed noise.</summary>
internal static class DrawnEchogram
{
    public static double SurfaceBin(int trace) => 90 + 25 * Math.Sin(trace / 40.0);

    /// <param name="peaks">Each peak's bin in a trace, and its power over the noise in dB.</param>
    public static Echogram Draw(int traces, int bins, int seed, params (Func<int, double> Bin, double Db)[] peaks)
    {
        const int looks = 6;
        var (samples, random) = (new Raster(traces, bins), new Random(seed));
        for (var trace = 0; trace < traces; trace++)
        {
            var inTrace = peaks.Select(peak => (Bin: peak.Bin(trace), Power: Math.Pow(10, peak.Db / 10))).ToArray();
            for (var bin = 0; bin < bins; bin++)
            {
                var (power, product) = (1.0, 1.0);
                foreach (var peak in inTrace)
                {
                    power += Math.Abs(bin - peak.Bin) < 8 ? peak.Power * Math.Exp(-Math.Pow((bin - peak.Bin) / 1.3, 2) / 2) : 0;
                }

                for (var look = 0; look < looks; look++)
                {
                    product *= 1 - random.NextDouble();
                }

                samples[trace, bin] = (float)(10 * Math.Log10(power * -Math.Log(product) / looks));
            }
        }

        return new Echogram { Samples = samples, Scale = SampleScale.Decibels, Time = new TimeAxis(3e-6, 0.21e-9) };
    }

    /// <summary>The same as grey levels, with no time axis.</summary>
    public static Echogram AsPicture(this Echogram radar, bool darkLayers = false) => new()
    {
        Samples = new Raster(radar.Traces, radar.Bins, Array.ConvertAll(radar.Samples.Values, db => Math.Abs((darkLayers ? 255 : 0) - MathF.Round(Math.Clamp(60 + 6 * db, 0, 255))))),
        Scale = SampleScale.Brightness,
    };
}
