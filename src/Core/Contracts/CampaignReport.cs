using System.Text.Json;
using System.Text.Json.Serialization;

namespace IcePipeline.Contracts;

/// <summary>What a finished campaign found: the contents of report.json, where the keys are in snake_case.</summary>
public sealed record CampaignReport
{
    public const int CurrentFormatVersion = 1;

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    /// <summary>The campaign's id.</summary>
    public required string Campaign { get; init; }

    /// <summary>The file, folder or prefix that was submitted.</summary>
    public string? Input { get; init; }

    /// <summary>The other inputs, if there were several.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? MoreInputs { get; init; }

    public required FrameCounts Frames { get; init; }

    public required IReadOnlyList<TransectSummary> Transects { get; init; }

    /// <summary>Present when labels were given and at least one frame has them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Scores? Scores { get; init; }

    /// <summary>Present when an earlier result was given to compare with.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ResultComparison? Comparison { get; init; }

    public IReadOnlyList<SeasonSummary> Seasons { get; init; } = [];

    /// <summary>Each pair of seasons that has a dated year in common in one cell of the grid.</summary>
    public IReadOnlyList<SeasonComparison> SeasonComparisons { get; init; } = [];

    /// <summary>One for each hemisphere in which a whole year is dated.</summary>
    public IReadOnlyList<GridSummary> Grids { get; init; } = [];

    /// <summary>Present when a climate model was given, and it has a place and a year in common with the grid.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ClimateModelCheck? ClimateModel { get; init; }

    /// <summary>Present when stake or core records were given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StakeCheck? Stakes { get; init; }

    /// <summary>Present when two flights have a dated year in common at one place.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CrossoverCheck? Crossovers { get; init; }

    /// <summary>Present when the campaign has corrections.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CorrectionReport? Corrections { get; init; }

    /// <summary>Whether any frame says that it is simulated.</summary>
    public bool Simulated => Transects.Any(transect => transect.Simulated);

    /// <summary>Frames that could not be used.</summary>
    public IReadOnlyList<ReportedFile> Quarantined { get; init; } = [];

    /// <summary>Files that ordinarily lie beside frames, such as labels and notes. They are not counted as submitted.</summary>
    public IReadOnlyList<ReportedFile> Skipped { get; init; } = [];

    /// <summary>Warnings about the campaign as a whole. Each transect has its own.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The model's task, as <c>--task</c> spells it.</summary>
    public string Task { get; init; } = "layers";

    public required ReportedModel Model { get; init; }

    /// <summary>Every setting that affects the result.</summary>
    public required JsonElement Plan { get; init; }

    public required string ProgramVersion { get; init; }
}

/// <summary>What became of a campaign's frames. In a finished campaign the last three add up to the first.</summary>
[GenerateSerializer, Immutable, Alias("frame-counts")]
public sealed record FrameCounts(int Submitted, int Computed, int Reused, int Quarantined)
{
    internal bool AllQuarantined() => Submitted > 0 && Quarantined == Submitted;
}

/// <summary>A file that gave no result, and why.</summary>
/// <param name="File">Its path within the input.</param>
public sealed record ReportedFile(string File, string Cause);

/// <summary>The model that traced a campaign.</summary>
/// <param name="Digest">The SHA-256 of the model's file.</param>
/// <param name="TrainedOnSimulatedOnly">True if the model was trained and has seen no real labels.</param>
public sealed record ReportedModel(string Name, string Digest, string Summary, bool TrainedOnSimulatedOnly);
