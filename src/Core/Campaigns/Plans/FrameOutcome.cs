using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.Plans;

internal enum Fate
{
    /// <summary>The model was run on it.</summary>
    Computed,

    /// <summary>The model's answer was in the store, though layers may have been picked anew.</summary>
    Reused,
    Quarantined,

    /// <summary>A layer file, another product or the like. It is not counted as a frame.</summary>
    Skipped,

    /// <summary>Another file gave the same frame. It is not counted again.</summary>
    Duplicate,
}

/// <summary>What became of one file of the input.</summary>
/// <param name="TileSide">Set if a device short of memory inferred it in smaller tiles.</param>
internal sealed record FrameOutcome(string Path, Fate Fate, string? Digest = null, Recording? Recording = null, string? Cause = null, int? TileSide = null)
{
    /// <summary>What the user should know about its being skipped.</summary>
    public string? Warning { get; init; }

    /// <summary>The distance of its first trace along the whole segment, where a selection leaves out other frames.</summary>
    public double? StartMetres { get; init; }

    /// <summary>The sides that a device short of memory tries, in turn.</summary>
    public static IReadOnlyList<int> SmallerTiles { get; } = [768, 384];

    /// <summary>What a frame's results are keyed by. Smaller tiles round differently, so theirs never pass for the usual ones.</summary>
    public static string ResultIdOf(string digest, int? tileSide) => tileSide is null ? digest : $"{digest}-tiles-{tileSide}";

    public string ResultId() => ResultIdOf(Digest!, TileSide);

    public bool IsTraced() => Fate is Fate.Computed or Fate.Reused;

    /// <summary>A reader's complaint. Its message begins with the file's name, which the report gives apart.</summary>
    public static FrameOutcome Refused(string path, UnusableInputException fault) => new(
        path,
        fault is NotAFrameException ? Fate.Skipped : Fate.Quarantined,
        Cause: fault.CauseFor(path));

    /// <summary>Of files with one frame's name, a later one is a duplicate unless its path or contents name another season or radar.</summary>
    public static FrameOutcome? IfDuplicate(string path, Recording recording, IEnumerable<FrameOutcome> earlier) =>
        earlier.FirstOrDefault(other => other.IsTraced() && !Recordings.Differ(FrameName.Parse(other.Path).Complete(other.Recording!), FrameName.Parse(path).Complete(recording)))
            is { } used
            ? new FrameOutcome(path, Fate.Duplicate, Cause: $"the same frame as {used.Path}, which was used")
            : null;
}
