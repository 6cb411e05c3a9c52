using System.Text.Json;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Outputs;

/// <summary>What made a result. The digests of its inputs travel with its frames, as <see cref="SegmentFrame.InputDigest"/>.</summary>
/// <param name="Plan">Every setting that affects the result.</param>
internal sealed record Provenance(string ModelDigest, JsonElement Plan, string ProgramVersion);
