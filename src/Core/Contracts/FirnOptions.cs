namespace IcePipeline.Contracts;

/// <summary>How density gives the speed of radio waves.</summary>
public enum Permittivity
{
    Kovacs,
    Looyenga,
}

public enum DepthUnit
{
    M,
    Cm,
}

/// <summary>Says that a layer, by its number in the earlier result, is the horizon of a year's summer. It is kept as a correction.</summary>
/// <param name="Segment">May be null if the result has only one.</param>
[GenerateSerializer, Immutable, Alias("tie-point")]
public sealed record TiePoint(string? Segment, int Layer, int Year);

/// <summary>A day of every year.</summary>
[GenerateSerializer, Immutable, Alias("month-day")]
public sealed record MonthDay(int Month, int Day);

/// <summary>How picks become depths, years and accumulation. Changing any of it infers nothing. Null leaves a default.</summary>
[GenerateSerializer, Immutable, Alias("firn-options")]
public sealed record FirnOptions
{
    /// <summary>In kg/m³ or g/cm³, in place of the Herron–Langway profile.</summary>
    [Id(0)]
    public double? ConstantDensity { get; init; }

    /// <summary>Files of density cores, each of which corrects the density near it. One with no positions in it may end in <c>@latitude,longitude</c>.</summary>
    [Id(1)]
    public IReadOnlyList<string> Cores { get; init; } = [];

    [Id(2)]
    public DepthUnit? DepthUnit { get; init; }

    /// <summary>The standard error of density, in percent.</summary>
    [Id(3)]
    public double? DensityErrorPercent { get; init; }

    [Id(4)]
    public double? TemperatureCelsius { get; init; }

    /// <summary>In metres of water a year.</summary>
    [Id(5)]
    public double? MeanAccumulation { get; init; }

    /// <summary>In kg/m³ or g/cm³.</summary>
    [Id(6)]
    public double? SurfaceDensity { get; init; }

    [Id(7)]
    public Permittivity Permittivity { get; init; }

    /// <summary>The length along the track over which accumulation is averaged.</summary>
    [Id(8)]
    public double? BinKm { get; init; }

    [Id(9)]
    public IReadOnlyList<TiePoint> Ties { get; init; } = [];

    /// <summary>A table of more tie points, with the columns segment, layer and year.</summary>
    [Id(10)]
    public string? TiesFile { get; init; }

    /// <summary>The two-way time that a picture's row spans.</summary>
    [Id(11)]
    public double? PictureRowNanoseconds { get; init; }

    [Id(12)]
    public double? PictureColumnMetres { get; init; }

    /// <summary>For frames that have no clock and no date in their names.</summary>
    [Id(13)]
    public DateOnly? FlightDate { get; init; }

    /// <summary>A grid of mean accumulation, and perhaps temperature, in place of the built-in climate.</summary>
    [Id(20)]
    public string? Climate { get; init; }

    /// <summary>The day on which a summer's layer forms. Null for 1 September, or 1 March in the south.</summary>
    [Id(21)]
    public MonthDay? LayerDay { get; init; }
}
