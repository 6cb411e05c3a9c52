using IcePipeline.Campaigns.Corrections;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Aggregator;
using IcePipeline.Grains.Jobs;
using IcePipeline.Grains.Segment;
using IcePipeline.Storage;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.Campaign;

/// <summary>The work of a campaign: list the input, trace and assemble each segment, and write the report.</summary>
/// <param name="resumed">Whether an earlier owner began the same run.</param>
internal sealed class CampaignRun(CampaignRecord record, bool resumed, JobServices services, ILogger log)
    : Job<CampaignRecord>(record.Status.Campaign, CampaignRecord.Key(record.Status.Campaign), record, services)
{
    private readonly CampaignTelemetry telemetry = new(record, services.Time, log);
    private readonly SpeedMeter speed = new();

    // A new owner counts these frames again, which must not look like speed.
    private readonly int computedByEarlierOwners = record.Status.Frames.Computed;
    private bool listedBefore = resumed;

    private RunSetup Setup => Record.Setup;

    private CampaignStatus Status => Record.Status;

    public override async Task RunAsync(CancellationToken deactivating)
    {
        using var observed = telemetry.Begin(resumed: listedBefore);
        await base.RunAsync(deactivating);
    }

    protected override void OnEnded(CampaignRecord last) => telemetry.End(last.Status);

    // The console and gc read an unfinished run's documents.
    protected override bool KeepsWorkingDocuments(JobEnd end) => end != JobEnd.Finished;

    protected override CampaignRecord OnHeartbeat(CampaignRecord current)
    {
        var status = current.Status;
        if (status is not { Phase: CampaignPhase.Tracing, WaitingFor: null })
        {
            speed.Reset();
        }

        var computed = Math.Max(status.Frames.Computed, computedByEarlierOwners);
        return current with { Status = status with { RecentFramesPerSecond = speed.Measure(status.Updated, computed) } };
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        await using var writer = await Retry.ExecuteAsync(() => WriterLock.TakeAsync(Store, Setup.Request.Output, cancellation), cancellation);
        var walk = await Retry.ExecuteAsync(() => Task.FromResult(new InputWalk(Setup.Request, Store.Location)), cancellation);
        var corrections = await Retry.ExecuteAsync(() => Task.FromResult(new CorrectionIntake(Setup.Request.Output, Time.GetUtcNow()).Take(Setup.Request)), cancellation);
        var listing = await Retry.ExecuteAsync(() => ListAsync(walk, cancellation), cancellation);
        await Retry.ExecuteAsync(() => Store.AddAsync(RunKeys.Corrections(Setup.Run), corrections, cancellation), cancellation);
        var (aggregator, labelled) = (Grains.GetGrain<IAggregatorGrain>(Setup.Run), Setup.Request.Labels is not null);

        // With labels no segment can be assembled until all are counted, since the threshold is the whole dataset's.
        var frames = labelled
            ? await RunPhaseAsync(listing, CampaignPhase.Scoring, segment => aggregator.ScoreAsync(ScoreStep.Count, segment), cancellation)
            : await RunPhaseAsync(listing, CampaignPhase.Assembling, aggregator.AssembleAsync, cancellation);
        if (frames.Submitted == 0 || (walk.IsOneFile && frames.Quarantined > 0))
        {
            throw await Retry.ExecuteAsync(() => RefusalAsync(walk, listing, cancellation), cancellation);
        }

        if (labelled)
        {
            await UntilAsync(aggregator.TuneAsync, cancellation);
            await RunPhaseAsync(listing, CampaignPhase.Scoring, segment => aggregator.ScoreAsync(ScoreStep.Measure, segment), cancellation);
            await RunPhaseAsync(listing, CampaignPhase.Assembling, aggregator.AssembleAsync, cancellation);
        }

        int[]? meeting = listing.Segments > 1 ? null : [];
        await UntilAsync(async () => (meeting ??= await aggregator.FindMeetingsAsync()) is not null, cancellation);
        await AssembleAgainAsync(aggregator, [.. meeting!], cancellation);

        ReportOutcome? reported = null;
        await UntilAsync(async () => (reported = await aggregator.FinishAsync()) is not null, cancellation);
        SetStatus(status => status with { Frames = reported!.Frames });
        reported!.ThrowIfUnsuccessful();
    }

    /// <summary>Takes every segment through tracing, if it is not traced yet, and then through one more step.</summary>
    private async Task<FrameCounts> RunPhaseAsync(Listing listing, CampaignPhase step, Func<int, Task<bool>> conclude, CancellationToken cancellation)
    {
        var (window, tracedBefore) = (new SegmentWindow(Setup.Run, listing, Grains, conclude), Status.Phase == CampaignPhase.Scoring);
        while (!window.Done)
        {
            var wasReported = window.CanOpenMore ? _ => false : await Inbox.WaitAsync(cancellation);
            await Retry.ExecuteAsync(() => window.AdvanceAsync(wasReported, cancellation), cancellation);
            SetStatus(status => status with
            {
                Phase = tracedBefore || window.Traced ? step : CampaignPhase.Tracing,
                Frames = tracedBefore && !window.Traced ? status.Frames : window.Frames,
                Segments = listing.Segments,
                SegmentsAssembled = step == CampaignPhase.Assembling ? window.Concluded : 0,
            });
            telemetry.Note(Status, window.Concluded);
        }

        return window.Frames;
    }

    /// <summary>Assembles the segments that meet other flights once more, a limited number at a time.</summary>
    private async Task AssembleAgainAsync(IAggregatorGrain aggregator, List<int> waiting, CancellationToken cancellation)
    {
        var queued = new HashSet<int>();
        while (waiting.Count > 0)
        {
            var open = waiting.Take(SegmentWindow.MaxSegments).ToList();
            var hasNews = open.TrueForAll(queued.Contains) ? await Inbox.WaitAsync(cancellation) : _ => false;
            foreach (var segment in open.Where(segment => queued.Add(segment) || hasNews(segment)))
            {
                if (await Retry.ExecuteAsync(() => aggregator.AssembleWithNeighboursAsync(segment), cancellation))
                {
                    waiting.Remove(segment);
                }
            }
        }
    }

    private async Task<Listing> ListAsync(InputWalk walk, CancellationToken cancellation)
    {
        if (await Store.GetAsync<Listing>(RunKeys.Listing(Setup.Run), cancellation) is { } whole)
        {
            return whole;
        }

        // Half a listing is of no use, since the input may have changed, so each further attempt is a new run.
        if (listedBefore)
        {
            Update(current => current with { Setup = current.Setup with { Run = RunKeys.NewRun(Status.Campaign) } });
        }

        listedBefore = true;
        await Store.AddAsync(RunKeys.Setup(Setup.Run), Setup, cancellation);
        await SaveAsync();

        // Reading a folder blocks, and cancelling must not wait for it.
        var listing = await Task.Run(() => Listing.MakeAsync(walk, Setup.Run, Grains, ShowFilesFound, Retry, cancellation), cancellation).WaitAsync(cancellation);
        await Store.AddAsync(RunKeys.Listing(Setup.Run), listing, cancellation);
        return listing;
    }

    private void ShowFilesFound(int files)
    {
        SetStatus(status => status with { Frames = new(files, 0, 0, 0) });
        telemetry.Note(Status, concluded: 0);
    }

    private async Task<UnusableInputException> RefusalAsync(InputWalk walk, Listing listing, CancellationToken cancellation)
    {
        var files = listing.Segments > 0 ? (await Store.RequireAsync<SegmentOutcome>(RunKeys.SegmentOutcome(Setup.Run, 0), cancellation)).Files : [];
        if (walk.IsOneFile && files.Count > 0 && files[0].Cause != FoundFile.NotChosen)
        {
            return new UnusableInputException($"{Setup.Request.Input}: {files[0].Cause}");
        }

        files.ToList().ForEach(listing.Skipped.Add);
        return walk.NoFrames(listing.Skipped);
    }

    // Each of these calls waits up to a second for the aggregator's work, so the loop needs no pause.
    private async Task UntilAsync(Func<Task<bool>> isDone, CancellationToken cancellation)
    {
        while (!await Retry.ExecuteAsync(isDone, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private void SetStatus(Func<CampaignStatus, CampaignStatus> change) => Update(current => current with { Status = change(current.Status) });
}
