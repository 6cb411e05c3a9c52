using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>A traced frame and its place in its segment.</summary>
/// <param name="Number">The frame's number, if its name has one. A skipped number is a missing frame.</param>
/// <param name="InputDigest">The SHA-256 of the frame's file.</param>
internal sealed record SegmentFrame(string Id, int? Number, string InputDigest, TracedFrame Frame)
{
    /// <summary>It is one of several waveforms, so the surface or the bed may lie outside its range.</summary>
    public bool PartOfRange { get; init; }

    /// <summary>The distance of its first trace along the whole segment, where some frames were left out; null to measure it from those that are here.</summary>
    public double? StartMetres { get; init; }

    /// <summary>Adds what the file's path says. Stored results are keyed by the bytes alone, and so know nothing of it.</summary>
    public static SegmentFrame Of(FrameName name, string inputDigest, TracedFrame frame)
    {
        var outline = frame.Outline with { Recording = name.Complete(frame.Outline.Recording) };
        if (name.Waveform is not null)
        {
            var warning = $"It is one waveform, {name.Waveform}. The surface or the bed may lie outside its range, so it gives no ice thickness in metres.";
            outline = outline with { Warnings = [.. outline.Warnings, warning] };
        }

        return new SegmentFrame(name.Id, name.Number, inputDigest, frame with { Outline = outline }) { PartOfRange = name.Waveform is not null };
    }
}
