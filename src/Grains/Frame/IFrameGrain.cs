using IcePipeline.Pipeline.Read;

namespace IcePipeline.Grains.Frame;

internal enum Claim
{
    Granted,

    /// <summary>A live worker is tracing the same bytes.</summary>
    Busy,

    /// <summary>Granted, but a worker died while tracing this frame, so it must be retried in a separate process.</summary>
    GrantedAfterCrash,
}

/// <summary>The status of one frame's bytes under one model. Its key is the inference digest, so it is shared by all campaigns.</summary>
[Alias("frame")]
internal interface IFrameGrain : IGrainWithStringKey
{
    /// <summary>Records, before the bytes are parsed, that work begins.</summary>
    Task<Claim> ClaimAsync(Guid lease);

    /// <summary>Records that the work ended without killing the worker, and what was learnt.</summary>
    Task SettleAsync(Guid lease, Finding finding);
}

/// <param name="Crash">Why the frame is quarantined for good, if it killed each process that tried it alone.</param>
[GenerateSerializer, Immutable, Alias("finding")]
internal sealed record Finding(Recording? Recording, string? Crash, int? TileSide = null);
