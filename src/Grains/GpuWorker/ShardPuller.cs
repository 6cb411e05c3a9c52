using System.Diagnostics;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Contracts;
using IcePipeline.Grains.Jobs;
using IcePipeline.Grains.Queue;
using IcePipeline.Storage;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>A worker's loop: lease a shard, do it while renewing the lease, store the answer, and report to its job.</summary>
internal sealed partial class ShardPuller(IGrainFactory grains, IStore store, IEnumerable<IShardHandler> handlers, Device device, SiloRole role, TimeProvider time, ILogger log)
{
    // Several at once, so that the cores have work while most frames wait for the store.
    private static readonly int ShardsAtOnce = Math.Clamp(Environment.ProcessorCount, 5, 16);

    private readonly IQueueGrain queue = grains.Queue();

    public WorkerActivity Work { get; init; } = new(time);

    /// <param name="stopping">Ends the taking of shards.</param>
    /// <param name="abandoning">Ends the work on those in hand.</param>
    public Task PullAsync(CancellationToken stopping, CancellationToken abandoning) => Task.WhenAll(Enumerable.Range(0, ShardsAtOnce).Select(async _ =>
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                if (await queue.LeaseAsync(stopping) is { } lease)
                {
                    using var tracked = Work.Track(lease);
                    await RunShardAsync(lease, abandoning);
                }
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                QueueUnreachable(log, fault.Message);
                await Task.Delay(role.RenewalInterval, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception)
            {
                // Stopping. A lease that could not be given back will expire.
            }
        }
    }));

    private async Task RunShardAsync(Lease lease, CancellationToken abandoning)
    {
        using var held = CancellationTokenSource.CreateLinkedTokenSource(abandoning);
        var renewing = RenewAsync(lease, held);
        Activity? span = null;
        IJobGrain? job = null;
        try
        {
            var setup = await store.GetAsync<RunSetup>(RunKeys.Setup(lease.Shard.Run), held.Token);
            job = FindJob(lease.Shard, isCampaign: setup is not null);
            span = StartSpan(lease, setup);
            await RunHandlerAsync(new ShardWork(lease, setup, device), held.Token);
            await queue.CompleteAsync(lease.Id);
            await ReportAsync(outage: null);
        }
        catch (Exception fault) when (held.IsCancellationRequested || fault is ShardDeclinedException)
        {
            await queue.ReleaseAsync(lease.Id, failure: null);
        }
        catch (Exception fault) when (role.IsOutage(fault))
        {
            ShardPostponed(log, lease.Shard.Kind, fault.Message);
            Instruments.CountRetry(RetryReason.Postponed);
            await queue.ReleaseAsync(lease.Id, failure: null);
            await ReportAsync(Faults.Describe(fault));
            await Task.Delay(role.RenewalInterval, time, abandoning);
        }
        catch (Exception fault)
        {
            span?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", fault.GetType().FullName);
            ShardFailed(log, lease.Shard.Kind, fault);
            await queue.ReleaseAsync(lease.Id, Faults.Describe(fault));
            await ReportAsync(outage: null);
        }
        finally
        {
            span?.Dispose();
            await held.CancelAsync();
            await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Task ReportAsync(string? outage) => job?.ReportShardAsync(new ShardReport(lease.Shard.Run, lease.Shard.Segment, outage)) ?? Task.CompletedTask;
    }

    private IJobGrain FindJob(Shard shard, bool isCampaign) => isCampaign
        ? grains.GetGrain<ICampaignGrain>(RunKeys.JobOf(shard.Run)).AsReference<IJobGrain>()
        : grains.GetGrain<ITrainingGrain>(RunKeys.JobOf(shard.Run)).AsReference<IJobGrain>();

    // It reaches back to when the shard was queued, by this silo's clock.
    private Activity? StartSpan(Lease lease, RunSetup? setup)
    {
        var queued = time.GetUtcNow() - lease.Waited;
        var span = Instruments.Span($"{lease.Shard.Kind} shard", setup?.TraceParent, queued)?.SetTag("icepipe.run", lease.Shard.Run).SetTag("icepipe.device", device.Name);
        Instruments.Span("queue", start: queued)?.Dispose();
        return span;
    }

    private async Task RunHandlerAsync(ShardWork work, CancellationToken cancellation)
    {
        var shard = work.Lease.Shard;
        var answer = await handlers.Single(handler => handler.Kind == shard.Kind).RunAsync(work, cancellation);
        await store.AddAsync(Shard.AnswerKey(shard.Run, shard.Owner, shard.Number), answer, cancellation);
    }

    private async Task RenewAsync(Lease lease, CancellationTokenSource held)
    {
        using var timer = new PeriodicTimer(role.RenewalInterval, time);
        while (await timer.WaitForNextTickAsync(held.Token))
        {
            try
            {
                if (!await queue.RenewAsync(lease.Id))
                {
                    await held.CancelAsync();
                }
            }
            catch (Exception fault) when (Faults.IsPassing(fault))
            {
                QueueUnreachable(log, fault.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The queue did not answer: {Cause}")]
    private static partial void QueueUnreachable(ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "A {Kind} shard must wait: {Cause}")]
    private static partial void ShardPostponed(ILogger log, string kind, string cause);

    [LoggerMessage(LogLevel.Warning, "A {Kind} shard failed.")]
    private static partial void ShardFailed(ILogger log, string kind, Exception fault);
}
