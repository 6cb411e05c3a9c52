using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Turns two-way time below the surface into depth and the mass above, for one density profile.</summary>
internal sealed class DepthScale
{
    // The cells are 4 cm thick at 1 m, and 13 cm at 10 m. Below the last, its density holds.
    private const int CellCount = 600;
    private const double DeepestMetres = 150;

    private static readonly double[] Depths = [.. Enumerable.Range(0, CellCount + 1).Select(edge => DeepestMetres * edge * edge / (CellCount * CellCount))];

    private readonly double[] _seconds = new double[CellCount + 1];
    private readonly double[] _masses = new double[CellCount + 1];

    /// <param name="densityAt">In g/cm³, at a depth in metres.</param>
    public DepthScale(Func<double, double> densityAt, Permittivity law)
        : this([.. Cells.Select(cell => densityAt(cell.Middle))], law)
    {
    }

    /// <param name="densities">In g/cm³, one for each of <see cref="Cells"/>.</param>
    public DepthScale(double[] densities, Permittivity law)
    {
        for (var cell = 0; cell < CellCount; cell++)
        {
            var thickness = Depths[cell + 1] - Depths[cell];
            _seconds[cell + 1] = _seconds[cell] + 2 * thickness * RefractiveIndex(law, densities[cell]) / TimeAxis.LightSpeedMetresPerSecond;
            _masses[cell + 1] = _masses[cell] + thickness * densities[cell];
        }
    }

    /// <summary>The ranges of depth, in metres, within which density is taken to be even.</summary>
    public static IReadOnlyList<(double Top, double Middle, double Bottom)> Cells { get; } = [.. Depths.Zip(Depths.Skip(1), (top, bottom) => (top, (top + bottom) / 2, bottom))];

    /// <summary>The root of the relative permittivity, by Kovacs et al. (1995) or Looyenga (1965).</summary>
    public static double RefractiveIndex(Permittivity law, double density) => law == Permittivity.Kovacs
        ? 1 + 0.845 * density
        : Math.Pow(density / HerronLangway.IceDensity * (Math.Cbrt(3.15) - 1) + 1, 1.5);

    public double DepthMetres(double seconds) => Convert(seconds, _seconds, Depths);

    /// <summary>In metres of water.</summary>
    public double MassMetres(double seconds) => Convert(seconds, _seconds, _masses);

    /// <summary>The two-way time from the surface to a depth.</summary>
    public double SecondsAt(double depthMetres) => Convert(depthMetres, Depths, _seconds);

    private static double Convert(double value, double[] from, double[] to)
    {
        var found = from.AsSpan().BinarySearch(value);
        var cell = Math.Clamp(found >= 0 ? found : ~found - 1, 0, CellCount - 1);
        return to[cell] + (to[cell + 1] - to[cell]) * (value - from[cell]) / (from[cell + 1] - from[cell]);
    }
}
