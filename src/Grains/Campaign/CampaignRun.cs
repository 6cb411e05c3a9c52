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
        var window = new SegmentWindow(Setup.Run, listing, grains);
        await RepeatAsync(
            async () =>
            {
                await window.AdvanceAsync(cancellation);
                var phase = window.Traced ? CampaignPhase.Assembling : CampaignPhase.Tracing;
                status = status with { Phase = phase, Frames = window.Frames, Segments = listing.Segments, SegmentsAssembled = window.Assembled };
                return window.Done;
            },
            () => TimeSpan.FromMilliseconds(40 + window.OpenSegments / 2),
            cancellation);

        if (window.Frames.Submitted == 0 || (walk.IsOneFile && window.Frames.Quarantined > 0))
        {
            throw await RefusalAsync(walk, listing, cancellation);
        }

        FrameCounts? reported = null;
        await RepeatAsync(async () => (reported = await grains.GetGrain<IAggregatorGrain>(Setup.Run).FinishAsync()) is not null, () => TimeSpan.Zero, cancellation);
        status = status with { Frames = reported! };
        await foreach (var key in store.ListAsync(RunKeys.AllOf(status.Campaign), CancellationToken.None))
        {
            await store.DeleteAsync(key, CancellationToken.None);
        }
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
