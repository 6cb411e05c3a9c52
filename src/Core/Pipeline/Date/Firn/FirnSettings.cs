using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>The part of a plan that turns picks into depths, years and accumulation. No stored inference depends on it.</summary>
internal sealed record FirnSettings
{
    /// <summary>Raise it when the same picks would give other depths, years or rates.</summary>
    public int Version { get; init; } = 2;

    /// <summary>One profile of dry firn for every place. Null unless the user gave all three of its figures.</summary>
    public HerronLangway? HerronLangway { get; init; }

    /// <summary>Null, like the next two, for each place's own.</summary>
    public double? TemperatureCelsius { get; init; }

    /// <summary>In metres of water a year.</summary>
    public double? MeanAccumulation { get; init; }

    /// <summary>In g/cm³.</summary>
    public double? SurfaceDensity { get; init; }

    /// <summary>The SHA-256 of the user's climate grid.</summary>
    public string? ClimateDigest { get; init; }

    /// <summary>In g/cm³.</summary>
    public double? ConstantDensity { get; init; }

    /// <summary>The digest of the cores as they were read, units and places included.</summary>
    public string? CoresDigest { get; init; }

    /// <summary>The standard error of density, as a share of it. Null for the one measured on real cores.</summary>
    public double? DensityError { get; init; }

    public Permittivity Permittivity { get; init; }

    /// <summary>Null for the end of each hemisphere's summer.</summary>
    public MonthDay? LayerDay { get; init; }

    public double BinKm { get; init; } = 1;

    /// <summary>For frames with no time axis.</summary>
    public double? PictureBinSeconds { get; init; }

    /// <summary>For frames with no positions.</summary>
    public double? PictureTraceMetres { get; init; }

    /// <summary>For frames with no clock.</summary>
    public DateOnly? FlightDate { get; init; }
}
