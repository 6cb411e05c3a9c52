using System.Collections.Concurrent;
using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Climate;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>The depth scale at a place, the same with every density one standard error higher, and the place's climate.</summary>
/// <param name="Source">Where the densities come from, in words.</param>
internal sealed record LocalFirn(string Source, DepthScale Scale, DepthScale Denser, LocalClimate Climate)
{
    /// <summary>Which of the user's files say nothing of this place.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>The density profile for any place: the model for its climate, corrected by the cores that are near. docs/density.md has the method.</summary>
/// <param name="grid">The user's own climate.</param>
internal sealed class DensityField(FirnSettings settings, IReadOnlyList<DensityCore> cores, MeanClimate? grid = null)
{
    // A core's weight is exp(-(distance / FadeKm)²). Beyond FarKm that is under 2%.
    private const double FadeKm = 50, FarKm = 100, ReachKm = 150;

    // Assumed: a constant suits no firn, and a core with no position may be from some way off.
    private const double ConstantError = 0.15, UnplacedCoreError = 0.05;

    private readonly ConcurrentDictionary<(DensityCore Core, int Year), CoreCorrection> _corrections = [];

    /// <param name="year">Of the flight.</param>
    /// <returns>Null if there are several cores and the place is not known.</returns>
    public LocalFirn? At(double latitude, double longitude, double surfaceElevationMetres = double.NaN, int year = FirnFit.UsualYear)
    {
        var placed = !double.IsNaN(latitude + longitude);
        if (cores.Count > 1 && !placed)
        {
            return null;
        }

        var model = LocalModel.At(settings, grid, latitude, longitude, surfaceElevationMetres, year);
        string[] notes = grid is not null && grid.At(latitude, longitude, model.Climate) is null
            ? ["The grid of --climate has no accumulation under some frames, so they take the built-in climate."]
            : [];
        if (settings.ConstantDensity is { } constant)
        {
            return Build(FormattableString.Invariant($"a constant {1000 * constant:0.#} kg/m³"), model, _ => (constant, ConstantError), notes);
        }

        if (cores is [var only] && !(only.IsPlaced && placed))
        {
            NearCore[] everywhere = [new(CoreCorrection.Of(only, model.Profile), Km: 0)];
            return Build(only.Description, model, cell => Corrected(model, cell, everywhere, UnplacedCoreError), notes);
        }

        var byDistance = cores.Select(core => (Core: core, Km: Geodesy.DistanceMetres(latitude, longitude, core.Latitude, core.Longitude) / 1000)).ToList();
        NearCore[] near = [.. byDistance.Where(each => each.Km < ReachKm).Select(each => new NearCore(CorrectionOf(each.Core, year), each.Km))];
        var (nearest, km) = byDistance.DefaultIfEmpty().MinBy(each => each.Km);
        return Build(
            nearest is null || km > FarKm ? model.Source : $"{model.Source}, corrected by {nearest.Description}",
            model,
            cell => Corrected(model, cell, near, model.Errors.Core),
            km > FarKm ? [.. notes, $"The nearest core, {nearest!.Name}, is over {FarKm} km from some frames. Their density is that of their climate."] : notes);
    }

    /// <summary>The cores' ratios are averaged by inverse distance, and applied as far as the most telling of them is trusted.</summary>
    private static (double Density, double Error) Corrected(LocalModel model, int cell, NearCore[] cores, double coreError)
    {
        var (trust, ratios, weights) = (0.0, 0.0, double.Epsilon);
        foreach (var core in cores)
        {
            var own = core.Fade * core.Correction.Support[cell];
            var weight = own / (1 + core.Km * core.Km);
            (trust, ratios, weights) = (Math.Max(trust, own), ratios + weight * core.Correction.Ratios[cell], weights + weight);
        }

        var depth = DepthScale.Cells[cell].Middle;
        var density = model.Profile.DensityAt(depth) * double.Lerp(1, ratios / weights, trust);
        var variance = double.Lerp(Math.Pow(model.Errors.At(depth), 2), coreError * coreError, trust * trust);
        return (Math.Min(density, HerronLangway.IceDensity), Math.Sqrt(variance));
    }

    private CoreCorrection CorrectionOf(DensityCore core, int year) =>
        _corrections.GetOrAdd((core, year), _ => CoreCorrection.Of(core, LocalModel.At(settings, grid, core.Latitude, core.Longitude, double.NaN, year).Profile));

    private LocalFirn Build(string source, LocalModel model, Func<int, (double Density, double Error)> inCell, string[] notes)
    {
        (double Density, double Error)[] cells = [.. Enumerable.Range(0, DepthScale.Cells.Count).Select(inCell)];
        var densities = Array.ConvertAll(cells, cell => cell.Density);
        var denser = Array.ConvertAll(cells, cell => Math.Min(HerronLangway.IceDensity, cell.Density * (1 + (settings.DensityError ?? cell.Error))));
        return new LocalFirn(source, new DepthScale(densities, settings.Permittivity), new DepthScale(denser, settings.Permittivity), model.Climate) { Notes = notes };
    }

    private sealed record NearCore(CoreCorrection Correction, double Km)
    {
        public double Fade { get; } = Math.Exp(-Math.Pow(Km / FadeKm, 2));
    }
}
