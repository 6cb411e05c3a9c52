using IcePipeline.Layers;
using IcePipeline.Radar;

namespace IcePipeline.Transects;

/// <summary>A traced frame and its place in its segment.</summary>
/// <param name="Number">The frame's number, if its name has one. A skipped number is a missing frame.</param>
/// <param name="InputDigest">The SHA-256 of the frame's file.</param>
internal sealed record SegmentFrame(string Id, int? Number, string InputDigest, TracedFrame Frame)
{
    /// <summary>Adds what the file's path says. Stored results are keyed by the bytes alone, and so know nothing of it.</summary>
    public static SegmentFrame Of(FrameName name, string inputDigest, TracedFrame frame)
    {
        var outline = frame.Outline with { Recording = name.Complete(frame.Outline.Recording) };
        if (name.Waveform is not null)
        {
            outline = outline with { Warnings = [.. outline.Warnings, $"It is one waveform, {name.Waveform}, and covers only part of the range: the surface or the bed may lie outside it."] };
        }

        return new SegmentFrame(name.Id, name.Number, inputDigest, frame with { Outline = outline });
    }
}
