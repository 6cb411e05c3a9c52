using IcePipeline.Collection;
using IcePipeline.Contracts;
using IcePipeline.Grains.Aggregator;
using IcePipeline.Grains.Queue;
using IcePipeline.Grains.Segment;
using IcePipeline.Plans;
using IcePipeline.ResultFolders;
using IcePipeline.Storage;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.Campaign;

/// <summary>A campaign's background loop: list, trace and assemble, report.</summary>
/// <param name="resumed">Whether another loop may have begun the same run.</param>
internal sealed class CampaignRun(CampaignRecord record, bool resumed, IGrainFactory grains, IStore store, SiloRole role, TimeProvider time, ILogger log)
{
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(0.5);

    private readonly CampaignLedger ledger = new(store, record);
    private readonly Patience patience = new(role, time);
    private readonly CampaignTelemetry telemetry = new(record, time, log);
    private volatile CampaignStatus status = record.Status;
    private volatile bool recorded;
    private bool listedBefore = resumed;
    private long savedAt;

    /// <summary>Null once the store has the last word.</summary>
    public CampaignStatus? Status => recorded ? null : status.Running && patience.Cause is { } cause ? status with { WaitingFor = cause } : status;

    public RunSetup Setup => ledger.Setup;

    /// <summary>Returns when the campaign's end is recorded. If <paramref name="leaving"/> comes first, it is left for a reminder to wake.</summary>
    public async Task RunAsync(CancellationToken cancelled, CancellationToken leaving)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancelled, leaving);
        using var watched = telemetry.Begin(resumed: listedBefore);
        (CampaignPhase Phase, string? Error) end;
        try
        {
            await WorkAsync(either.Token);
            end = (CampaignPhase.Finished, null);
        }
        catch (Exception fault) when (fault is SupersededException || (leaving.IsCancellationRequested && !cancelled.IsCancellationRequested))
        {
            recorded = true;
            return;
        }
        catch (OperationCanceledException)
        {
            end = (CampaignPhase.Cancelled, null);
        }
        catch (Exception fault)
        {
            end = (fault is UnusableInputException ? CampaignPhase.Refused : CampaignPhase.Failed, Faults.Describe(fault));
        }

        var last = status with { Phase = end.Phase, Error = end.Error, WaitingFor = null, Updated = time.GetUtcNow() };
        telemetry.End(last);
        await EndAsync(last, leaving);
    }

    // The end is recorded before the working documents go, so a crash between the two leaves litter and not a broken run.
    private async Task EndAsync(CampaignStatus last, CancellationToken leaving)
    {
        var saved = false;
        try
        {
            await patience.OutlastAsync(() => ledger.SaveAsync(last, CancellationToken.None), leaving);
            saved = true;
            await patience.OutlastAsync(() => grains.Queue().WithdrawAsync(Setup.Run), leaving);
            await (last.Phase == CampaignPhase.Finished ? ledger.ClearAsync(leaving) : Task.CompletedTask);
        }
        catch (SupersededException)
        {
            saved = true;
        }
        finally
        {
            (status, recorded) = (last, saved);
        }
    }

    private async Task WorkAsync(CancellationToken cancellation)
    {
        await patience.OutlastAsync(() => SweepGate.WaitAsync(store, time, cancellation), cancellation);
        await using var writer = await patience.OutlastAsync(() => WriterLock.TakeAsync(store, Setup.Request.Output, cancellation), cancellation);
        var walk = await patience.OutlastAsync(() => Task.FromResult(new InputWalk(Setup.Request, store.Location)), cancellation);
        var listing = await patience.OutlastAsync(() => ListAsync(walk, cancellation), cancellation);
        var (aggregator, labelled) = (grains.GetGrain<IAggregatorGrain>(Setup.Run), Setup.Request.Labels is not null);

        // With labels no segment can be assembled until all are counted, since the threshold is the whole dataset's.
        var frames = labelled
            ? await SweepAsync(listing, CampaignPhase.Scoring, segment => aggregator.ScoreAsync(ScoreStep.Count, segment), cancellation)
            : await SweepAsync(listing, CampaignPhase.Assembling, aggregator.AssembleAsync, cancellation);
        if (frames.Submitted == 0 || (walk.IsOneFile && frames.Quarantined > 0))
        {
            throw await patience.OutlastAsync(() => RefusalAsync(walk, listing, cancellation), cancellation);
        }

        if (labelled)
        {
            await RepeatAsync(aggregator.TuneAsync, () => TimeSpan.Zero, cancellation);
            await SweepAsync(listing, CampaignPhase.Scoring, segment => aggregator.ScoreAsync(ScoreStep.Measure, segment), cancellation);
            await SweepAsync(listing, CampaignPhase.Assembling, aggregator.AssembleAsync, cancellation);
        }

        ReportOutcome? reported = null;
        await RepeatAsync(async () => (reported = await aggregator.FinishAsync()) is not null, () => TimeSpan.Zero, cancellation);
        status = status with { Frames = reported!.Frames };
        reported.ThrowIfUnsuccessful();
    }

    /// <summary>Takes every segment through tracing, if it is not traced yet, and then through one more step.</summary>
    private async Task<FrameCounts> SweepAsync(Listing listing, CampaignPhase step, Func<int, Task<bool>> conclude, CancellationToken cancellation)
    {
        var (window, tracedBefore, start) = (new SegmentWindow(Setup.Run, listing, grains, conclude), status.Phase == CampaignPhase.Scoring, time.GetTimestamp());
        await RepeatAsync(
            async () =>
            {
                await window.AdvanceAsync(cancellation);
                status = status with
                {
                    Phase = tracedBefore || window.Traced ? step : CampaignPhase.Tracing,
                    Frames = tracedBefore && !window.Traced ? status.Frames : window.Frames,
                    Segments = listing.Segments,
                    SegmentsAssembled = step == CampaignPhase.Assembling ? window.Concluded : 0,
                };
                telemetry.Note(status, window.Concluded);
                return window.Done;
            },
            () => Polling.PauseAfter(time.GetElapsedTime(start)) + TimeSpan.FromMilliseconds(window.OpenSegments / 2),
            cancellation);
        return window.Frames;
    }

    private async Task<Listing> ListAsync(InputWalk walk, CancellationToken cancellation)
    {
        if (await store.GetAsync<Listing>(RunKeys.Listing(Setup.Run), cancellation) is { } whole)
        {
            return whole;
        }

        // Half a listing is of no use, since the input may have changed, so each further try is a new run.
        ledger.Setup = listedBefore ? Setup with { Run = RunKeys.NewRun(status.Campaign) } : Setup;
        listedBefore = true;
        await store.AddAsync(RunKeys.Setup(Setup.Run), Setup, cancellation);
        await ledger.SaveAsync(status, cancellation);
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (run, stop) = (Setup.Run, abandoned.Token);
        var making = Task.Run(() => Listing.MakeAsync(walk, run, grains, files => telemetry.Note(status = status with { Frames = new(files, 0, 0, 0) }, 0), patience, stop), stop);
        try
        {
            await RepeatAsync(async () => await Task.WhenAny(making, Task.Delay(SaveInterval, time)) == making, () => TimeSpan.Zero, cancellation);
        }
        finally
        {
            await abandoned.CancelAsync();
        }

        await store.AddAsync(RunKeys.Listing(run), await making, cancellation);
        return await making;
    }

    private async Task<UnusableInputException> RefusalAsync(InputWalk walk, Listing listing, CancellationToken cancellation)
    {
        var files = listing.Segments > 0 ? (await store.RequireAsync<SegmentOutcome>(RunKeys.SegmentOutcome(Setup.Run, 0), cancellation)).Files : [];
        if (walk.IsOneFile)
        {
            return new UnusableInputException($"{Setup.Request.Input}: {files[0].Cause}");
        }

        files.ToList().ForEach(listing.Skipped.Add);
        return walk.NoFrames(listing.Skipped);
    }

    // Between steps it saves the status for other processes to read, and looks whether one of them has asked it to stop.
    private async Task RepeatAsync(Func<Task<bool>> step, Func<TimeSpan> pause, CancellationToken cancellation)
    {
        while (!await patience.OutlastAsync(step, cancellation))
        {
            if (time.GetElapsedTime(savedAt) >= SaveInterval && await patience.OutlastAsync(() => SaveAndListenAsync(cancellation), cancellation))
            {
                throw new CancelledException();
            }

            await Task.Delay(pause(), time, cancellation);
        }
    }

    private async Task<bool> SaveAndListenAsync(CancellationToken cancellation)
    {
        savedAt = time.GetTimestamp();
        var hindrance = await grains.Queue().GetHindranceAsync(Setup.Run);
        status = status with { WaitingFor = hindrance };
        await ledger.SaveAsync(status with { Updated = time.GetUtcNow() }, cancellation);
        return await store.ContainsAsync(CampaignRecord.CancelKey(Setup.Run), cancellation);
    }
}
