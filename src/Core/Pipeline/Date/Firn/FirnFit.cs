using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Climate;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Standard errors of density, as shares of it.</summary>
/// <param name="TopMetre">Of the mean over the top metre.</param>
/// <param name="TenMetres">Of the mean over the top 10 m.</param>
/// <param name="Core">The scatter of that mean between neighbouring cores, which is the error of one core.</param>
internal sealed record DensityErrors(double Celsius, double TopMetre, double TenMetres, double Core)
{
    public double At(double depthMetres) => double.Lerp(TopMetre, TenMetres, Math.Clamp(depthMetres - 1, 0, 1));
}

/// <summary>The constants of <see cref="FirnModel"/> and its errors on cores left out, as build/climate.py fits them to Greenland's cores.</summary>
/// <param name="UnplacedError">The error of one profile for all places, on the same cores.</param>
internal sealed record FirnFit(
    double Surface,
    double SurfacePerLogAccumulation,
    double FreshSnowDeficit,
    double MeltPerKelvin,
    double MeltOnsetCelsius,
    double WarmingKelvin,
    double UnplacedError,
    DensityErrors[] Errors)
{
    /// <summary>For a flight with no clock: the middle of Operation IceBridge.</summary>
    public const int UsualYear = 2013;

    // The top metre of the East Antarctic plateau has 355 kg/m³ (Weinhart et al., 2020), which is this much over Greenland's fit.
    private const double AntarcticExcess = 0.036;

    // No Antarctic core has tested the fit, so its errors there are an assumption.
    private const double AntarcticErrorFactor = 2;

    public static FirnFit BuiltIn { get; } = JsonElement.Parse(Assets.Read(IceSheetFit.Asset)).GetProperty("firn").Deserialize<FirnFit>(Json.Compact)!;

    /// <summary>In g/cm³. It is not extrapolated beyond the accumulations at which it was fitted.</summary>
    public double SurfaceDensity(LocalClimate climate, bool antarctic) =>
        Surface + SurfacePerLogAccumulation * Math.Log(Math.Clamp(climate.AccumulationMetresPerYear, 0.08, 0.4) / 0.25) + (antarctic ? AntarcticExcess : 0);

    /// <summary>Melt sets in smoothly at one temperature, and then grows in proportion. Summers warmed from 1995 to 2015.</summary>
    public double MeltShare(LocalClimate climate, int year)
    {
        var celsius = climate.TemperatureCelsius + WarmingKelvin * Math.Clamp((year - 1995) / 20.0, 0, 1);
        return Math.Min(0.95, MeltPerKelvin * Math.Log(1 + Math.Exp(celsius - MeltOnsetCelsius)) / climate.AccumulationMetresPerYear);
    }

    public DensityErrors ErrorsAt(double celsius, bool antarctic)
    {
        double Error(Func<DensityErrors, double> part) => IceSheetFit.Across(Errors, band => (band.Celsius, part(band)), celsius);
        var factor = antarctic ? AntarcticErrorFactor : 1;
        return new DensityErrors(celsius, factor * Error(band => band.TopMetre), factor * Error(band => band.TenMetres), Error(band => band.Core));
    }
}
