using IcePipeline.Grains.Jobs;
using IcePipeline.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Placement;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>One for each device of each silo. It keeps models loaded and pulls shards.</summary>
[Alias("gpu-worker")]
internal interface IGpuWorkerGrain : IGrainWithStringKey
{
    /// <summary>Does nothing if it is at work already.</summary>
    Task StartAsync(string device);

    /// <summary>Finishes its shards if that is soon done, gives back the rest, and leaves no frame marked as in progress.</summary>
    Task StopAsync();

    Task<WorkerReport> DescribeAsync();
}

[PreferLocalPlacement, KeepAlive]
internal sealed class GpuWorkerGrain(
    IStore store, DeviceSource devices, StoreMonitor monitor, IEnumerable<IShardHandler> handlers, SiloRole role, TimeProvider time, ILogger<ShardPuller> log)
    : Grain, IGpuWorkerGrain, IDisposable
{
    private readonly CancellationTokenSource stopping = new(), abandoning = new();
    private readonly WorkerActivity activity = new(time);
    private Task? working;

    public Task StartAsync(string device)
    {
        var grains = GrainFactory;
        working ??= Task.Run(async () =>
        {
            using var own = new Device(device, store, devices.Load);
            await new ShardPuller(grains, store, handlers, own, role, time, log) { Work = activity }.PullAsync(stopping.Token, abandoning.Token);
        });
        return Task.CompletedTask;
    }

    public Task StopAsync() => EndAsync(role.DrainTimeout);

    public Task<WorkerReport> DescribeAsync() => Task.FromResult(activity.Report(monitor.Problem));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => EndAsync(TimeSpan.Zero).WaitAsync(cancellationToken);

    public void Dispose()
    {
        stopping.Dispose();
        abandoning.Dispose();
    }

    private async Task EndAsync(TimeSpan grace)
    {
        abandoning.CancelAfter(grace);
        await stopping.CancelAsync();
        await (working ?? Task.CompletedTask);
    }
}
