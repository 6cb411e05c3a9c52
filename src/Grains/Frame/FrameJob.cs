using IcePipeline.Campaigns.Plans;

namespace IcePipeline.Grains.Frame;

/// <summary>All that any process needs to trace one file.</summary>
/// <param name="Earlier">What became of the files before it that have the same frame's name.</param>
/// <param name="TileSide">That of its receipt.</param>
internal sealed record FrameJob(string Root, string Path, Plan Plan, string Device, FrameOutcome[] Earlier, int? TileSide = null);
