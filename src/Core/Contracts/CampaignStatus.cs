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

    /// <summary>When it was last resumed after being cancelled, failing or being interrupted. The frame counts start again then.</summary>
    [Id(7)]
    public DateTimeOffset? Resumed { get; init; }

    /// <summary>How long it had run before it was last resumed.</summary>
    [Id(8)]
    public double EarlierSeconds { get; init; }

    /// <summary>Frames computed a second by all silos together, over about the last minute of tracing.</summary>
    [Id(9)]
    public double? RecentFramesPerSecond { get; init; }

    /// <summary>Whether it is known from its result folder alone, which was made elsewhere or with another store.</summary>
    [Id(20)]
    public bool Received { get; init; }

    public bool Running => Phase is CampaignPhase.Listing or CampaignPhase.Tracing or CampaignPhase.Scoring or CampaignPhase.Assembling;

    /// <summary>How long it has run, without the pauses before it was resumed.</summary>
    public double ElapsedSeconds => EarlierSeconds + SecondsSinceResumed;

    public int FramesLeft => Frames.Submitted - Frames.Computed - Frames.Reused - Frames.Quarantined;

    /// <summary>The recent speed while frames are traced, and the mean speed afterwards. Reused frames do not count. Null while it is held up.</summary>
    public double? FramesPerSecond => this switch
    {
        { WaitingFor: not null } => null,
        { Phase: CampaignPhase.Tracing } => RecentFramesPerSecond,
        { Frames.Computed: > 0, SecondsSinceResumed: > 0 } => Frames.Computed / SecondsSinceResumed,
        _ => null,
    };

    /// <summary>Until the last frame is traced, if all the rest must be computed. Null unless frames are being computed.</summary>
    public double? SecondsLeft => Phase == CampaignPhase.Tracing && FramesPerSecond is > 0 and var speed ? Math.Round(FramesLeft / speed) : null;

    public DateTimeOffset? ExpectedEnd => SecondsLeft is { } seconds ? Updated.AddSeconds(seconds) : null;

    private double SecondsSinceResumed => (Updated - (Resumed ?? Started)).TotalSeconds;
}
