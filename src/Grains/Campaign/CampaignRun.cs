using IcePipeline.Contracts;
using IcePipeline.Grains.Aggregator;
using IcePipeline.Grains.Queue;
using IcePipeline.Grains.Segment;
using IcePipeline.Plans;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Campaign;

/// <summary>A campaign's background loop: list, trace and assemble, report.</summary>
internal sealed class CampaignRun(CampaignRecord record, IGrainFactory grains, IStore store, TimeProvider time)
{
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(0.5);

    private volatile CampaignStatus status = record.Status;
    private long savedAt;

    public CampaignStatus Status => status;

    public RunSetup Setup => record.Setup;

    /// <summary>Returns when the campaign's end is recorded. If <paramref name="leaving"/> comes first, it is left for a reminder to wake.</summary>
    public async Task RunAsync(CancellationToken cancelled, CancellationToken leaving)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancelled, leaving);
        (CampaignPhase Phase, string? Error) end;
        try
        {
            await WorkAsync(either.Token);
            end = (CampaignPhase.Finished, null);
        }
        catch (Exception) when (leaving.IsCancellationRequested && !cancelled.IsCancellationRequested)
        {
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

        var last = status with { Phase = end.Phase, Error = end.Error, Updated = time.GetUtcNow() };
        try
        {
            await grains.Queue().WithdrawAsync(Setup.Run);
            await store.PutAsync(CampaignRecord.Key(last.Campaign), record with { Status = last }, CancellationToken.None);
        }
        finally
        {
            status = last;
        }
    }

    private async Task WorkAsync(CancellationToken cancellation)
    {
        var walk = new InputWalk(Setup.Request, store.Location);
        var listing = await store.GetAsync<Listing>(RunKeys.Listing(Setup.Run), cancellation) ?? await ListAsync(walk, cancellation);
        var (aggregator, labelled) = (grains.GetGrain<IAggregatorGrain>(Setup.Run), Setup.Request.Labels is not null);

        // With labels no segment can be assembled until all are counted, since the threshold is the whole dataset's.
        var frames = labelled
            ? await SweepAsync(listing, CampaignPhase.Scoring, segment => aggregator.ScoreAsync(ScoreStep.Count, segment), cancellation)
            : await SweepAsync(listing, CampaignPhase.Assembling, aggregator.AssembleAsync, cancellation);
        if (frames.Submitted == 0 || (walk.IsOneFile && frames.Quarantined > 0))
        {
            throw await RefusalAsync(walk, listing, cancellation);
        }

        if (labelled)
        {
            await RepeatAsync(aggregator.TuneAsync, () => TimeSpan.Zero, cancellation);
            await SweepAsync(listing, CampaignPhase.Scoring, segment => aggregator.ScoreAsync(ScoreStep.Measure, segment), cancellation);
            await SweepAsync(listing, CampaignPhase.Assembling, aggregator.AssembleAsync, cancellation);
        }

        FrameCounts? reported = null;
        await RepeatAsync(async () => (reported = await aggregator.FinishAsync()) is not null, () => TimeSpan.Zero, cancellation);
        status = status with { Frames = reported! };
        await foreach (var key in store.ListAsync(RunKeys.AllOf(status.Campaign), CancellationToken.None))
        {
            await store.DeleteAsync(key, CancellationToken.None);
        }
    }

    /// <summary>Takes every segment through tracing, if it is not traced yet, and then through one more step.</summary>
    private async Task<FrameCounts> SweepAsync(Listing listing, CampaignPhase step, Func<int, Task<bool>> conclude, CancellationToken cancellation)
    {
        var (window, tracedBefore) = (new SegmentWindow(Setup.Run, listing, grains, conclude), status.Phase == CampaignPhase.Scoring);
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
                return window.Done;
            },
            () => TimeSpan.FromMilliseconds(40 + window.OpenSegments / 2),
            cancellation);
        return window.Frames;
    }

    private async Task<Listing> ListAsync(InputWalk walk, CancellationToken cancellation)
    {
        var making = Task.Run(() => Listing.MakeAsync(walk, Setup.Run, grains, files => status = status with { Frames = new(files, 0, 0, 0) }, cancellation), cancellation);
        await RepeatAsync(async () => await Task.WhenAny(making, Task.Delay(SaveInterval, time)) == making, () => TimeSpan.Zero, cancellation);
        await store.AddAsync(RunKeys.Listing(Setup.Run), await making, cancellation);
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
        while (true)
        {
            try
            {
                if (await step())
                {
                    return;
                }
            }
            catch (Exception fault) when (Faults.IsPassing(fault))
            {
                await Task.Delay(SaveInterval, time, cancellation);
            }

            if (time.GetElapsedTime(savedAt) >= SaveInterval)
            {
                savedAt = time.GetTimestamp();
                await store.PutAsync(CampaignRecord.Key(status.Campaign), record with { Status = status with { Updated = time.GetUtcNow() } }, cancellation);
                if (await store.ContainsAsync(CampaignRecord.CancelKey(Setup.Run), cancellation))
                {
                    throw new OperationCanceledException();
                }
            }

            await Task.Delay(pause(), time, cancellation);
        }
    }
}
