using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Pipeline.Prepare;

/// <summary>A snow radar's frame drawn from formulas: a surface, firn that scatters, five summers, and any leaks. Levels are in dB over the noise.</summary>
internal sealed record DrawnSnow
{
    public const int Bins = 420;
    private const double IntervalSeconds = 0.16e-9, MetresPerBin = IntervalSeconds * TimeAxis.LightSpeedMetresPerSecond / 2;

    public int Traces { get; init; } = 160;

    /// <summary>Each trace's distance along the ground.</summary>
    public Func<int, double> Metres { get; init; } = trace => 12.0 * trace;

    /// <summary>How far the aircraft's height moves the surface, in bins.</summary>
    public double ClimbBins { get; init; } = 30;

    public double TerrainBins { get; init; } = 3;

    public Func<int, double> SurfaceDb { get; init; } = _ => 27;

    public double FirstSummerDb { get; init; } = 15;

    public double FirstSummerBins { get; init; } = 40;

    public double FirnDb { get; init; } = 9;

    /// <summary>Of the surface's sidelobes, relative to it.</summary>
    public double SidelobeDb { get; init; } = -25;

    public (double Bin, double Db)[] Leaks { get; init; } = [];

    /// <summary>Whether leaks flicker as echoes do.</summary>
    public bool SpeckledLeaks { get; init; }

    /// <summary>The bins over which a leak's tail falls by 4.3 dB.</summary>
    public double LeakTailBins { get; init; } = 0.1;

    /// <summary>Whether traces are shifted to cancel the climb.</summary>
    public bool Compressed { get; init; }

    public double SurfaceBin(int trace) => 130 + Climb(trace) + TerrainBins * Math.Sin(Metres(trace) / 170) + Shift(trace);

    public double SummerBin(int summer, int trace) =>
        SurfaceBin(trace) + (FirstSummerBins + 47 * (summer - 1) + 4 * (summer % 2)) * (1 + 0.06 * Math.Sin(Metres(trace) / 400));

    /// <param name="filed">The file's own surface in each trace.</param>
    public Echogram Draw(Func<int, double>? filed = null, int seed = 1)
    {
        const int looks = 6;
        var (samples, random) = (new Raster(Traces, Bins), new Random(seed));
        for (var trace = 0; trace < Traces; trace++)
        {
            var (surface, surfaceDb) = (SurfaceBin(trace), SurfaceDb(trace));
            (double Bin, double Db)[] echoes =
            [
                (surface, surfaceDb), (surface - 9, surfaceDb + SidelobeDb), (surface + 9, surfaceDb + SidelobeDb),
                (SummerBin(1, trace), FirstSummerDb), (SummerBin(2, trace), 14), (SummerBin(3, trace), 13), (SummerBin(4, trace), 12), (SummerBin(5, trace), 11),
            ];
            for (var bin = 0; bin < Bins; bin++)
            {
                var (power, leaked, product) = (bin > surface ? 1 + Power(FirnDb - (bin - surface) / 25) : 1, 0.0, 1.0);
                foreach (var echo in echoes)
                {
                    power += Peak(bin - echo.Bin, echo.Db);
                }

                foreach (var leak in Leaks)
                {
                    var behind = bin - Shift(trace) - leak.Bin;
                    leaked += Math.Max(Peak(behind, leak.Db), behind > 0 ? Power(leak.Db) * Math.Exp(-behind / LeakTailBins) : 0);
                }

                for (var look = 0; look < looks; look++)
                {
                    product *= 1 - random.NextDouble();
                }

                var speckle = -Math.Log(product) / looks;
                samples[trace, bin] = (float)(10 * Math.Log10(power * speckle + leaked * (SpeckledLeaks ? speckle : 1)));
            }
        }

        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, Traces).Select(value)];
        return new Echogram
        {
            Samples = samples,
            Scale = SampleScale.Decibels,
            Time = new TimeAxis(3e-6, IntervalSeconds, Compressed ? Each(Shift) : null),
            Navigation = new Navigation(
                Each(trace => 1.333e9 + 0.1 * trace), Each(trace => 72 + Metres(trace) / 111_600), Each(_ => -40), Each(trace => 3000 + Climb(trace) * MetresPerBin), Each(_ => 0)),
            SurfaceBins = filed is null ? null : Each(filed),
        };
    }

    private static double Power(double decibels) => Math.Pow(10, decibels / 10);

    private static double Peak(double offBins, double decibels) => Math.Abs(offBins) < 10 ? Power(decibels) * Math.Exp(-offBins * offBins / 4.5) : 0;

    private double Climb(int trace) => ClimbBins * Math.Sin(Metres(trace) / 430);

    private double Shift(int trace) => Compressed ? -Math.Round(Climb(trace)) : 0;
}
