using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Scoring;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;

namespace IcePipeline.Client.Campaigns;

/// <summary>Reports, dry runs and statuses in a few lines for people.</summary>
internal static class Summaries
{
    private const int MaxTransects = 10, MaxFiles = 20, MaxSkipCauses = 6;

    public static int Done(FrameCounts frames) => frames.Computed + frames.Reused + frames.Quarantined;

    public static IEnumerable<string> Of(CampaignReport report, string output)
    {
        var (frames, transects) = (report.Frames, report.Transects);
        var length = transects.Any(transect => transect.LengthKm is not null) ? $", {transects.Sum(transect => transect.LengthKm):N1} km in all" : "";
        return
        [
            .. Problems(report.Quarantined, "Quarantined", report.Skipped, report.Warnings),
            $"{Words.Count(frames.Submitted, "frame")}: {frames.Computed:N0} computed, {frames.Reused:N0} reused, {frames.Quarantined:N0} quarantined.",
            $"Model {report.Model.Name}: {report.Model.Summary}",
            $"Found {Words.Count(transects.Count, "transect")}{length}{(transects.Count > 0 ? ":" : ".")}",
            .. First(transects, MaxTransects, transect => $"  {transect.Id}  {Describe(transect)}"),
            .. WarningLines.Of(transects),
            .. transects.SelectMany(transect => transect.Density).Distinct().Take(3).Select(source => $"Density: {source}"),
            .. report.Scores is null ? [] : ScoreLines.Of(report.Scores),
            .. report.Corrections is { } corrections ? [$"Corrections: {corrections.Applied:N0} applied, {corrections.Unused:N0} hit nothing."] : Array.Empty<string>(),
            .. CheckLines.Of(report),
            .. ComparisonLines.Of(report.Comparison),
            .. report.Simulated ? [$"{(transects.All(transect => transect.Simulated) ? "These" : "Some of these")} frames are simulated, not measured."] : Array.Empty<string>(),
            $"Open {Path.Combine(output, ResultFolder.PageFile)}",
        ];
    }

    public static IEnumerable<string> Of(DryRunReport report) =>
    [
        .. Problems(report.Quarantined, "Would quarantine", report.Skipped, report.Warnings),
        $"{Words.Count(report.Frames.Submitted, "frame")} in {Words.Count(report.Segments, "segment")}.",
        .. report.Steps.Select(step => $"Would {step.Action} {Words.Count(step.Frames, "frame")}, such as {step.Examples[0]}: {step.Reason}."),
        "This was a dry run: nothing was written.",
    ];

    public static string Line(CampaignStatus status) =>
        $"{status.Campaign,-35}  {Phase(status),-11}  {$"{Done(status.Frames):N0}/{status.Frames.Submitted:N0}",15} frames  {status.Output}";

    public static IEnumerable<string> Of(CampaignStatus status, Func<string, string, string> hint)
    {
        var frames = status.Frames;
        yield return $"{status.Campaign}: {Phase(status)}{(status.Error is null ? "" : $": {status.Error}")}";
        yield return $"  from {status.Input} to {status.Output}, {(status.Received ? "written" : "started")} {status.Started.UtcDateTime:yyyy-MM-dd HH:mm} UTC";
        yield return $"  {Done(frames):N0} of {Words.Count(frames.Submitted, "frame")}: {frames.Computed:N0} computed, {frames.Reused:N0} reused, {frames.Quarantined:N0} quarantined";
        yield return $"  {status.SegmentsAssembled:N0} of {Words.Count(status.Segments, "segment")} assembled";
        if (status is { Running: true, WaitingFor: { } cause })
        {
            yield return $"It is held up, and will go on by itself once this is mended: {cause}";
        }
        else if (status is { SecondsLeft: { } seconds, ExpectedEnd: { } end })
        {
            yield return $"{status.FramesPerSecond:0.##} frames a second. If all the rest must be computed, that is about {MessageText.Duration(TimeSpan.FromSeconds(seconds))} more, "
                + $"until {end.UtcDateTime:yyyy-MM-dd HH:mm} UTC.";
        }
        else if (status.Phase == CampaignPhase.Finished)
        {
            yield return $"Open {Path.Combine(status.Output, ResultFolder.PageFile)}";
            if (status.Received)
            {
                yield return $"This store did not make it. To make it again: icepipe remake {MessageText.Quoted(status.Output)} FRAMES";
            }
        }
        else if (!status.Running && status.Phase != CampaignPhase.Refused)
        {
            yield return $"Finished frames are kept. To resume: {hint("retry", status.Campaign)}";
        }
    }

    private static string Phase(CampaignStatus status) => status is { Running: true, WaitingFor: not null } ? "held up" : status.Phase.ToString().ToLowerInvariant();

    private static string Describe(TransectSummary transect) =>
        $"{(transect.LengthKm is { } km ? $"{km:N1} km" : Words.Count(transect.Traces, "trace"))}, {(transect.Ice is { } ice ? ice.InWords() : transect.LayersInWords())}"
        + (transect.Accumulation is { Mean: var mean } snow ? $", back to {snow.OldestYear}: {mean.MWePerYear:F3} m w.e. a year ({mean.Low95:F3} to {mean.High95:F3})" : "");

    private static IEnumerable<string> Problems(IReadOnlyList<ReportedFile> quarantined, string verb, IReadOnlyList<ReportedFile> skipped, IReadOnlyList<string> warnings) =>
    [
        .. First(quarantined, MaxFiles, file => $"{verb} {file.File}: {file.Cause}"),
        .. First([.. skipped.GroupBy(file => file.Cause)], MaxSkipCauses, SkippedLine),
        .. warnings.Select(warning => $"Warning: {warning}"),
    ];

    private static string SkippedLine(IGrouping<string, ReportedFile> files) =>
        $"Skipped {files.First().File}{(files.Count() > 1 ? $" and {files.Count() - 1:N0} more" : "")}: {files.Key}";

    private static IEnumerable<string> First<T>(IReadOnlyList<T> items, int most, Func<T, string> line) =>
        items.Take(most).Select(line).Concat(items.Count > most ? [$"  and {items.Count - most:N0} more, which --json and the report list"] : []);
}
