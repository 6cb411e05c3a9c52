using System.Text.Json;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Plans;

/// <summary>How many frames would be treated in one way, why, and the first of them.</summary>
internal sealed record DryRunStep(string Action, string Reason, int Frames, IReadOnlyList<string> Examples);

/// <summary>What a run would do.</summary>
internal sealed record DryRunReport(
    string Campaign,
    FrameCounts Frames,
    int Segments,
    IReadOnlyList<DryRunStep> Steps,
    IReadOnlyList<ReportedFile> Quarantined,
    IReadOnlyList<ReportedFile> Skipped,
    IReadOnlyList<string> Warnings,
    JsonElement Plan)
{
    public bool DryRun { get; } = true;
}

/// <summary>Reads the input and the store as a run would, and writes nothing.</summary>
internal sealed class DryRun(PlannedCampaign campaign, IStore store)
{
    private static readonly DryRunStep Infer = new("infer", "the store has no result for these bytes with this model and version", 0, []);
    private static readonly DryRunStep Pick = new("pick", "the model's answer is stored, but not the layers at these settings", 0, []);
    private static readonly DryRunStep Reuse = new("reuse", "the same bytes were traced with this model and these settings", 0, []);

    private readonly Dictionary<string, DryRunStep> steps = [];
    private readonly List<ReportedFile> quarantined = [];
    private readonly SkippedFiles skipped = new();
    private readonly HashSet<string> foreseen = [];

    public async Task<DryRunReport> ReportAsync(Action<int, int> progress, CancellationToken cancellation)
    {
        var walk = new InputWalk(campaign.Request, store.Location);
        var (tree, segmenting, paths) = (Locations.OpenTree(walk.Root), new Segmenting(), new List<string>());
        foreach (var found in walk.Files())
        {
            if (found.SkipCause is null)
            {
                paths.Add(found.Path);
            }
            else
            {
                skipped.Add(found);
            }
        }

        var (seen, segments, remade) = (0, 0, new FrameSet([]));
        foreach (var segment in paths.GroupBy(segmenting.IndexOf))
        {
            var (traced, choice) = (new List<FrameOutcome>(), walk.Choose(segment, store, readOnly: true, cancellation));
            foreach (var outcome in choice.Skipped)
            {
                skipped.Add(outcome);
                seen++;
            }

            foreach (var frame in choice.Frames)
            {
                var first = traced.Count;
                foreach (var path in frame)
                {
                    cancellation.ThrowIfCancellationRequested();
                    progress(seen++, paths.Count);
                    Note(await ExamineAsync(tree, path, traced.Skip(first), cancellation), traced);
                }
            }

            traced.ForEach(frame => remade.Add(ResultFrame.Of(walk.Root, frame)));
            segments += Recordings.Divide("", traced).Count();
        }

        var (computed, traceable) = (steps.GetValueOrDefault(Infer.Action)?.Frames ?? 0, steps.Values.Sum(step => step.Frames));
        if (traceable == 0 && (quarantined.Count == 0 || walk.IsOneFile))
        {
            throw quarantined.Count > 0 ? new UnusableInputException($"{campaign.Request.Input}: {quarantined[0].Cause}") : walk.NoFrames(skipped);
        }

        string[] warnings = [.. skipped.Warnings(), .. Replacements(remade)];
        var frames = new FrameCounts(traceable + quarantined.Count, computed, traceable - computed, quarantined.Count);
        return new DryRunReport(
            CampaignRecord.IdOf(campaign.Request.Output), frames, segments, [.. steps.Values], quarantined, skipped.Listed, warnings, campaign.Plan.ToJson());
    }

    /// <summary>What the run would remove or set aside. If the run would be refused, so is this.</summary>
    private IEnumerable<string> Replacements(FrameSet remade)
    {
        var folder = Locations.OpenTree(campaign.Request.Output);
        var removals = new Losses(folder, () => remade).Accept(campaign.Request.Replace);
        return [.. removals, .. SetAside.Warning(new Publication(folder, segments: []).FilesToSetAside(), "would be moved")];
    }

    private void Note(FrameOutcome outcome, List<FrameOutcome> traced)
    {
        if (outcome.IsTraced())
        {
            traced.Add(outcome);
        }
        else if (outcome.Fate == Fate.Quarantined)
        {
            quarantined.Add(new ReportedFile(outcome.Path, outcome.Cause!));
        }
        else
        {
            skipped.Add(outcome);
        }
    }

    private async Task<FrameOutcome> ExamineAsync(IFileTree tree, string path, IEnumerable<FrameOutcome> earlier, CancellationToken cancellation)
    {
        try
        {
            var file = new SourceFile(tree, path);
            await file.RecallDigestAsync(store, cancellation);
            if (file.Digest is null)
            {
                file.Load();
            }

            var receipt = await store.GetAsync<FrameReceipt>(FrameReceipt.Key(campaign.Plan.InferenceDigest(file.Digest!)), cancellation);
            if (receipt?.Crash is { } crash)
            {
                return new FrameOutcome(path, Fate.Quarantined, Cause: crash);
            }

            var recording = receipt?.Recording ?? FrameReader.Read(path, file.TakeBytes()).Recording;
            if (FrameOutcome.IfDuplicate(path, recording, earlier) is { } duplicate)
            {
                return duplicate;
            }

            var results = new FrameResults(store, campaign.Plan, FrameOutcome.ResultIdOf(file.Digest!, receipt?.TileSide));
            var step = await results.IsTracedAsync(cancellation) || !foreseen.Add(file.Digest!) ? Reuse : await results.IsInferredAsync(cancellation) ? Pick : Infer;
            step = steps.GetValueOrDefault(step.Action, step);
            steps[step.Action] = step with { Frames = step.Frames + 1, Examples = [.. step.Examples.Append(path).Take(3)] };
            return new FrameOutcome(path, step.Action == Infer.Action ? Fate.Computed : Fate.Reused, file.Digest, recording);
        }
        catch (UnusableInputException fault)
        {
            return FrameOutcome.Refused(path, fault);
        }
    }
}
