namespace IcePipeline.Contracts;

/// <summary>One transect in a campaign's report.</summary>
public sealed record TransectSummary
{
    /// <summary>Also the name of its folder under "transects".</summary>
    public required string Id { get; init; }

    public required string Segment { get; init; }

    /// <summary>As its folders or frames name it; failing that the year of the flight, or "unknown".</summary>
    public string Season { get; init; } = "unknown";

    /// <summary>Null if it is not known, and in results of earlier versions.</summary>
    public DateOnly? FlightDate { get; init; }

    /// <summary>The names of the files in its folder.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Along the ground, from the first trace to the last; null without navigation.</summary>
    public required double? LengthKm { get; init; }

    /// <summary>How many layers were found below the surface.</summary>
    public required int Layers { get; init; }

    /// <summary>How many frames give it traces. A frame in which a cut falls counts on both sides.</summary>
    public required int Frames { get; init; }

    public required int Traces { get; init; }

    /// <summary>The rows of layers.csv, the surface's included.</summary>
    public required long Picks { get; init; }

    /// <summary>How many of the picks were interpolated across a short gap.</summary>
    public required long BridgedPicks { get; init; }

    /// <summary>The mean over the picks below the surface; null if there are none.</summary>
    public required double? MeanConfidence { get; init; }

    public required bool Simulated { get; init; }

    /// <summary>The density profiles behind its depths, in words; empty if it has no depths.</summary>
    public IReadOnlyList<string> Density { get; init; } = [];

    /// <summary>Null unless at least one whole year lies between dated layers.</summary>
    public AccumulationSummary? Accumulation { get; init; }

    /// <summary>The share of its traces that have a dated layer; null in results from before it was given, and for a depth sounder.</summary>
    public double? DatedShare { get; init; }

    /// <summary>The segments whose reflectors helped to date its own. They are no independent check of it.</summary>
    public IReadOnlyList<string> JoinedWith { get; init; } = [];

    /// <summary>Null unless the model is for a depth sounder.</summary>
    public IceSummary? Ice { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
