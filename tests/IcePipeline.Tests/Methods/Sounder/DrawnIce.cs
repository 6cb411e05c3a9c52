using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Methods.Sounder;

/// <summary>A depth sounder's frame that owes nothing to the simulator: a level surface, its multiple, and a rolling bed with a gap.</summary>
internal static class DrawnIce
{
    public const int Traces = 900, Bins = 1200;
    public const double SurfaceBin = 150, IntervalSeconds = 33e-9, AircraftMetres = 3000;

    private const double FirstSeconds = 1e-6;

    public static double SurfaceSeconds => FirstSeconds + SurfaceBin * IntervalSeconds;

    public static bool InGap(int trace) => trace is >= 500 and < 620;

    public static double BedBin(int trace) => 800 + 90 * Math.Sin(trace / 110.0) + 14 * Math.Sin(trace / 17.0);

    public static Echogram Frame(int number = 1)
    {
        var (samples, random) = (new Raster(Traces, Bins), new SeededRandom((ulong)number));
        var multiple = (2 * SurfaceSeconds - FirstSeconds) / IntervalSeconds;
        for (var trace = 0; trace < Traces; trace++)
        {
            for (var bin = 0; bin < Bins; bin++)
            {
                var power = 1 + Echo(bin - SurfaceBin, 85, 0.2) + Echo(bin - multiple, 55, 0.9) + (InGap(trace) ? 0 : Echo(bin - BedBin(trace), 26, 0.4));
                samples[trace, bin] = (float)(10 * Math.Log10(power) + 1.5 * random.Normal() - 140);
            }
        }

        double[] Along(double first, double step) => [.. Enumerable.Range((number - 1) * Traces, Traces).Select(trace => first + step * trace)];
        return new Echogram
        {
            Samples = samples,
            Scale = SampleScale.Decibels,
            Time = new TimeAxis(FirstSeconds, IntervalSeconds),
            Navigation = new Navigation(Along(1.333e9, 0.3), Along(72, 0.0004), Along(-40, 0), Along(AircraftMetres, 0), Along(0, 0)),
            Recording = new Recording(Segment: Bench.Segment, Radar: "mcords"),
        };
    }

    public static Echogram Picture(bool dark) => new()
    {
        Samples = new Raster(Traces, Bins, Array.ConvertAll(Frame().Samples.Values, decibels => MathF.Round(dark ? 215 - 2.3f * (decibels + 140) : 40 + 2.3f * (decibels + 140)))),
        Scale = SampleScale.Brightness,
    };

    private static double Echo(double behind, double peakDb, double dbPerBin) =>
        Math.Pow(10, (peakDb - (behind < 0 ? 0.5 * behind * behind : dbPerBin * behind + 0.2 * peakDb * (1 - Math.Exp(-behind / 8)))) / 10);
}
