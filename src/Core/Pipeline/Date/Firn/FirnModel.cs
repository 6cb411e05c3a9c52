using IcePipeline.Pipeline.Date.Climate;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Dry firn, in which a share of each year's layer is refrozen melt (Reeh et al., 2005).</summary>
/// <param name="MeltShare">Of a year's mass.</param>
/// <param name="FreshSnowDeficit">The share by which the surface is lighter than the dry profile. It falls by a factor e each metre.</param>
internal sealed record FirnModel(HerronLangway Dry, double MeltShare = 0, double FreshSnowDeficit = 0)
{
    // Last winter's snow has had no summer. Melt counts from this depth, and in full a metre further down.
    private const double WinterSnowMetres = 0.5;

    /// <summary>The profile that the fit to real cores gives for a climate.</summary>
    /// <param name="year">Of the flight, since melt has grown.</param>
    public static FirnModel Of(LocalClimate climate, int year = FirnFit.UsualYear, bool antarctic = false) => new(
        new HerronLangway(climate.TemperatureCelsius + 273.15, climate.AccumulationMetresPerYear, FirnFit.BuiltIn.SurfaceDensity(climate, antarctic)),
        FirnFit.BuiltIn.MeltShare(climate, year),
        antarctic ? 0 : FirnFit.BuiltIn.FreshSnowDeficit);

    public double DensityAt(double depthMetres)
    {
        var dry = Dry.DensityAt(depthMetres) * (1 - FreshSnowDeficit * Math.Exp(-depthMetres));
        return dry / (1 - MeltShare * Math.Clamp(depthMetres - WinterSnowMetres, 0, 1) * (1 - dry / HerronLangway.IceDensity));
    }
}
