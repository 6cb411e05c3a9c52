using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Turns two-way time below the surface into depth and the mass above, for one density profile.</summary>
internal sealed class DepthScale
{
    // About half a centimetre, and down to about 150 m. Below that the last density holds.
    private const double StepSeconds = 0.05e-9;
    private const int Steps = 32_000;

    private readonly double[] _depths = new double[Steps + 1];
    private readonly double[] _masses = new double[Steps + 1];

    /// <param name="densityAt">In g/cm³, at a depth in metres.</param>
    public DepthScale(Func<double, double> densityAt, Permittivity law)
    {
        double Descent(double density) => StepSeconds * TimeAxis.LightSpeedMetresPerSecond / (2 * RefractiveIndex(law, density));
        var density = densityAt(0);
        for (var step = 0; step < Steps; step++)
        {
            density = densityAt(_depths[step] + Descent(density) / 2);
            _depths[step + 1] = _depths[step] + Descent(density);
            _masses[step + 1] = _masses[step] + density * Descent(density);
        }
    }

    /// <summary>The root of the relative permittivity, by Kovacs et al. (1995) or Looyenga (1965).</summary>
    public static double RefractiveIndex(Permittivity law, double density) => law == Permittivity.Kovacs
        ? 1 + 0.845 * density
        : Math.Pow(density / HerronLangway.IceDensity * (Math.Cbrt(3.15) - 1) + 1, 1.5);

    public double DepthMetres(double seconds) => Read(_depths, seconds);

    /// <summary>In metres of water.</summary>
    public double MassMetres(double seconds) => Read(_masses, seconds);

    private static double Read(double[] table, double seconds)
    {
        var step = Math.Clamp((int)(seconds / StepSeconds), 0, Steps - 1);
        return table[step] + (table[step + 1] - table[step]) * (seconds / StepSeconds - step);
    }
}
