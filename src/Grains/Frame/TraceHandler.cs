using System.Diagnostics;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.Frame;

/// <param name="Frames">For each frame, the files that claim to be it, the best first.</param>
internal sealed record TraceJob(string Root, string[][] Frames);

/// <summary>Traces a shard of frames. All are in progress at once, so their calls to the store go out together and overlap with the computing.</summary>
internal sealed partial class TraceHandler(IGrainFactory grains, IStore store, WorkThreads threads, FrameWatchdog watchdog, IsolatedTracer isolated, TimeProvider time, ILogger<TraceHandler> log)
    : IShardHandler, IDisposable
{
    public const string Name = "trace";

    private const long BytesPerPlace = 2 << 20, FetchedBytesPerThread = 64 << 20;

    // Bounds the files that are fetched and not yet traced. The device has a bound of its own for those that are parsed.
    private readonly MemoryBudget fetched = new((int)(PipelineServices.ThreadCount * FetchedBytesPerThread / BytesPerPlace));

    // Fetching waits for a disk or the network, so it does not take the threads that compute.
    private readonly WorkThreads fetchers = new("fetch", PipelineServices.ThreadCount);

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var (job, plan) = (work.Job<TraceJob>(), work.Setup.Plan);
        if ((plan.InferenceVersion, plan.PickingVersion) != (Algorithms.InferenceVersion, Algorithms.PickingVersion))
        {
            throw new RunFailedException($"A silo runs icepipe {ProgramVersion.Text}, which traces otherwise than the one that planned this run. Give all silos one version, and retry.");
        }

        // The first fault ends the other frames, which might else wait for ever on a claim that the failed one could not settle.
        var frames = new List<FrameOutcome>[job.Frames.Length];
        await Parallel.ForAsync(0, frames.Length, new ParallelOptions { MaxDegreeOfParallelism = frames.Length, CancellationToken = cancellation }, async (index, stop) =>
        {
            var outcomes = frames[index] = [];
            foreach (var path in job.Frames[index])
            {
                using var span = Instruments.Span("frame")?.SetTag("icepipe.frame", path);
                outcomes.Add(await TraceAsync(work, new FrameJob(job.Root, path, plan, work.Device.Name, [.. outcomes]), stop));
                Instruments.CountFrame(outcomes[^1].Fate, span);
                if (outcomes[^1] is { Fate: Fate.Quarantined, Cause: var cause })
                {
                    span?.SetStatus(ActivityStatusCode.Error, cause);
                    Quarantined(log, path, cause);
                }
            }
        });
        return frames.SelectMany(outcomes => outcomes).ToArray();
    }

    public void Dispose()
    {
        fetchers.Dispose();
        fetched.Dispose();
    }

    private async Task<FrameOutcome> TraceAsync(ShardWork work, FrameJob job, CancellationToken cancellation)
    {
        SourceFile file;
        try
        {
            file = new SourceFile(Locations.OpenTree(job.Root), job.Path);
        }
        catch (UnusableInputException fault)
        {
            return FrameOutcome.Refused(job.Path, fault);
        }

        await file.RecallDigestAsync(store, cancellation);
        if (file.Digest is not null)
        {
            return await ClaimAndTraceAsync(work, job, file, cancellation);
        }

        using var room = await fetched.TakeAsync(1 + file.Length / BytesPerPlace, cancellation);
        if (await fetchers.RunAsync(() => Load(file), cancellation) is { } refusal)
        {
            return refusal;
        }

        var (noting, tracing) = (file.NoteDigestAsync(store, cancellation), ClaimAndTraceAsync(work, job, file, cancellation));
        await Task.WhenAll(tracing, noting);
        return await tracing;
    }

    private async Task<FrameOutcome> ClaimAndTraceAsync(ShardWork work, FrameJob job, SourceFile file, CancellationToken cancellation)
    {
        var inference = job.Plan.InferenceDigest(file.Digest!);
        while (true)
        {
            // Read where it lies: a frame with nothing left to do wakes no grain.
            var receipt = await store.GetAsync<FrameReceipt>(FrameReceipt.Key(inference), cancellation);
            if (await KnownAsync(job, file.Digest!, receipt, work.Setup.RetryCrashes, cancellation) is { } known)
            {
                return known;
            }

            var frame = grains.GetGrain<IFrameGrain>(inference);
            var claim = await frame.ClaimAsync(work.Lease.Id);
            if (claim != Claim.Busy)
            {
                return await ComputeAsync(work, job with { TileSide = receipt?.TileSide }, file, frame, claim == Claim.GrantedAfterCrash, cancellation);
            }

            await Task.Delay(TimeSpan.FromMilliseconds(25), time, cancellation);
        }
    }

    private static FrameOutcome? Load(SourceFile file)
    {
        using var timing = Instruments.TimeStage("fetch");
        try
        {
            file.Load();
            return null;
        }
        catch (UnusableInputException fault)
        {
            return FrameOutcome.Refused(file.Path, fault);
        }
    }

    private async Task<FrameOutcome?> KnownAsync(FrameJob job, string digest, FrameReceipt? receipt, bool retryCrashes, CancellationToken cancellation)
    {
        if (receipt?.Crash is not null)
        {
            return retryCrashes ? null : new FrameOutcome(job.Path, Fate.Quarantined, Cause: receipt.Crash);
        }

        if (receipt?.Recording is null)
        {
            return null;
        }

        var duplicate = FrameOutcome.IfDuplicate(job.Path, receipt.Recording, job.Earlier);
        if (duplicate is not null || !await new FrameResults(store, job.Plan, FrameOutcome.ResultIdOf(digest, receipt.TileSide)).IsTracedAsync(cancellation))
        {
            return duplicate;
        }

        Instruments.CountLookup("infer", reused: true);
        Instruments.CountLookup("pick", reused: true);
        return new FrameOutcome(job.Path, Fate.Reused, digest, receipt.Recording, TileSide: receipt.TileSide);
    }

    private async Task<FrameOutcome> ComputeAsync(ShardWork work, FrameJob job, SourceFile file, IFrameGrain frame, bool suspect, CancellationToken cancellation)
    {
        FrameOutcome? outcome = null;
        if (!suspect)
        {
            try
            {
                var steps = new FrameSteps(store, threads, work.Device, job.Plan, () => watchdog.StartStepTimer(job.Path));
                outcome = await watchdog.TrackAsync(() => steps.TraceAsync(file, job.Earlier, job.TileSide, cancellation));
            }
            catch (OutOfMemoryException)
            {
                // It may fit when it is alone.
            }
            catch
            {
                // The worker survived, so the frame need not be retried in a separate process.
                await frame.SettleAsync(work.Lease.Id, new Finding(null, null));
                throw;
            }
        }

        var crash = default(string);
        if (outcome is null)
        {
            TryingAlone(log, job.Path);
            (outcome, crash) = await isolated.TraceAsync(job, cancellation);
        }

        await frame.SettleAsync(work.Lease.Id, new Finding(outcome.Digest is null || outcome.Digest == file.Digest ? outcome.Recording : null, crash, outcome.TileSide));
        return outcome;
    }

    [LoggerMessage(LogLevel.Warning, "{Frame} is quarantined: {Cause}")]
    private static partial void Quarantined(ILogger log, string frame, string? cause);

    [LoggerMessage(LogLevel.Information, "{Frame} is retried in a separate process, because a worker died or ran out of memory while tracing it.")]
    private static partial void TryingAlone(ILogger log, string frame);
}
