using System.Text.Json;

namespace IcePipeline.Exports;

/// <summary>What made a result. The digests of its inputs travel with its frames, as <see cref="Transects.SegmentFrame.InputDigest"/>.</summary>
/// <param name="Plan">Every setting that affects the result.</param>
internal sealed record Provenance(string ModelDigest, JsonElement Plan, string ProgramVersion);
