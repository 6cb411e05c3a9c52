using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.StoredFrames;

/// <summary>The durable state of one frame's bytes under one model.</summary>
/// <param name="Lease">Set while a worker traces the frame. If it is still set after that lease has expired, the worker died.</param>
/// <param name="Recording">What the frame says of itself, once it has been read.</param>
/// <param name="Crash">Set if the frame killed each process that tried it alone.</param>
/// <param name="TileSide">Set if its results are those of smaller tiles than usual.</param>
internal sealed record FrameReceipt(Guid? Lease = null, Recording? Recording = null, string? Crash = null, int? TileSide = null)
{
    public static string Key(string inferenceDigest) => Digests.Key("frames", inferenceDigest);
}
