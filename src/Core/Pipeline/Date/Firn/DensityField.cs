using System.Collections.Concurrent;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>The depth scale at a place, and the same with every density one standard error higher.</summary>
/// <param name="Source">Where the densities come from, in words.</param>
internal sealed record LocalFirn(string Source, DepthScale Scale, DepthScale Denser, DensityCore? Core);

/// <summary>The density profile for any place: the nearest core, or else the one model.</summary>
internal sealed class DensityField(FirnSettings settings, IReadOnlyList<DensityCore> cores)
{
    // A snow pit, or a core that begins at depth, says little of the firn. Where there are cores from the surface to this depth, only those are used.
    private const double ProperCoreMetres = 4;
    private const int MaxKept = 32;

    private readonly DensityCore[] _cores = [.. cores.Any(IsProper) ? cores.Where(IsProper) : cores];
    private readonly ConcurrentDictionary<int, LocalFirn> _known = [];

    /// <returns>Null if there are several cores and the place is not known.</returns>
    public LocalFirn? At(double latitude, double longitude)
    {
        if (_cores.Length > 1 && double.IsNaN(latitude + longitude))
        {
            return null;
        }

        if (_known.Count > MaxKept)
        {
            _known.Clear();
        }

        var nearest = _cores.Length <= 1 ? 0 : Enumerable.Range(0, _cores.Length).MinBy(index => Geodesy.DistanceMetres(latitude, longitude, _cores[index].Latitude, _cores[index].Longitude));
        return _known.GetOrAdd(nearest, index => Build(_cores.ElementAtOrDefault(index)));
    }

    private static bool IsProper(DensityCore core) => core.TopMetres < ProperCoreMetres && core.BottomMetres >= ProperCoreMetres;

    private LocalFirn Build(DensityCore? core)
    {
        var model = settings.HerronLangway;
        var (source, densityAt) = core is not null ? (core.Description, core.Continued(model))
            : settings.ConstantDensity is { } constant ? (FormattableString.Invariant($"a constant {1000 * constant:0.#} kg/m³"), _ => constant)
            : (FormattableString.Invariant($"Herron–Langway for {model.TemperatureKelvin - 273.15:0.#} °C, {model.AccumulationMetresPerYear:0.###} m w.e. a year and {1000 * model.SurfaceDensity:0.#} kg/m³ at the surface"), new Func<double, double>(model.DensityAt));
        return new LocalFirn(
            source,
            new DepthScale(densityAt, settings.Permittivity),
            new DepthScale(depth => Math.Min(Math.Max(HerronLangway.IceDensity, densityAt(depth)), densityAt(depth) * (1 + settings.DensityError)), settings.Permittivity),
            core);
    }
}
