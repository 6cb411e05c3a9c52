using IcePipeline.Contracts;

namespace IcePipeline.Campaigns.Plans;

/// <summary>Files that are no fault and no frame. An archive has as many of them as frames, so only the first are named.</summary>
internal sealed class SkippedFiles
{
    private const int MaxListed = 1000, MaxWarnings = 100;

    public List<ReportedFile> Listed { get; init; } = [];

    public int Unlisted { get; set; }

    public int Duplicates { get; set; }

    /// <summary>Files that the selection leaves out. They are not named.</summary>
    public int NotChosen { get; set; }

    public List<string> UnreadableFolders { get; init; } = [];

    public List<string> SegmentWarnings { get; init; } = [];

    public void Add(FoundFile found)
    {
        Add(new ReportedFile(found.Path, found.SkipCause!));
        if (found.SkipCause == FoundFile.NotInInput)
        {
            SegmentWarnings.Add($"{found.Path} is {found.SkipCause}.");
        }

        if (found.MayHideFrames)
        {
            UnreadableFolders.Add(found.Path);
        }
    }

    public void Add(FrameOutcome outcome)
    {
        Add(new ReportedFile(outcome.Path, outcome.Cause!));
        Duplicates += outcome.Fate == Fate.Duplicate ? 1 : 0;
        if (outcome.Warning is { } warning && SegmentWarnings.Count <= MaxWarnings && !SegmentWarnings.Contains(warning))
        {
            SegmentWarnings.Add(SegmentWarnings.Count < MaxWarnings ? warning : "More segments lack the product that was asked for, or some of its frames.");
        }
    }

    public IEnumerable<string> Warnings()
    {
        foreach (var folder in UnreadableFolders)
        {
            yield return $"The folder {folder} could not be listed; any frames in it are missing.";
        }

        foreach (var warning in SegmentWarnings)
        {
            yield return warning;
        }

        if (Duplicates > 0)
        {
            yield return $"{Duplicates:N0} {(Duplicates == 1 ? "file repeats" : "files repeat")} a frame that another file gives; each frame was used once.";
        }

        if (Unlisted > 0)
        {
            yield return $"{Unlisted:N0} more skipped files are not named.";
        }
    }

    private void Add(ReportedFile file)
    {
        if (file.Cause == FoundFile.NotChosen)
        {
            NotChosen++;
        }
        else if (Listed.Count < MaxListed)
        {
            Listed.Add(file);
        }
        else
        {
            Unlisted++;
        }
    }
}
