using IcePipeline.Grains.Queue;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Telemetry;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>A worker's loop: lease a shard, do it while renewing the lease, store the answer.</summary>
internal sealed partial class ShardPuller(IGrainFactory grains, IStore store, IEnumerable<IShardHandler> handlers, Device device, SiloRole role, TimeProvider time, ILogger log)
{
    // Several at once, so that the next shard's frames are read while this one's are inferred.
    private static readonly int ShardsAtOnce = Math.Clamp(Environment.ProcessorCount / 2, 3, 6);

    // Far more often than the term needs: a refused renewal is also how a cancellation arrives.
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(2);

    private readonly IQueueGrain queue = grains.Queue();

    public WorkLog Work { get; init; } = new(time);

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
                    using var noted = Work.Note(lease);
                    await HoldAsync(lease, abandoning);
                }
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                QueueUnreachable(log, fault.Message);
                await Task.Delay(Renewal, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception)
            {
                // Stopping. A lease that could not be given back will expire.
            }
        }
    }));

    private async Task HoldAsync(Lease lease, CancellationToken abandoning)
    {
        using var held = CancellationTokenSource.CreateLinkedTokenSource(abandoning);
        var renewing = RenewAsync(lease, held);
        try
        {
            await DoAsync(lease, held.Token);
            await queue.CompleteAsync(lease.Id);
        }
        catch (Exception fault) when (held.IsCancellationRequested || fault is ShardDeclinedException)
        {
            await queue.ReleaseAsync(lease.Id, failure: null);
        }
        catch (Exception fault) when (role.WaitsOut(fault))
        {
            ShardPostponed(log, lease.Shard.Kind, fault.Message);
            await queue.PostponeAsync(lease.Id, Faults.Describe(fault));
            await Task.Delay(Renewal, time, abandoning);
        }
        catch (Exception fault)
        {
            ShardFailed(log, lease.Shard.Kind, fault);
            await queue.ReleaseAsync(lease.Id, Faults.Describe(fault));
        }
        finally
        {
            await held.CancelAsync();
            await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task DoAsync(Lease lease, CancellationToken cancellation)
    {
        var shard = lease.Shard;
        var setup = await store.GetAsync<RunSetup>(RunKeys.Setup(shard.Run), cancellation);
        using var span = Instruments.Span($"{shard.Kind} shard", setup?.TraceParent);
        var answer = await handlers.Single(handler => handler.Kind == shard.Kind).RunAsync(new ShardWork(lease, setup, device), cancellation);
        await store.AddAsync(Shard.AnswerKey(shard.Run, shard.Owner, shard.Number), answer, cancellation);
    }

    private async Task RenewAsync(Lease lease, CancellationTokenSource held)
    {
        using var timer = new PeriodicTimer(Renewal, time);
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
