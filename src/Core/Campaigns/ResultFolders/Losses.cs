using System.Text;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>What a result folder holds that a run would not make again.</summary>
internal sealed class Losses
{
    private const int MaxSegmentsNamed = 10, MaxFramesNamed = 3;

    private readonly string location;
    private readonly List<string> segments = [];
    private readonly List<string> foreignFiles;
    private int segmentCount;

    /// <param name="remade">The frames of the run. It is called only if the folder has frames.</param>
    public Losses(IFileTree folder, Func<FrameSet> remade)
    {
        var (manifest, made) = (new Manifest(folder), new Lazy<FrameSet>(remade));
        location = folder.Locate("");
        foreach (var part in manifest.Results())
        {
            Note(part.Name, [.. part.Frames.Where(frame => !made.Value.Covers(frame)).Select(frame => frame.Id)]);
        }

        // Version 0.1.0 recorded no report, but always wrote its plan beside it.
        foreignFiles = made.IsValueCreated || HasOurPlan(folder) ? [] : manifest.UnrecordedReportFiles();
    }

    public int Frames { get; private set; }

    /// <summary>A line for each of the first segments that would lose frames.</summary>
    public IReadOnlyList<string> Lines => segmentCount > segments.Count ? [.. segments, $"  and {segmentCount - segments.Count:N0} more segments"] : segments;

    /// <summary>Whether a message that came as text is one of these refusals. The console tells them in the same way.</summary>
    public static bool IsRefusal(string message) => message.Contains("--replace", StringComparison.Ordinal);

    /// <summary>Refuses, unless nothing is lost or the request says to replace. Returns what the user should then be told.</summary>
    /// <exception cref="UnusableInputException">It names what would be lost.</exception>
    public IReadOnlyList<string> Accept(bool replace)
    {
        if (Frames > 0 && !replace)
        {
            throw new UnusableInputException(
            [
                $"{location} holds results of {Words.Count(Frames, "frame")} that this run would not make again:",
                .. Lines,
                "The input or the selection lacks them, or they cannot be read. Nothing was changed.",
                "Mend the input, choose another --out, or give --replace to remove those results.",
            ]);
        }

        if (foreignFiles.Count > 0 && !replace)
        {
            throw new UnusableInputException(
            [
                $"{location} holds files that icepipe did not write, and that this run would overwrite: {string.Join(", ", foreignFiles)}.",
                $"Nothing was changed. Choose another --out, or give --replace to move them to {ResultFolder.SetAside}/.",
            ]);
        }

        return Frames == 0 ? [] : [$"--replace removes the earlier results of {Words.Count(Frames, "frame")} ({string.Join("; ", Lines.Select(line => line.Trim()))})."];
    }

    private static bool HasOurPlan(IFileTree folder) => folder.Describe(ResultFolder.PlanFile) is { Length: < 1 << 24 }
        && Encoding.UTF8.GetString(new ResultFolder(folder).Read(ResultFolder.PlanFile) ?? []).Contains("\"picking_version\"", StringComparison.Ordinal);

    private void Note(string segment, List<string> lost)
    {
        if (lost.Count == 0)
        {
            return;
        }

        Frames += lost.Count;
        if (++segmentCount <= MaxSegmentsNamed)
        {
            var more = lost.Count > MaxFramesNamed ? $" and {lost.Count - MaxFramesNamed:N0} more" : "";
            segments.Add($"  {segment}: {string.Join(", ", lost.Take(MaxFramesNamed))}{more}");
        }
    }
}
