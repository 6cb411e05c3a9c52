using IcePipeline.Layers;

namespace IcePipeline.Transects;

/// <summary>A traced frame and its place in its segment.</summary>
/// <param name="Number">The frame's number, if its name has one. A skipped number is a missing frame.</param>
/// <param name="InputDigest">The SHA-256 of the frame's file.</param>
internal sealed record SegmentFrame(string Id, int? Number, string InputDigest, TracedFrame Frame);
