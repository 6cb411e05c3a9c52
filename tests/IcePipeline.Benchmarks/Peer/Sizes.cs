namespace IcePipeline.Benchmarks.Peer;

/// <summary>How much the benchmark does.</summary>
internal sealed record Sizes
{
    public string[] Engines { get; init; } = ["torch", "simd"];

    public string[] Formats { get; init; } = ["mat5", "mat5-deflate", "mat73", "netcdf", "png", "tiff", "jpeg"];

    /// <summary>The icepipe that runs whole campaigns, if not the one built beside the benchmark.</summary>
    public string? Program { get; init; }

    public int Repeats { get; init; } = 3;

    public int TorchCampaigns { get; init; } = 1;

    public int Frames { get; init; } = 1000;

    public int ArchiveFrames { get; init; } = 200;

    public int WarmFrames { get; init; } = 70;

    public int FullFrames { get; init; } = 4;

    public int ShippedFrames { get; init; } = 32;

    public int Batch { get; init; } = 2;

    public int ScoredFrames { get; init; } = 321;

    public int ScoredStride { get; init; } = 46;

    public int LargeTraces { get; init; } = 10_000;

    public int LargeBins { get; init; } = 5_000;

    public int Steps { get; init; } = 20;
}
