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

    /// <summary>Gives back its shards, and leaves no frame under suspicion.</summary>
    Task StopAsync();
}

[PreferLocalPlacement, KeepAlive]
internal sealed class GpuWorkerGrain(IStore store, IEnumerable<IShardHandler> handlers, TimeProvider time, ILogger<ShardPuller> log)
    : Grain, IGpuWorkerGrain, IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private Task? working;

    public Task StartAsync(string device)
    {
        var grains = GrainFactory;
        working ??= Task.Run(async () =>
        {
            using var own = new Device(device, store);
            await new ShardPuller(grains, store, handlers, own, time, log).PullAsync(stopping.Token);
        });
        return Task.CompletedTask;
    }

    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        await (working ?? Task.CompletedTask);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => StopAsync().WaitAsync(cancellationToken);

    public void Dispose() => stopping.Dispose();
}
