using IcePipeline.Pipeline.Date.Climate;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>The climate and the modelled density at one place, before any core corrects it.</summary>
/// <param name="Source">Where the densities come from, in words.</param>
internal sealed record LocalModel(LocalClimate Climate, FirnModel Profile, DensityErrors Errors, string Source)
{
    /// <summary>Each figure comes from the user's flag, or else the user's grid, or else the built-in climate.</summary>
    public static LocalModel At(FirnSettings settings, MeanClimate? grid, double latitude, double longitude, double heightMetres, int year)
    {
        var builtIn = IceSheetFit.ClimateAt(latitude, longitude, heightMetres) ?? LocalClimate.Unknown;
        var climate = Overridden(grid?.At(latitude, longitude, builtIn) ?? builtIn, settings);
        var (antarctic, fit) = (latitude < -60, FirnFit.BuiltIn);
        var errors = fit.ErrorsAt(climate.TemperatureCelsius, antarctic);
        if (settings.HerronLangway is { } given)
        {
            return new LocalModel(climate, new FirnModel(given), errors, FormattableString.Invariant(
                $"Herron–Langway for {given.TemperatureKelvin - 273.15:0.#} °C, {given.AccumulationMetresPerYear:0.###} m w.e. a year and {1000 * given.SurfaceDensity:0.#} kg/m³ at the surface"));
        }

        var knowsTemperature = climate.TemperatureErrorKelvin < LocalClimate.Unknown.TemperatureErrorKelvin;
        var profile = FirnModel.Of(climate, year, antarctic);
        return new LocalModel(
            climate,
            settings.SurfaceDensity is { } surface ? new FirnModel(profile.Dry with { SurfaceDensity = surface }, profile.MeltShare) : profile,
            knowsTemperature ? errors : errors with { TopMetre = fit.UnplacedError, TenMetres = fit.UnplacedError },
            FormattableString.Invariant($"Herron–Langway with refrozen melt, for {climate.Source}{1000 * settings.SurfaceDensity:', with '0.#' kg/m³ at the surface'}"));
    }

    private static LocalClimate Overridden(LocalClimate climate, FirnSettings settings)
    {
        if (settings.TemperatureCelsius is { } celsius)
        {
            climate = climate with
            {
                TemperatureCelsius = celsius,
                TemperatureErrorKelvin = MeanClimate.AssumedKelvin,
                Source = FormattableString.Invariant($"{celsius:0.#} °C, and otherwise {climate.Source}"),
            };
        }

        return settings.MeanAccumulation is not { } metres ? climate : climate with
        {
            AccumulationMetresPerYear = metres,
            AccumulationLogError = MeanClimate.AssumedLogError,
            Source = FormattableString.Invariant($"{metres:0.###} m w.e. a year, and otherwise {climate.Source}"),
        };
    }
}
