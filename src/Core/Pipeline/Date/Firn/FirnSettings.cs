using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>The part of a plan that turns picks into depths, years and accumulation. No stored inference depends on it.</summary>
internal sealed record FirnSettings
{
    /// <summary>Raise it when the same picks would give other depths, years or rates.</summary>
    public int Version { get; init; } = 1;

    /// <summary>The profile, unless there is a constant or a core, and its continuation below a core.</summary>
    public HerronLangway HerronLangway { get; init; } = new(TemperatureKelvin: 247.15, AccumulationMetresPerYear: 0.25, SurfaceDensity: 0.34);

    /// <summary>In g/cm³.</summary>
    public double? ConstantDensity { get; init; }

    /// <summary>The digest of the cores as they were read, units and places included.</summary>
    public string? CoresDigest { get; init; }

    /// <summary>The standard error of density, as a share of it.</summary>
    public double DensityError { get; init; } = 0.06;

    public Permittivity Permittivity { get; init; }

    public double BinKm { get; init; } = 1;

    public IReadOnlyList<TiePoint> Ties { get; init; } = [];

    /// <summary>For frames with no time axis.</summary>
    public double? PictureBinSeconds { get; init; }

    /// <summary>For frames with no positions.</summary>
    public double? PictureTraceMetres { get; init; }

    /// <summary>For frames with no clock.</summary>
    public DateOnly? FlightDate { get; init; }
}
