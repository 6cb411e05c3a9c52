namespace IcePipeline.Contracts;

public enum CampaignPhase
{
    Listing,
    Tracing,

    /// <summary>Every frame is traced, and they are being compared with their labels.</summary>
    Scoring,

    /// <summary>Every frame is done, and the last transects or the report are being written.</summary>
    Assembling,
    Finished,
    Cancelled,

    /// <summary>The input proved to hold nothing to trace. The result folder was not touched.</summary>
    Refused,
    Failed,

    /// <summary>The process that ran it died.</summary>
    Interrupted,
}

/// <summary>How far a campaign has come.</summary>
[GenerateSerializer, Immutable, Alias("campaign-status")]
public sealed record CampaignStatus(string Campaign, CampaignPhase Phase, string Input, string Output)
{
    /// <summary>So far. The number submitted falls when a file that looked like a frame proves to be a copy or a layer file.</summary>
    [Id(0)]
    public FrameCounts Frames { get; init; } = new(0, 0, 0, 0);

    [Id(1)]
    public int Segments { get; init; }

    [Id(2)]
    public int SegmentsAssembled { get; init; }

    [Id(3)]
    public DateTimeOffset Started { get; init; }

    [Id(4)]
    public DateTimeOffset Updated { get; init; }

    /// <summary>Why it was refused, or failed.</summary>
    [Id(5)]
    public string? Error { get; init; }

    /// <summary>What holds a running campaign up, such as a full disk or storage that is away. It goes on by itself once that is mended.</summary>
    [Id(6)]
    public string? WaitingFor { get; init; }

    public bool Running => Phase is CampaignPhase.Listing or CampaignPhase.Tracing or CampaignPhase.Scoring or CampaignPhase.Assembling;
}
