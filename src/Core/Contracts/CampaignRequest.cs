namespace IcePipeline.Contracts;

/// <summary>What to trace, and how. Paths are as the silos see them.</summary>
/// <param name="Input">One frame's file, or a folder of any depth.</param>
/// <param name="Output">The result folder. It identifies the campaign: a folder has one campaign at a time.</param>
[GenerateSerializer, Immutable, Alias("campaign-request")]
public sealed record CampaignRequest(string Input, string Output)
{
    /// <summary>Further files and folders of frames. A segment's frames are joined whichever input they come from.</summary>
    [Id(70)]
    public IReadOnlyList<string>? MoreInputs { get; init; }

    /// <summary>Null for every frame.</summary>
    [Id(71)]
    public FrameSelection? Selection { get; init; }

    /// <summary>A model's name or file.</summary>
    [Id(0)]
    public string Model { get; init; } = "default";

    /// <summary>The probability from which a crest counts as a layer; null for the model's own.</summary>
    [Id(1)]
    public double? Threshold { get; init; }

    /// <summary>An earlier result's folder. The report then says how the new result differs from it.</summary>
    [Id(20)]
    public string? CompareWith { get; init; }

    /// <summary>Formats to write beside the CSV tables: netcdf, parquet, geojson, opr, all or none. Null for the usual ones.</summary>
    [Id(30)]
    public IReadOnlyList<string>? Exports { get; init; }

    /// <summary>A table of stake or core records in SUMup's form, to check the accumulation against.</summary>
    [Id(31)]
    public string? Stakes { get; init; }

    /// <summary>How far from a stake the radar's accumulation is averaged; null for 5 km.</summary>
    [Id(32)]
    public double? StakeRadiusKm { get; init; }

    /// <summary>A table of corrections, a folder of the picker's layer files, or another result whose corrections to take. They are kept in the result folder, and apply in every later run.</summary>
    [Id(75)]
    public string? Corrections { get; init; }

    /// <summary>What runs the network. Null for simd where it can and the program is built for the CPU, and otherwise Torch.</summary>
    [Id(41)]
    public Engine? Engine { get; init; }

    /// <summary>The product to trace in each segment, such as deconv, or several with commas between them, the best first. Null for the usual preference.</summary>
    [Id(42)]
    public string? Product { get; init; }

    /// <summary>The command that asked for it, if one did. It is only recorded in the result.</summary>
    [Id(80)]
    public string? CommandLine { get; init; }

    /// <summary>The schedule that asked for it, if one did. The console names the campaign after it.</summary>
    [Id(81)]
    public string? Schedule { get; init; }

    /// <summary>Go on although the result folder holds results that this run would not make again. They are removed.</summary>
    [Id(21)]
    public bool Replace { get; init; }

    [Id(2)]
    public double TransectKm { get; init; } = 250;

    /// <summary>A folder of labels to score against. Unless <see cref="Threshold"/> is given, layers are then picked where ODS is reached.</summary>
    [Id(3)]
    public string? Labels { get; init; }

    [Id(4)]
    public FirnOptions Firn { get; init; } = new();

    [Id(60)]
    public GridOptions Grid { get; init; } = new();
}
